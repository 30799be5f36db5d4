// Many small questions about one-bit nodes, put to one incremental SAT solver.
import type { Budget } from '../../base/budget.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Blaster } from '../../prove/netlist/bit-blaster.js';
import type { Gate, Literal } from '../../prove/netlist/netlist.js';
import { NetlistSolver } from '../../prove/sat/netlist-solver.js';

/** Enough for any question about control. One that needs more is about arithmetic, and is left to the waterfall. */
export const FEW_CONFLICTS = 300;

const blasters = new WeakMap<Graph, Blaster>();

/** All searches in one graph share its gates. */
export function blasterOf(graph: Graph, budget: Budget): Blaster {
  const blaster = blasters.get(graph) ?? new Blaster(graph, budget);
  blasters.set(graph, blaster);
  blaster.budget = budget;
  return blaster;
}

/** A signal that all questions read, such as an enable, propagates into each one that a solver has seen. */
const QUESTIONS_A_SOLVER = 64;

/** Each of many questions with a solver that it shares with a few others. `nodesOf` tells what it will be asked. */
export function* withSolvers<Question>(
  graph: Graph,
  questions: readonly Question[],
  nodesOf: (question: Question) => Node[],
  budget: Budget,
): Generator<[Question, Solver]> {
  for (let first = 0; first < questions.length; first += QUESTIONS_A_SOLVER) {
    const some = questions.slice(first, first + QUESTIONS_A_SOLVER);
    const solver = new Solver(graph, budget);
    blasterOf(graph, budget).blast(some.flatMap(nodesOf));
    for (const question of some) yield [question, solver];
  }
}

export class Solver {
  readonly gates: NetlistSolver;

  constructor(
    readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    this.gates = new NetlistSolver(blasterOf(graph, budget).netlist, budget);
  }

  literal(bit: Node): Literal {
    return blasterOf(this.graph, this.budget).word(bit)[0];
  }

  /** Whether all these can be true at once; undefined if that stays open. */
  canHold(conditions: readonly Node[], conflicts = FEW_CONFLICTS): boolean | undefined {
    if (conditions.some((condition) => this.graph.isZero(condition))) return false;
    const answer = this.gates.solve(
      conditions.map((condition) => this.literal(condition)),
      conflicts,
    );
    return answer === 'unknown' ? undefined : answer === 'sat';
  }

  /** The value that a bit has wherever a condition holds, if it has only one. */
  implied(condition: Node, bit: Node): boolean | undefined {
    if (this.canHold([condition, bit]) === false) return false;
    return this.canHold([condition, this.graph.not(bit)]) === false ? true : undefined;
  }

  /** The last solution. A bit that no question has needed is 0. */
  assignment(variables: readonly Node[]): Assignment {
    return assignmentOf(blasterOf(this.graph, this.budget), variables, (gate) => this.gates.value(gate));
  }
}

export function assignmentOf(
  { inputs }: Blaster,
  variables: readonly Node[],
  valueOf: (gate: Gate) => boolean | undefined,
): Assignment {
  const digitsOf = (word: readonly Literal[]): string =>
    word.reduceRight((digits, literal) => digits + (valueOf(literal >> 1) ? '1' : '0'), '0b0');
  return new Map(variables.map((variable) => [variable, BigInt(digitsOf(inputs.get(variable) ?? []))]));
}
