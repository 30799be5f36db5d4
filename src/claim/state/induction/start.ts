// How the two designs get started, which matters where pipelines feed a loop.
import { SIDES, type Side } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import { range, type Circuit } from '../registers/circuit.js';
import { implies, isSameBit, opposes, settingsOf, withSetting, type Setting } from '../registers/levels.js';
import { initialBits, type Pair } from '../registers/pairs.js';
import { heldResets } from '../registers/reset-names.js';
import {
  asserted,
  constantBranch,
  constrainedInputs,
  describePin,
  forcedByGates,
  inputWords,
  pinOf,
  pinsOf,
  type Pin,
} from '../registers/reset.js';

/** Of the bits in resets that need several, no more than this many are freed from the assumptions. */
const MOST_FREED_BITS = 5;

export class Start {
  /** The loops and all that feeds them, on both sides. */
  readonly registers: ReadonlySet<Register>;
  /** The resets that are known by name, at the levels that are assumed. */
  readonly held: Setting;
  private found?: { groups: Pin[][]; released: Pin[] };

  constructor(
    private readonly circuit: Circuit,
    private readonly loops: readonly Pair[],
  ) {
    const { machines } = circuit;
    this.held = heldResets(circuit);
    const states = (side: Side): Node[] =>
      nodesOf([...machines[side].loops, ...loops.map((pair) => pair[side])].map(({ state }) => state));
    this.registers = new Set(SIDES.flatMap((side) => [...machines[side].feeding(states(side))]));
  }

  get hasReset(): boolean {
    return this.resets().groups.length > 0;
  }

  /** The assumptions have a say in a reset pin. */
  get isResetAssumed(): boolean {
    const constrained = constrainedInputs(this.circuit);
    return (
      this.held.length > 0 ||
      this.resets().released.some(({ setting }) => setting.some(({ index }) => constrained.includes(index)))
    );
  }

  /** Whether each, or some, of the registers has an initial value in all its bits. */
  initialised(quantifier: 'every' | 'some', registers: ReadonlySet<Register> = this.registers): boolean {
    const { machines } = this.circuit;
    const flags = SIDES.flatMap((side) =>
      machines[side].registers
        .filter((register) => registers.has(register))
        .map((register) => initialBits(machines[side].design.graph, register).unknown === 0n),
    );
    return flags[quantifier](Boolean);
  }

  /** A register's initial value, with the bits of `blank` where it has none. */
  initialValue(side: Side, register: Register, blank: Signal): Signal {
    const { graph, designs } = this.circuit.miter;
    const { value, unknown } = initialBits(designs[side].graph, register);
    const open = graph.constant(unknown, register.width);
    return {
      value: graph.or(graph.constant(value, register.width), graph.and(blank.value, open)),
      unknown: graph.and(blank.unknown, open),
    };
  }

  /** One bit: the first `count` cycles are a reset, and the assumptions hold up to the cycle `last` but for that. */
  afterReset(count: number, last: number): Node {
    const { circuit } = this;
    const { graph } = circuit.miter;
    const active = (cycle: number): Node[] =>
      this.resets().groups.map((pins) =>
        pins.map((pin) => asserted(circuit, pin, cycle)).reduce((a, b) => graph.or(a, b)),
      );
    return circuit.miter.all([
      ...range(0, count - 1).flatMap(active),
      this.released(count - 1),
      circuit.assumed(last, count),
    ]);
  }

  /** One bit: up to the cycle `last` the assumptions hold, or would if the reset pins were at rest. */
  released(last: number, rests = this.rests()): Node {
    const { miter } = this.circuit;
    const { graph } = miter;
    return miter.all(
      range(0, last).map((cycle) =>
        rests.reduce(
          (any, rest) => graph.or(any, miter.assumed(withSetting(graph, miter.inputs(cycle), rest))),
          miter.assumed(miter.inputs(cycle)),
        ),
      ),
    );
  }

  describeReset(): string {
    return this.resets()
      .groups.map((pins) => pins.map((pin) => describePin(this.circuit, pin)).join(' or '))
      .join(', and ');
  }

