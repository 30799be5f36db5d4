// A stage that the assumptions never let load keeps whatever it was given before, so its name alone may not pair it.
import type { Budget } from '../../../base/budget.js';
import { SIDES } from '../../../base/result/spec-impl.js';
import { cone, support } from '../../../graph/cone.js';
import type { Node } from '../../../graph/graph.js';
import type { Prover } from '../../miter/prover.js';
import { Run } from '../../miter/unrolling.js';
import { nextOf, type Pair } from '../registers/pairs.js';
import { keeps, type ProductMachine } from '../registers/product-machine.js';
import { constrainedInputs } from '../registers/reset.js';

/** The pairs of stages with some bit that is not shown to load once the stages that enable it are full. */
export async function idleStages({ circuit, stages }: ProductMachine, prover: Prover, budget: Budget): Promise<Pair[]> {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const holding = stages.filter((pair) => keeps(circuit, pair));
  if (holding.length === 0 || constrainedInputs(circuit).length === 0) return [];
  const cycle = circuit.depth(holding.map(nextOf));
  const pairsOf = new Map<Node, Pair[]>();
  for (const side of SIDES) {
    const stalls = holding.map((pair) => machines[side].hold(pair[side]).stretches());
    const image = new Run(miter, side, { start: circuit.stateOf(side) }).at(cycle, stalls.flat());
    holding.forEach((pair, i) => {
      for (const stall of stalls[i].map(image)) if (!pairsOf.get(stall)?.push(pair)) pairsOf.set(stall, [pair]);
    });
  }
  const assume = circuit.assumed(cycle);
  const affected = new Set(support(graph, [assume]));
  for (const node of cone(graph, [...pairsOf.keys()]))
    if (graph.operands(node).some((operand) => affected.has(operand))) affected.add(node);
  const asked = [...pairsOf].filter(([stall]) => affected.has(stall));
  const answers = await prover.canHold(
    'that the stages can load',
    asked.map(([stall]) => ({ condition: graph.not(stall), assume })),
    budget,
  );
  return [...new Set(asked.flatMap(([, pairs], i) => (answers[i] === true ? [] : pairs)))];
}
