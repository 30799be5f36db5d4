// Looks for a failing run by simulation, and takes the cycles out of it that it does not need.
import { withinLimits, type Budget } from '../../base/budget.js';
import type { Node } from '../../graph/graph.js';
import type { Gate } from '../../prove/netlist/netlist.js';
import { findShortestRun } from './bounded.js';
import { Gates } from './gates.js';
import { LANES, lowestLane } from './lanes.js';
import { courtesy } from './limits.js';
import { Simulator } from './simulator.js';
import { assignmentOf } from './solver.js';
import { transitionOf, type System } from './system.js';
import { startVariables, type Trace } from './unrolling.js';

/** How much to simulate. */
export interface Effort {
  /** In gates. */
  work: number;
  runs: number;
  /** So many cycles are run, whatever their work. */
  leastCycles?: number;
}

export const QUICK: Effort = { work: 2e7, runs: 2 };
export const THOROUGH: Effort = { work: 5e8, runs: 16 };

/** The lanes that get rare inputs, such as resets; the others get far into a run. */
const RESTLESS = 0x0000ffff;
/** A longer run is too much to unroll, or to read. */
const MOST_CYCLES = 1 << 14;
/** Shortening a run may take this much work, in gates. */
const SHORTENING_WORK = 1e8;
const SHORTENING_SECONDS = 1;

/** The value of each of a simulator's start inputs, and of its step inputs in each cycle. */
interface Bits {
  start: Uint8Array;
  cycles: Uint8Array[];
}

/** A failing run of about so many cycles or more, as short as can be found in a moment. */
export async function findRandomRun(
  system: System,
  cycles: number,
  effort: Effort,
  budget: Budget,
): Promise<Trace | undefined> {
  const simulator = new Simulator(new Gates(transitionOf(system), budget), budget);
  const found = findFailingRun(simulator, cycles, effort);
  if (found === undefined) return undefined;
  const trace = traceOf(simulator, shortened(simulator, found));
  const before = trace.cycles.length - system.opening.cycles - 1;
  return (await findShortestRun(system, before, courtesy(budget, SHORTENING_SECONDS))) ?? trace;
}

/** Whether a short simulation finds one. */
export function hasFailingRun(system: System, cycles: number, budget: Budget): boolean {
  const simulator = new Simulator(new Gates(transitionOf(system), budget), budget);
  return findFailingRun(simulator, cycles, QUICK) !== undefined;
}

/** Every fourth run is longer than those before. */
function findFailingRun(simulator: Simulator, usual: number, effort: Effort): Bits | undefined {
  const { lanes, startInputs, stepInputs, cost } = simulator;
  const wordsOf = (inputs: readonly Gate[]): Int32Array => Int32Array.from(inputs, (gate) => lanes.read(2 * gate));
  let left = Math.max(Math.ceil(effort.work / cost), effort.leastCycles ?? 0);
  for (let run = 0; run < effort.runs && left > 0; run++) {
    const cycles: Int32Array[] = [];
    let start!: Int32Array;
    const length = Math.min(left, MOST_CYCLES, usual * 4 ** (run % 4 === 3 ? 1 + (run >> 3) : 0));
    for (const cycle of simulator.run(length, { restless: RESTLESS })) {
      if (cycle === 0) start = wordsOf(startInputs);
      cycles.push(wordsOf(stepInputs));
      left--;
      if (simulator.failing() === 0) continue;
      const lane = lowestLane(simulator.failing());
      const bitsOf = (words: Int32Array): Uint8Array => Uint8Array.from(words, (word) => (word >>> lane) & 1);
      return { start: bitsOf(start), cycles: cycles.map(bitsOf) };
    }
  }
  return undefined;
}

/** Each lane tries the run without another stretch of cycles, long ones first. */
function shortened(simulator: Simulator, found: Bits): Bits {
  let best = found;
  let left = SHORTENING_WORK / simulator.cost;
  withinLimits(() => {
    for (let length = best.cycles.length >> 1; length > 0 && left > 0;) {
      const { start, cycles } = best;
      const stride = Math.max(1, Math.floor((cycles.length - length) / LANES));
      const places = Array.from({ length: LANES }, (_, lane) => (lane * stride) % Math.max(1, cycles.length - length));
      const variants = places.map((from) => cycles.toSpliced(from, length));
      const shorter = firstFailing(simulator, start, variants);
      left -= cycles.length;
      if (shorter !== undefined) best = { start, cycles: shorter };
      length = shorter === undefined ? length >> 1 : Math.min(length, shorter.length >> 1);
    }
  });
  return best;
}

/** Of some runs of one length, the one that fails soonest, up to that cycle. */
function firstFailing(
  simulator: Simulator,
  start: Uint8Array,
  runs: readonly Uint8Array[][],
): Uint8Array[] | undefined {
  const { lanes, gates, startInputs, stepInputs } = simulator;
  startInputs.forEach((gate, i) => lanes.write(gate, -start[i]));
  simulator.evaluateStart();
  for (let cycle = 0; cycle < runs[0].length; cycle++) {
    simulator.load(simulator.read(cycle === 0 ? gates.first.held : gates.step.held));
    stepInputs.forEach((gate, i) =>
      lanes.write(
        gate,
        runs.reduce((word, run, lane) => word | (run[cycle][i] << lane), 0),
      ),
    );
    simulator.evaluateStep();
    if (simulator.failing() !== 0) return runs[lowestLane(simulator.failing())].slice(0, cycle + 1);
  }
  return undefined;
}

function traceOf({ gates, startInputs, stepInputs }: Simulator, { start, cycles }: Bits): Trace {
  const { system, openingInputs } = gates.transition;
  const readerOf = (inputs: readonly Gate[]) => {
    const places = new Map(inputs.map((gate, i) => [gate, i]));
    return (bits: Uint8Array, variables: readonly Node[]) =>
      assignmentOf(gates.blaster, variables, (gate) => bits[places.get(gate)!] === 1);
  };
  const [atStart, inCycle] = [readerOf(startInputs), readerOf(stepInputs)];
  return {
    start: atStart(start, startVariables(system)),
    cycles: [
      ...openingInputs.map((inputs) => [...atStart(start, inputs).values()]),
      ...cycles.map((bits) => [...inCycle(bits, system.inputs).values()]),
    ],
  };
}
