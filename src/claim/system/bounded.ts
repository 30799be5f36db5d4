// Bounded model checking: the shortest run on which a goal fails. It finds differences, and never proves that there is none.
import { LimitReached, type Budget } from '../../base/budget.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { Prover } from '../miter/prover.js';
import { anyOf } from './formula.js';
import { settleGoals } from './settle.js';
import { FEW_CONFLICTS, Solver } from './solver.js';
import { violation, type System } from './system.js';
import { Unrolling, type Trace } from './unrolling.js';

/** A cycle that needs more conflicts is about arithmetic, which the waterfall does better. */
const CONFLICTS = 1000;
/** The unrolled cycles stay in the graph. */
const MOST_NODES = 1_500_000;
/** Of the time that is left, for one cycle in the waterfall. */
const CYCLE_SHARE = 0.4;
/** A word of more bits than an opcode has is an operand. With only the low bits of those, arithmetic is easy for SAT. */
const WIDEST_OPCODE = 7;
const SMALL_BITS = 2;

/** Tries so many cycles after the opening. Without a prover, a cycle that is hard for SAT is passed over. */
export async function findShortestRun(
  system: System,
  cycles: number,
  budget: Budget,
  prover?: Prover,
): Promise<Trace | undefined> {
  const { graph } = system.miter;
  const unrolling = new Unrolling(system);
  const most = Math.min(system.opening.cycles + cycles, MOST_NODES / unrolling.sizeOfCycle);
  try {
    const solver = new Solver(graph, budget);
    let isArithmetic = false;
    for (let cycle = 0; cycle < most; cycle++) {
      budget.checkClock();
      const goals = unrolling.advance();
      const fails = anyOf(
        graph,
        goals.map((goal) => violation(graph, goal)),
      );
      const answer = solver.canHold([fails], isArithmetic ? FEW_CONFLICTS : CONFLICTS);
      isArithmetic ||= answer === undefined;
      const isFound = answer ?? solver.canHold([fails, ...areSmall(graph, unrolling.inputs.flat())]);
      let values: Assignment | undefined = isFound ? solver.assignment(unrolling.variables()) : undefined;
      if (answer === false) solver.gates.assert(solver.literal(fails) ^ 1);
      if (answer === undefined && !isFound && prover !== undefined) {
        const outcomes = await settleGoals(prover, goals, budget.share(CYCLE_SHARE));
        values = outcomes.find(({ refutation }) => refutation)?.refutation!.inputs;
      }
      if (values !== undefined) return unrolling.traceOf(values);
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
  }
  return undefined;
}

function areSmall(graph: Graph, inputs: readonly Node[]): Node[] {
  const operands = inputs.filter((input) => graph.width(input) > WIDEST_OPCODE);
  const highParts = operands.map((operand) => graph.slice(operand, SMALL_BITS, graph.width(operand) - SMALL_BITS));
  return highParts.map((part) => graph.eq(part, graph.zero(graph.width(part))));
}
