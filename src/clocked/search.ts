// Where no induction closes, a difference that is beyond doubt.
import type { Register, Signal } from '../ir/design.js';
import type { Node } from '../ir/graph.js';
import type { State } from '../miter/miter.js';
import { observe, type Obligation } from '../miter/obligation.js';
import { Run } from '../miter/run.js';
import { bothSides, SIDES, type Side, type Sides } from '../miter/sides.js';
import type { Probe } from '../miter/witness.js';
import { range } from './circuit.js';
import { whereFilled, type Blank } from './filled.js';
import { nextOf, registersOf } from './pairs.js';
import type { Problem } from './problem.js';
import { Window } from './window.js';

const UNREACHABLE = 'This state is common to both designs, but it may be unreachable from their reset or initial values.';

/** Runs of both designs from a start, in rounds by the cycle that is compared. */
export function* tracesFromStart(problem: Problem): Generator<Obligation[]> {
  const { circuit, start, loops, latency } = problem;
  const { outputs } = circuit.miter.ports;
  const depth = circuit.depth([...outputs, ...loops.map(nextOf)]);
  const isPlain = SIDES.every((side) => circuit.machines[side].registers.every((register) => !circuit.machines[side].hold(register).keeps)) && start.registers.size === 0;
  const fromReset = loops.length > 0 && start.hasReset;
  const resetLengths = [...(!fromReset || start.initialised('some') ? [0] : []), ...(fromReset ? [Math.max(1, depth)] : [])];
  for (const since of range(0, isPlain ? depth : 2 * depth + 2)) {
    const full = outputs.filter((output) => (isPlain ? circuit.depth([output]) === since : circuit.depth([output]) <= since));
    yield resetLengths.flatMap((resets) => compareFromStart(problem, full, 'outputs', resets, resets + since));
  }
  if (latency > 0) return;
  for (const since of range(0, depth)) yield resetLengths.flatMap((resets) => compareFromStart(problem, loops.map(nextOf), 'registers', resets, Math.max(0, resets - 1) + since));
}

/** Compares probes in a cycle of a run that begins with `resets` cycles of reset, or with none at the initial values. */
export function compareFromStart({ circuit, start, loops, latency }: Problem, probes: readonly Probe[], compared: 'outputs' | 'registers', resets: number, cycle: number): Obligation[] {
  const { miter } = circuit;
  const paired = registersOf(loops);
  const startOf = (blank: Blank, side: Side, register: Register): Signal => {
    const pair = paired.get(register);
    const open = pair ? { ...circuit.anyValue('impl', pair.impl), unknown: miter.graph.zero(register.width) } : blank(side, register);
    return start.registers.has(register) ? start.initialValue(side, register, open) : open;
  };
  const assume: Node = resets > 0 ? start.afterReset(resets, cycle + latency) : circuit.assumed(cycle + latency);
  const notes = [
    compared === 'registers' ? `The registers take different values at the end of cycle ${cycle}.`
      : latency === 0 ? `The outputs are read in cycle ${cycle}.` : `spec's outputs are read in cycle ${cycle}, and impl's in cycle ${cycle + latency}.`,
    ...(resets > 0 ? [`The trace begins with a reset (${start.describeReset()}), which no assumption rules out.`] : []),
    ...(resets === 0 && loops.length > 0 && !start.initialised('every', new Set(paired.keys())) ? [UNREACHABLE] : []),
  ];
  return whereFilled(circuit, (blank) => {
    const runs = bothSides((side) => new Run(miter, side, { start: circuit.stateOf(side, (register) => startOf(blank, side, register)) }));
    return observe(miter, runs, { probes, cycle: { spec: cycle, impl: cycle + latency }, compared, notes }, assume);
  });
}

/** One cycle from a common state of the loops, with the pipelines as that state's last cycles have filled them. */
export function fromCommonState({ circuit, loops }: Problem): Obligation[] {
  const { miter } = circuit;
  const history = new Window(circuit, { pairs: loops, lag: 0, jumps: false }).runs.impl;
  const common = (side: Side) => (cycle: number): State => new Map(loops.map((pair) => [pair[side], history.state(cycle).get(pair.impl)!]));
  const targets = [
    ...miter.ports.outputs.map((probe) => ({ probe, probes: miter.ports.outputs, compared: 'outputs' as const, notes: [UNREACHABLE] })),
    ...loops.map(nextOf).map((probe) => ({ probe, probes: [probe], compared: 'registers' as const, notes: [`The next values of '${probe.name}' differ.`, UNREACHABLE] })),
  ];
  return whereFilled(circuit, (blank) => {
    const runs: Sides<Run> = bothSides((side) => new Run(miter, side, { start: circuit.stateOf(side, (register) => blank(side, register)), override: common(side) }));
    return targets.flatMap(({ probe, ...shown }) => {
      const cycle = circuit.depth([probe]);
      const [obligation] = observe(miter, runs, { ...shown, probes: [probe], cycle: { spec: cycle, impl: cycle } }, circuit.assumed(cycle));
      const scenario = { ...shown, cycle: { spec: 0, impl: 0 }, trace: [miter.inputs(cycle)], start: bothSides((side) => runs[side].state(cycle)) };
      return { ...obligation, scenario };
    });
  });
}
