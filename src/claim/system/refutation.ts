// A failing trace as the outcomes of a check: a run of the two designs, which can be made simpler and replayed.
import { bothSides } from '../../base/result/spec-impl.js';
import type { Stage } from '../../base/result/steps.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import type { Scenario } from '../miter/obligation.js';
import type { Outcome } from '../miter/prover.js';
import type { Observation } from '../miter/witness.js';
import { violation, type Goal, type System } from './system.js';
import { Unrolling, type Trace } from './unrolling.js';

/** Beyond so many nodes, the early cycles of a run are constants, which cost nothing and cannot be made simpler. */
const MOST_OPEN_NODES = 150_000;

export interface Failure {
  trace: Trace;
  /** The stage that stands for the way in which it was found. */
  method: Stage;
}

export interface Replayed {
  unrolling: Unrolling;
  /** The goals of the last cycle, and the indices of those that fail. */
  goals: Goal[];
  failing: number[];
  values: Assignment;
  /** For each cycle, the image of each watched node, and its value. */
  nodes: Node[][];
  watched: bigint[][];
}

/** Throws unless a goal fails in the last cycle. */
export function replayTrace(system: System, trace: Trace, watched: readonly Node[] = []): Replayed {
  const replayed = runTrace(system, trace, watched);
  if (replayed.failing.length === 0) throw new Error('a failing run did not replay');
  return replayed;
}

export function runTrace(system: System, trace: Trace, watched: readonly Node[] = []): Replayed {
  const { graph } = system.miter;
  const firstOpen = trace.cycles.length - Math.floor(MOST_OPEN_NODES / new Unrolling(system).sizeOfCycle);
  const unrolling = new Unrolling(system, firstOpen > 0 ? trace.start : undefined, watched);
  const values = new Map(trace.start);
  const seen: Node[][] = [];
  let goals: Goal[] = [];
  trace.cycles.forEach((inputs, cycle) => {
    goals = unrolling.advance(cycle < firstOpen ? inputs : undefined);
    if (cycle >= firstOpen) unrolling.inputs[cycle].forEach((node, i) => values.set(node, inputs[i]));
    seen.push(watched.map(unrolling.image));
  });
  const violations = goals.map((goal) => violation(graph, goal));
  const valueOf = evaluate(graph, [...violations, ...seen.flat()], values);
  const failing = violations.flatMap((node, i) => (valueOf(node) === 1n ? [i] : []));
  return { unrolling, goals, failing, values, nodes: seen, watched: seen.map((nodes) => nodes.map(valueOf)) };
}

/** One outcome for each name of a failing goal. */
export function outcomesOf(
  { unrolling, goals, failing, values }: Replayed,
  observation: Observation,
  method: Stage,
): Outcome[] {
  const { cells } = unrolling.system;
  const start = bothSides((side) => {
    const entries = cells
      .map((cell, i) => ({ ...cell, start: unrolling.start[i] }))
      .filter((cell) => cell.side === side);
    return new Map(entries.flatMap((cell) => (cell.register ? [[cell.register, cell.start] as const] : [])));
  });
  const scenario: Scenario = { ...observation, trace: unrolling.ports, start };
  const detail = `a run of ${unrolling.ports.length} cycle(s) from the start shows it`;
  return failing.map((index) => ({
    name: goals[index].name,
    verdict: 'different',
    method,
    steps: [{ stage: method, outcome: 'refuted', seconds: 0, detail }],
    refutation: { obligation: { ...goals[index], scenario }, inputs: values },
  }));
}
