// A format without a clock leaves it open which input that is. The other design tells.
import { otherSide, type Side, type Sides } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import type { Design, InputPort } from '../../graph/design.js';
import { nodesOf } from '../miter/miter.js';
import type { PairingOptions } from '../ports/ports.js';

/** The design of one side, clocked by the unread input that pairs with the other's clock. */
export function withImpliedClock(designs: Sides<Design>, side: Side, { map, byPosition }: PairingOptions): Design {
  const [design, other] = [designs[side], designs[otherSide(side)]];
  const { guessedClock, graph, inputs, outputs, registers } = design;
  const clock = other.inputs.find(({ node }) => other.registers.some((register) => register.clock.signal === node));
  if (guessedClock === undefined || clock === undefined || other.guessedClock?.isAdded) return design;

  const own = guessedClock.isAdded ? inputs.filter((port) => port !== guessedClock.port) : inputs;
  const name =
    (side === 'impl' ? map.get(clock.name) : [...map].find(([, to]) => to === clock.name)?.[0]) ?? clock.name;
  const namesake = byPosition ? atPlaceOf(clock, other.inputs, own) : own.find((port) => port.name === name);
  const read = support(graph, nodesOf([...outputs, ...registers.map(({ next }) => next)]));
  const isUsable = namesake?.width === 1 && !read.includes(namesake.node);
  if (!isUsable && (namesake !== undefined || !guessedClock.isAdded)) return design;
  const port = isUsable ? namesake : { ...guessedClock.port, name };
  return {
    ...design,
    inputs: isUsable ? own : [...own, port],
    registers: registers.map((register) => ({ ...register, clock: { ...register.clock, signal: port.node } })),
  };
}

/** The port at the same bit, if both lists have as many. */
function atPlaceOf(port: InputPort, list: readonly InputPort[], others: readonly InputPort[]): InputPort | undefined {
  const bitsOf = (ports: readonly InputPort[]): InputPort[] =>
    ports.flatMap((each) => new Array<InputPort>(each.width).fill(each));
  const [bits, otherBits] = [bitsOf(list), bitsOf(others)];
  return bits.length === otherBits.length ? otherBits[bits.indexOf(port)] : undefined;
}
