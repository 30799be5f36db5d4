// A pair must agree in clock edge, initial value and reset, whatever is assumed.
import { bothSides, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import type { Register, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf } from '../miter/miter.js';
import { observe, type Obligation } from '../miter/obligation.js';
import { Run } from '../miter/unrolling.js';
import type { Probe } from '../miter/witness.js';
import type { Window } from './induction/hypothesis.js';
import type { Circuit } from './registers/circuit.js';
import { initialBits, initialOf, nextOf, probeOf, registersOf, type Pair } from './registers/pairs.js';
import { isNamedAsReset } from './registers/reset-names.js';
import {
  asserted,
  constantBranch,
  constrainedInputs,
  delayedWords,
  forcedByGates,
  inputWords,
  pinsOf,
  type Pin,
} from './registers/reset.js';

/** For a pair whose initial values differ: an obligation that fails on every input. */
export function initialObligation(circuit: Circuit, pair: Pair): Obligation {
  const { miter } = circuit;
  const { graph, designs } = miter;
  const bits = bothSides((side) => initialBits(designs[side].graph, pair[side]));
  // A bit that only impl gives a value is no don't-care: spec may start with the other one.
  const open = bits.spec.unknown & ~bits.impl.unknown;
  const specValue = bits.spec.value | (open & ~bits.impl.value);
  const specBits = (value: bigint): Node => designs.spec.graph.constant(value, pair.spec.width);
  const specStart = { value: specBits(specValue), unknown: specBits(bits.spec.unknown & ~open) };
  const probe = { name: pair.name, spec: [specStart], impl: [initialOf(designs.impl.graph, pair.impl)] };
  const startOf = (side: Side, register: Register): Signal => {
    const value = register === pair.spec ? specValue : initialBits(designs[side].graph, register).value;
    return { value: graph.constant(value, register.width), unknown: graph.zero(register.width) };
  };
  const runs = bothSides(
    (side) => new Run(miter, side, { start: circuit.stateOf(side, (register) => startOf(side, register)) }),
  );
  const lacking = SIDES.find((side) => pair[side].initial === undefined);
  const note = lacking
    ? `'${pair.name}' has no initial value in ${lacking}, but has one on the other side.`
    : `The initial values of '${pair.name}' differ.`;
  return observe(
    miter,
    runs,
    { probes: [probe], cycle: { spec: 0, impl: 0 }, compared: 'registers', notes: [note] },
    graph.ones(1),
  )[0];
}

/** Compares the designs between the two edges of a cycle, when only the side `early` has moved. */
export function betweenEdges(
  circuit: Circuit,
  pairs: readonly Pair[],
  early: Side,
  probes: readonly Probe[],
  compared: 'outputs' | 'registers',
): Obligation[] {
  const { miter } = circuit;
  const last = compared === 'outputs' ? circuit.depth(probes) : 0;
  const paired = registersOf(pairs);
  const runs = bothSides(
    (side) =>
      new Run(miter, side, {
        start: circuit.stateOf(side, (register) =>
          paired.has(register)
            ? circuit.anyValue('impl', paired.get(register)!.impl)
            : circuit.anyValue(side, register),
        ),
        inputs: (cycle) => miter.inputs(Math.min(cycle, last)),
      }),
  );
  const notes = [
    `The clock edges differ: ${early} moves on the rising edge, the other side on the falling one.`,
    `These values stand between the two edges of cycle ${last}.`,
  ];
  return observe(
    miter,
    runs,
    { probes, cycle: bothSides((side) => (side === early ? last + 1 : last)), compared, notes },
    miter.graph.ones(1),
  );
}

/** Something to compare in one cycle under a condition, with no assumptions. */
export interface ResetCheck {
  pair: Pair;
  probe: Probe;
  /** The pins that are a reset, and for each side one bit of its design that is. */
  pins: Pin[];
  branches: Sides<Node>;
  /** It is surely a reset, and no register has a say in when it applies, so a failure from any state is a true one. */
  direct: boolean;
  /** It is surely a reset, so a failure that does not depend on unfilled stages is a true one. */
  isSure?: boolean;
  note: string;
}

type Words = Sides<ReadonlySet<Node>>;

/** What can reset a register where the assumptions hide it. */
export interface Controls {
  /** The pins that the assumptions read. */
  pins: Pin[];
  /** The inputs of each design; and those with the stages that only delay them. */
  direct: Words;
  delayed: Words;
  /** Whether a node depends, now or through stages, on an input that the assumptions read. */
  readsAssumed(side: Side, node: Node): boolean;
}

/** Without assumptions there are no controls, since next states cover a synchronous reset. */
export function controlsOf(circuit: Circuit): Controls | undefined {
  const { machines, miter } = circuit;
  const constrained = constrainedInputs(circuit);
  if (constrained.length === 0) return undefined;
  const assumed = bothSides(
    (side) => new Set(constrained.flatMap((index) => miter.ports.inputs[index][side].map(({ node }) => node))),
  );
  return {
    pins: pinsOf(circuit, constrained),
    direct: bothSides((side) => inputWords(machines[side])),
    delayed: bothSides((side) => delayedWords(machines[side])),
    readsAssumed: (side, node) =>
      support(miter.designs[side].graph, [
        node,
        ...[...machines[side].feeding([node])].map(({ next }) => next.value),
      ]).some((input) => assumed[side].has(input)),
  };
}

export function resetChecks(circuit: Circuit, pair: Pair, controls: Controls | undefined): ResetCheck[] {
  const checks = SIDES.some((side) => pair[side].asyncReset) ? [asynchronousCheck(circuit, pair)] : [];
  if (controls === undefined) return checks;
  const { pins, direct, delayed, readsAssumed } = controls;
  const { machines, miter } = circuit;
  const branches = (words?: Words): Sides<Node> =>
    bothSides((side) => constantBranch(machines[side], pair[side], words?.[side]));
  const forced = (words: Words): Sides<Node> =>
    bothSides((side) => forcedByGates(machines[side], pair[side], words[side]));
  const acting = (effect: 'resets' | 'loads'): Pin[] =>
    pins.filter((pin) => SIDES.some((side) => pin[effect].has(pair[side])));
  const exists = (conditions: Sides<Node>): boolean =>
    SIDES.some((side) => !miter.designs[side].graph.isZero(conditions[side]));
  const common = {
    pair,
    probe: nextOf(pair),
    note: `The resets of '${pair.name}' differ, and they must agree whatever is assumed.`,
    pins: [],
    direct: false,
  };
  const plain = { ...common, pins: acting('resets'), branches: branches(direct), direct: true };
  const [byGates, late, lateByGates] = [forced(direct), branches(delayed), forced(delayed)];
  const isLate = (found: Sides<Node>): boolean =>
    SIDES.some((side) => machines[side].feeding([found[side]]).size > 0 && readsAssumed(side, found[side]));
  const named = acting('loads').filter(({ setting: [{ index }] }) => isNamedAsReset(miter.ports.inputs[index].name));
  if (exists(byGates)) checks.push({ ...common, branches: byGates });
  if (pair.loop && isLate(late)) checks.push({ ...common, branches: late, isSure: true });
  if (pair.loop && isLate(lateByGates)) checks.push({ ...common, branches: lateByGates });
  if (named.length > 0) checks.push({ ...plain, pins: named, direct: false, isSure: true });
  const isReset = plain.pins.length > 0 || exists(plain.branches);
  if (isReset || pair.spec.initial !== undefined || !pair.loop) return [...checks, plain];
  // Whatever else can start this loop counts as its reset.
  return [...checks, { ...common, pins: acting('loads'), branches: branches() }];
}

/** What the design reads from the register within the cycle. */
function asynchronousCheck({ machines, miter }: Circuit, pair: Pair): ResetCheck {
  const probe = probeOf(pair, ({ state, asyncReset }, side) => {
    const read = (field: keyof Signal): Node =>
      miter.designs[side].graph.mux(asyncReset!.active, asyncReset!.value[field], state[field]);
    return asyncReset ? { value: read('value'), unknown: read('unknown') } : state;
  });
  const controls = (side: Side): Node[] =>
    pair[side].asyncReset ? [pair[side].asyncReset.active, ...nodesOf([pair[side].asyncReset.value])] : [];
  return {
    pair,
    probe,
    pins: [],
    branches: bothSides((side) => miter.designs[side].graph.ones(1)),
    direct: SIDES.every((side) => machines[side].feeding(controls(side)).size === 0),
    isSure: true,
    note: `The asynchronous resets of '${pair.name}' differ, and they must agree whatever is assumed.`,
  };
}

/** With a lag, impl may meet a reset at once or late; what counts is that it follows spec's. */
export function resetObligation(
  circuit: Circuit,
  window: Window,
  check: ResetCheck,
  cycle: number,
  lag: number,
): Obligation {
  const { graph } = circuit.miter;
  const sides = lag === 0 ? SIDES : (['spec'] as const);
  const branches = sides.map((side) => window.runs[side].at(cycle, [check.branches[side]])(check.branches[side]));
  const active = [...check.pins.map((pin) => asserted(circuit, pin, cycle)), ...branches].reduce((a, b) =>
    graph.or(a, b),
  );
  const [obligation] = window.compare([check.probe], cycle, lag, active);
  return { ...obligation, scenario: { ...obligation.scenario, compared: 'registers', notes: [check.note] } };
}
