// Hands goals to the waterfall.
import type { Budget } from '../../base/budget.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Scenario } from '../miter/obligation.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { bitsOf, Formula, isProductOf } from './formula.js';
import { withSolvers } from './solver.js';
import { differingBits, rootsOfGoal, type Goal } from './system.js';

/** A failure of such a goal is no run of the designs, and is never shown. */
export const NO_RUN: Scenario = {
  probes: [],
  cycle: { spec: 0, impl: 0 },
  notes: [],
  trace: [],
  start: { spec: new Map(), impl: new Map() },
};

/** Bit by bit, a claim about control needs fewer conflicts than this. After so many that need more, no other is tried. */
const CONFLICTS = 200;
const MOST_MISSES = 12;

/**
 * Claims about control go to one incremental solver first, since they share their gates and the waterfall has a cost
 * for each. Once one goal has failed, the others get only the stages that cost little.
 */
export async function settleGoals(prover: Prover, goals: readonly Goal[], budget: Budget): Promise<Outcome[]> {
  const { graph } = prover.miter;
  const quick = provedBitByBit(graph, goals, budget);
  const tidy = maskTidier(graph);
  const obligations = goals
    .filter((goal) => !quick.has(goal))
    .map(({ name, spec, impl, assume }) => ({
      name,
      spec: { value: spec.value, unknown: tidy(spec.unknown) },
      impl: { value: impl.value, unknown: tidy(impl.unknown) },
      assume,
      scenario: NO_RUN,
    }));
  const others = (await prover.settleUntilRefuted(obligations, budget)).values();
  return goals.map((goal) => quick.get(goal) ?? others.next().value!);
}

function provedBitByBit(graph: Graph, goals: readonly Goal[], budget: Budget): Map<Goal, Outcome> {
  const proved = new Map<Goal, Outcome>();
  const withProducts = new Set<Node>();
  for (const node of new Formula(graph, goals.flatMap(rootsOfGoal)).nodes)
    if (isProductOf(graph, node) || graph.operands(node).some((operand) => withProducts.has(operand)))
      withProducts.add(node);
  const ofControl = goals.filter((goal) => !rootsOfGoal(goal).some((node) => withProducts.has(node)));
  const wrongBits = (goal: Goal): Node[] => bitsOf(graph, differingBits(graph, goal));
  let misses = 0;
  for (const [goal, solver] of withSolvers(graph, ofControl, (each) => [each.assume, ...wrongBits(each)], budget)) {
    const started = performance.now();
    const wrong = wrongBits(goal);
    let answer: boolean | undefined = false;
    for (let i = 0; i < wrong.length && answer === false; i++)
      answer = solver.canHold([goal.assume, wrong[i]], CONFLICTS);
    if (answer === true || (answer === undefined && ++misses === MOST_MISSES)) break;
    const step = {
      stage: 'gates',
      outcome: 'proved',
      seconds: (performance.now() - started) / 1000,
      detail: 'SAT, bit by bit',
    } as const;
    if (answer === false) proved.set(goal, { name: goal.name, verdict: 'equivalent', method: 'gates', steps: [step] });
  }
  return proved;
}

/** A mask is followed no deeper than this, since the stack is not. */
const DEEPEST_MASK = 2000;

/** Writes a mask whose bits are all alike as copies of one bit. The claim about its word then needs no mask. */
function maskTidier(graph: Graph): (mask: Node) => Node {
  const known = new Map<Node, Node | undefined>();
  function commonBit(mask: Node, depth: number): Node | undefined {
    if (graph.width(mask) === 1) return mask;
    if (graph.isZero(mask) || graph.isOnes(mask)) return graph.bit(mask, 0);
    if (depth < DEEPEST_MASK && !known.has(mask)) known.set(mask, ofOperands(mask, depth));
    return known.get(mask);
  }
  function ofOperands(mask: Node, depth: number): Node | undefined {
    const op = graph.op(mask);
    if (![Op.Repeat, Op.Slice, Op.Concat, Op.And, Op.Or, Op.Mux].includes(op)) return undefined;
    const bits = graph.operands(mask).map((operand) => commonBit(operand, depth + 1));
    if (!bits.every((bit) => bit !== undefined)) return undefined;
    if (op === Op.Mux) return graph.mux(bits[0], bits[1], bits[2]);
    if (op === Op.And || op === Op.Or) return graph.binary(op, bits[0], bits[1]);
    return bits.every((bit) => bit === bits[0]) ? bits[0] : undefined;
  }
  return (mask) => {
    const bit = commonBit(mask, 0);
    return bit === undefined ? mask : graph.repeat(bit, graph.width(mask));
  };
}
