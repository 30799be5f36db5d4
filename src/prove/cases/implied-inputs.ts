// The input bits that have one value wherever the assumption holds: its backbone. A count of leading zeros fixes many.
import type { Budget } from '../../base/budget.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { NetlistSolver } from '../sat/netlist-solver.js';

/** A bit that is fixed shows it by propagation, or nearly so. */
const CONFLICTS = 50;

/** One-bit nodes, each an input bit or its inverse, that the condition implies. */
export function impliedBits(graph: Graph, condition: Node, budget: Budget): Node[] {
  const blaster = new Blaster(graph, budget);
  const [holds] = blaster.word(condition);
  const solver = new NetlistSolver(blaster.netlist, budget);
  if (solver.solve([holds], CONFLICTS) !== 'sat') return [];

  const bits = [...blaster.inputs].flatMap(([input, word]) =>
    word.map((literal, index) => ({ input, index, literal, value: solver.value(literal >> 1) })),
  );
  let candidates = bits.filter(({ value }) => value !== undefined);
  const implied: Node[] = [];
  for (let next = candidates.pop(); next !== undefined; next = candidates.pop()) {
    const { input, index, literal, value } = next;
    const answer = solver.solve([holds, literal ^ Number(value)], CONFLICTS);
    if (answer === 'sat') candidates = candidates.filter((bit) => solver.value(bit.literal >> 1) === bit.value);
    if (answer !== 'unsat') continue;
    const bit = graph.slice(input, index, 1);
    implied.push(value ? bit : graph.not(bit));
  }
  return implied;
}