  /** The ways for the reset pins to be at rest. Of several bits that reset together, any may be the one that is. */
  private rests(): Setting[] {
    const settings = this.resets().released.map(({ setting }) => setting);
    const constrained = constrainedInputs(this.circuit);
    const alone = settings.filter(({ length }) => length === 1).map(([level]) => ({ ...level, high: !level.high }));
    const together = settings
      .filter(({ length }) => length > 1)
      .flat()
      .filter(({ index }) => constrained.includes(index));
    return together
      .filter((level, i) => together.findIndex((other) => isSameBit(other, level)) === i)
      .slice(0, MOST_FREED_BITS)
      .reduce<Setting[]>(
        (rests, level) => rests.flatMap((rest) => [true, false].map((high) => [...rest, { ...level, high }])),
        [[...alone, ...this.held]],
      );
  }

  /** The one-bit inputs, and for the loops that none of them resets, the bits of wider inputs or the several bits that do. */
  private pins(): Pin[] {
    const { circuit } = this;
    const { miter, machines } = circuit;
    const pins = pinsOf(circuit, [...miter.ports.inputs.keys()]);
    const left = this.loops.filter((pair) => !pins.some(({ resets }) => SIDES.some((side) => resets.has(pair[side]))));
    // What sets a flag is more often data than a reset.
    const hasOnlyFlags = left.length === this.loops.length && left.every(({ spec }) => spec.width === 1);
    for (const pair of left.filter(({ spec }) => hasOnlyFlags || spec.width > 1)) {
      for (const side of SIDES) {
        const words = inputWords(machines[side]);
        const condition = machines[side].design.graph.or(
          constantBranch(machines[side], pair[side], words),
          forcedByGates(machines[side], pair[side], words),
        );
        for (const setting of settingsOf(miter.graph, miter.inputs(), miter.copy(side, [condition])(condition)).filter(
          ({ length }) => length > 0,
        )) {
          if (!pins.some((pin) => implies(pin.setting, setting) && implies(setting, pin.setting)))
            pins.push(pinOf(circuit, setting));
          // It counts even if it leaves some of the register's bits alone.
          for (const pin of pins) if (implies(pin.setting, setting)) pin.resets.add(pair[side]);
        }
      }
    }
    return pins;
  }

  /**
   * A reset asserts one pin of each group. A group is the pins that reset a loop and the same registers; a pin that
   * resets only some of what another does, such as the clear of an accumulator, is data.
   */
  private resets(): { groups: Pin[][]; released: Pin[] } {
    if (this.found !== undefined) return this.found;
    const { registers } = this;
    const all = this.pins().map((pin) => ({
      ...pin,
      resets: new Set([...pin.resets].filter((register) => registers.has(register))),
    }));
    const covers = (a: Pin, b: Pin): boolean => [...b.resets].every((register) => a.resets.has(register));
    const ofLoops = all.filter((pin) => this.loops.some((pair) => SIDES.some((side) => pin.resets.has(pair[side]))));
    const widest = ofLoops.filter((pin) => !ofLoops.some((other) => covers(other, pin) && !covers(pin, other)));
    const isSingle = ({ setting }: Pin): boolean => setting.length === 1;
    const yieldsTo = (pin: Pin, other: Pin): boolean =>
      opposes(pin.setting, other.setting) && (isSingle(pin) ? isSingle(other) : !covers(pin, other));
    const pins = widest.filter((pin) => !widest.some((other) => yieldsTo(pin, other)));
    const groups = pins
      .filter((pin, i) => pins.findIndex((other) => covers(other, pin)) === i)
      .map((pin) => pins.filter((other) => covers(other, pin)));
    // A pin that resets only pipeline stages starts nothing, but an assumption must not hide what it does.
    const actsOnLoops = (pin: Pin): boolean =>
      ofLoops.some((other) => other === pin || (isSingle(other) && isSameBit(other.setting[0], pin.setting[0])));
    const ofStages = all.filter((pin) => !actsOnLoops(pin) && [...pin.resets].some(({ width }) => width > 1));
    return (this.found = { groups, released: [...pins, ...ofStages] });
  }
}
