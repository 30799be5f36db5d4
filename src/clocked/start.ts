// How the two designs get started, which matters where pipelines feed a loop.
import type { Register, Signal } from '../ir/design.js';
import type { Node } from '../ir/graph.js';
import { nodesOf } from '../miter/miter.js';
import { SIDES, type Side } from '../miter/sides.js';
import { range, type Circuit } from './circuit.js';
import { initialBits, type Pair } from './pairs.js';
import { asserted, constrainedInputs, describePin, pinsOf, type Pin } from './reset.js';

export class Start {
  /** The loops and all that feeds them, on both sides. */
  readonly registers: ReadonlySet<Register>;
  private found?: { groups: Pin[][]; released: Pin[] };

  constructor(private readonly circuit: Circuit, private readonly loops: readonly Pair[]) {
    const { machines } = circuit;
    const states = (side: Side): Node[] => nodesOf([...machines[side].loops, ...loops.map((pair) => pair[side])].map(({ state }) => state));
    this.registers = new Set(SIDES.flatMap((side) => [...machines[side].feeding(states(side))]));
  }

  get hasReset(): boolean {
    return this.resets().groups.length > 0;
  }

  /** The assumptions have a say in a reset pin. */
  get isResetAssumed(): boolean {
    const constrained = constrainedInputs(this.circuit);
    return this.resets().released.some(({ index }) => constrained.includes(index));
  }

  /** Whether each, or some, of the registers has an initial value in all its bits. */
  initialised(quantifier: 'every' | 'some', registers: ReadonlySet<Register> = this.registers): boolean {
    const { machines } = this.circuit;
    const flags = SIDES.flatMap((side) => machines[side].registers.filter((register) => registers.has(register))
      .map((register) => initialBits(machines[side].design.graph, register).unknown === 0n));
    return flags[quantifier](Boolean);
  }

  /** A register's initial value, with the bits of `blank` where it has none. */
  initialValue(side: Side, register: Register, blank: Signal): Signal {
    const { graph, designs } = this.circuit.miter;
    const { value, unknown } = initialBits(designs[side].graph, register);
    const open = graph.constant(unknown, register.width);
    return { value: graph.or(graph.constant(value, register.width), graph.and(blank.value, open)), unknown: graph.and(blank.unknown, open) };
  }

  /** One bit: the first `count` cycles are a reset, and the assumptions hold up to the cycle `last` but for that. */
  afterReset(count: number, last: number): Node {
    const { circuit } = this;
    const { graph } = circuit.miter;
    const active = (cycle: number): Node[] => this.resets().groups.map((pins) => pins.map((pin) => asserted(circuit, pin, cycle)).reduce((a, b) => graph.or(a, b)));
    return circuit.miter.all([...range(0, count - 1).flatMap(active), this.released(count - 1), circuit.assumed(last, count)]);
  }

  /** One bit: up to the cycle `last` the assumptions hold, or would if the reset pins were at rest. */
  released(last: number): Node {
    const { miter } = this.circuit;
    const { graph } = miter;
    return miter.all(range(0, last).map((cycle) => {
      const atRest = this.resets().released.reduce((inputs, { index, high }) => inputs.with(index, graph.constant(high ? 0n : 1n, 1)), miter.inputs(cycle));
      const relaxed = miter.assumed(atRest);
      return graph.or(relaxed, miter.assumed(miter.inputs(cycle)));
    }));
  }

  describeReset(): string {
    return this.resets().groups.map((pins) => pins.map((pin) => describePin(this.circuit, pin)).join(' or ')).join(', and ');
  }

  /**
   * A reset asserts one pin of each group. A group is the pins that reset a loop and the same registers; a pin that
   * resets only some of what another does, such as the clear of an accumulator, is data.
   */
  private resets(): { groups: Pin[][]; released: Pin[] } {
    if (this.found !== undefined) return this.found;
    const { circuit, registers } = this;
    const all = pinsOf(circuit, [...circuit.miter.ports.inputs.keys()])
      .map((pin) => ({ ...pin, resets: new Set([...pin.resets].filter((register) => registers.has(register))) }));
    const covers = (a: Pin, b: Pin): boolean => [...b.resets].every((register) => a.resets.has(register));
    const ofLoops = all.filter((pin) => this.loops.some((pair) => SIDES.some((side) => pin.resets.has(pair[side]))));
    const widest = ofLoops.filter((pin) => !ofLoops.some((other) => covers(other, pin) && !covers(pin, other)));
    const pins = widest.filter((pin) => !widest.some((other) => other.index === pin.index && other !== pin));
    const groups = pins.filter((pin, i) => pins.findIndex((other) => covers(other, pin)) === i).map((pin) => pins.filter((other) => covers(other, pin)));
    // A pin that resets only pipeline stages starts nothing, but an assumption must not hide what it does.
    const ofStages = all.filter((pin) => !ofLoops.some(({ index }) => index === pin.index) && [...pin.resets].some(({ width }) => width > 1));
    return (this.found = { groups, released: [...pins, ...ofStages] });
  }
}
