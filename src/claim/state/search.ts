// Where no induction closes, a difference that is beyond doubt.
import { bothSides, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Register, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import type { State } from '../miter/miter.js';
import { observe, type Obligation } from '../miter/obligation.js';
import { Run } from '../miter/unrolling.js';
import type { Probe } from '../miter/witness.js';
import { whereFilled, type Blank } from './induction/filled.js';
import { Window } from './induction/hypothesis.js';
import { range, type Circuit } from './registers/circuit.js';
import { nextOf, registersOf } from './registers/pairs.js';
import type { ProductMachine } from './registers/product-machine.js';
import { asserted } from './registers/reset.js';

const UNREACHABLE =
  'This state is common to both designs, but it may be unreachable from their reset or initial values.';

/** For each output, a run in which nothing holds up the filling. Most bugs show in it. */
export function calmTraces(product: ProductMachine): Obligation[] {
  const { circuit } = product;
  const { outputs } = circuit.miter.ports;
  const depths = outputs.map((output) => circuit.depth([output]));
  const ofLoops = circuit.depth(product.loops.map(nextOf));
  return [...new Set(depths)].flatMap((depth) =>
    outputsFromStart(
      product,
      outputs.filter((_, i) => depths[i] === depth),
      depth + ofLoops,
      true,
    ),
  );
}

/** Runs of both designs from a start, in rounds by the cycle that is compared. */
export function* tracesFromStart(product: ProductMachine): Generator<Obligation[]> {
  const { circuit, start, loops, latency } = product;
  const { outputs } = circuit.miter.ports;
  const depths = outputs.map((output) => circuit.depth([output]));
  const depth = circuit.depth([...outputs, ...loops.map(nextOf)]);
  const isPlain = !circuit.stalls && start.registers.size === 0;
  if (!isPlain) yield calmTraces(product);
  for (const since of range(0, isPlain ? depth : 2 * depth + 2)) {
    yield outputsFromStart(
      product,
      outputs.filter((_, i) => (isPlain ? depths[i] === since : depths[i] <= since)),
      since,
      false,
    );
  }
  if (latency > 0) return;
  const probes = loops.map(nextOf);
  for (const since of range(0, depth)) {
    yield resetLengths(product).flatMap((resets) =>
      compareFromStart(product, { probes, compared: 'registers', resets, cycle: Math.max(0, resets - 1) + since }),
    );
  }
}

function outputsFromStart(
  product: ProductMachine,
  probes: readonly Probe[],
  since: number,
  calm: boolean,
): Obligation[] {
  return resetLengths(product).flatMap((resets) =>
    compareFromStart(product, { probes, compared: 'outputs', resets, cycle: resets + since, calm }),
  );
}

/** The starts to try: none of reset for the initial values, and a reset long enough to fill the stages that it leaves alone. */
function resetLengths({ circuit, start, loops }: ProductMachine): number[] {
  if (loops.length === 0 || !start.hasReset) return [0];
  return [...(start.initialised('some') ? [0] : []), Math.max(1, circuit.depth(loops.map(nextOf)))];
}

interface Trace {
  probes: readonly Probe[];
  compared: 'outputs' | 'registers';
  /** The run begins with so many cycles of reset, or with none at the initial values. */
  resets: number;
  cycle: number;
  /** After that nothing is reset and nothing stalls. Random inputs seldom fill a deep pipeline. */
  calm?: boolean;
}

/** Compares probes in one cycle of a run from the start. */
export function compareFromStart(
  product: ProductMachine,
  { probes, compared, resets, cycle, calm }: Trace,
): Obligation[] {
  const { circuit, start, loops, latency } = product;
  if (probes.length === 0) return [];
  const { miter } = circuit;
  const paired = registersOf(loops);
  const startOf = (blank: Blank, side: Side, register: Register): Signal => {
    const pair = paired.get(register);
    const open = pair
      ? { ...circuit.anyValue('impl', pair.impl), unknown: miter.graph.zero(register.width) }
      : blank(side, register);
    return start.registers.has(register) ? start.initialValue(side, register, open) : open;
  };
  const mayReset = resets === 0 && compared === 'registers' && start.held.length > 0;
  const last = cycle + latency;
  const assume =
    resets > 0 ? start.afterReset(resets, last) : mayReset ? start.released(last, [start.held]) : circuit.assumed(last);
  const notes = [
    compared === 'registers'
      ? `The registers take different values at the end of cycle ${cycle}.`
      : latency === 0
        ? `The outputs are read in cycle ${cycle}.`
        : `spec's outputs are read in cycle ${cycle}, and impl's in cycle ${cycle + latency}.`,
    ...(resets > 0 ? [`The trace begins with a reset (${start.describeReset()}), which no assumption rules out.`] : []),
    ...(mayReset ? ['The trace may hold a reset, which no assumption rules out.'] : []),
    ...(resets === 0 && loops.length > 0 && !start.initialised('every', new Set(paired.keys())) ? [UNREACHABLE] : []),
  ];
  return whereFilled(circuit, (blank) => {
    const runs = bothSides(
      (side) => new Run(miter, side, { start: circuit.stateOf(side, (register) => startOf(blank, side, register)) }),
    );
    const moving = calm
      ? range(resets, cycle + latency - 1).flatMap((earlier) => calmness(product, runs, earlier))
      : [];
    return observe(
      miter,
      runs,
      { probes, cycle: { spec: cycle, impl: cycle + latency }, compared, notes },
      miter.all([assume, ...moving]),
    );
  });
}

/** One-bit nodes: in this cycle no free pin resets a word, and no register keeps its value. */
function calmness({ circuit, freePins }: ProductMachine, runs: Sides<Run>, cycle: number): Node[] {
  const { graph } = circuit.miter;
  const resets = freePins()
    .filter((pin) => [...pin.resets].some(({ width }) => width > 1))
    .map((pin) => asserted(circuit, pin, cycle));
  const stalls = SIDES.flatMap((side) => {
    const conditions = circuit.machines[side].registers.map((register) => circuit.machines[side].hold(register).when);
    return conditions.map(runs[side].at(cycle, conditions));
  });
  return [...new Set([...resets, ...stalls])].map((condition) => graph.not(condition));
}

/** One cycle from a common state of the loops, with the pipelines as that state's last cycles have filled them. */
export function fromCommonState({ circuit, loops }: ProductMachine): Obligation[] {
  const { miter } = circuit;
  const history = new Window(circuit, { pairs: loops, lag: 0, jumps: false });
  const common = (cycle: number, registers: readonly Register[]): State => history.fromImpl(cycle, registers);
  const targets = [
    ...miter.ports.outputs.map((probe) => ({
      probe,
      probes: miter.ports.outputs,
      compared: 'outputs' as const,
      notes: [UNREACHABLE],
    })),
    ...loops
      .map(nextOf)
      .map((probe) => ({
        probe,
        probes: [probe],
        compared: 'registers' as const,
        notes: [`The next values of '${probe.name}' differ.`, UNREACHABLE],
      })),
  ];
  return whereFilled(circuit, (blank) => {
    const runs: Sides<Run> = bothSides(
      (side) =>
        new Run(miter, side, { start: circuit.stateOf(side, (register) => blank(side, register)), override: common }),
    );
    return targets.flatMap(({ probe, ...shown }) => {
      const cycle = circuit.depth([probe]);
      const [obligation] = observe(
        miter,
        runs,
        { ...shown, probes: [probe], cycle: { spec: cycle, impl: cycle } },
        circuit.assumed(cycle),
      );
      return shownFromState(circuit, runs, cycle, {
        ...obligation,
        scenario: { ...obligation.scenario, probes: shown.probes },
      });
    });
  });
}

/** An obligation about one cycle of runs that no design would make by itself. It is replayed from that cycle's state. */
export function shownFromState(
  { miter }: Circuit,
  runs: Sides<Run>,
  cycle: number,
  obligation: Obligation,
): Obligation {
  const start = bothSides((side) => runs[side].state(cycle));
  return {
    ...obligation,
    scenario: { ...obligation.scenario, cycle: { spec: 0, impl: 0 }, trace: [miter.inputs(cycle)], start },
  };
}
