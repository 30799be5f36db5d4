// A difference that goes away when the bits of some ports are taken in reverse order.
import type { Budget } from '../../base/budget.js';
import type { Hint } from '../../base/result/check.js';
import { SIDES } from '../../base/result/spec-impl.js';
import { differingBits, type Bits, type Witness } from '../../claim/miter/witness.js';
import type { SharedPort } from '../../claim/ports/ports.js';
import { isAscending, type IndexedPort } from '../../graph/port-details.js';
import { isAiger, isVerilog } from '../../read/formats.js';
import { plural, someOf } from '../../report/text.js';
import { observed, type Samples } from './samples.js';

type Bus = SharedPort<IndexedPort>;

/** Up to so many ports every choice of them is tried, and beyond that each alone and the likely groups. */
const MOST_COMBINED = 5;
const MOST_NAMED = 4;

export function reversalHints({ miter, probe, all }: Samples, budget: Budget): Hint[] {
  const { designs, ports } = miter;
  const output = ports.outputs.find(({ name }) => name === probe.name);
  if (output === undefined) return [];
  const inputs: Bus[] = ports.inputs.filter(({ width, spec, impl }) => width > 1 && spec.length > 0 && impl.length > 0);

  const withReversed = (witness: Witness, chosen: readonly Bus[]): Witness => {
    const turn = (value: bigint, i: number): bigint =>
      chosen.includes(ports.inputs[i]) ? reversed(value, ports.inputs[i].width) : value;
    return { ...witness, trace: witness.trace.map((values) => values.map(turn)) };
  };
  const agrees = (witness: Witness, wanted: Bits, chosen: readonly Bus[]): boolean => {
    budget.checkClock();
    const { value, unknown } = observed(miter, 'impl', probe, withReversed(witness, chosen));
    const turn = (bits: bigint): bigint => (chosen.includes(output) ? reversed(bits, output.width) : bits);
    return differingBits(wanted, { value: turn(value), unknown: turn(unknown) }) === 0n;
  };
  const mends = (chosen: readonly Bus[]): boolean => {
    if (!all.every(({ witness, wanted }) => agrees(witness, wanted, chosen))) return false;
    // In a symmetric function, a reversal only moves a rare fault to another input.
    const moved = withReversed(all[0].witness, chosen);
    return agrees(moved, observed(miter, 'spec', probe, moved), chosen);
  };

  const chosen = choicesOf(inputs, output.width > 1 ? [output] : []).find(mends);
  if (chosen === undefined) return [];
  const names = someOf(
    chosen.map(({ name }) => `'${name}'`),
    MOST_NAMED,
  );
  const isExported = SIDES.some((side) => isAiger(designs[side].location.file)) && chosen.some(hasAscending);
  const cause = isExported
    ? ' AIGER does not say which way a range runs, and its lowest index is read as the least significant bit.'
    : '';
  const message = `with the bits of ${names} reversed, the designs agree on '${output.name}' for this input and ${plural(all.length - 1, 'other')}.${cause}`;
  const side = chosen[0].impl.length === 1 && isVerilog(designs.impl.location.file) ? 'impl' : 'spec';
  const { location } = chosen[0][side][0];
  const text = isVerilog(location.file) ? designs[side].sources.get(location.file) : undefined;
  return [{ code: 'reversed-bits', message, side, ...location, sourceLine: text?.split('\n', location.line).at(-1) }];
}

/** Those that are declared as `[0:7]` first, and then the fewest. */
function choicesOf(inputs: readonly Bus[], outputs: readonly Bus[]): Bus[][] {
  const buses = [...inputs, ...outputs];
  const subsets =
    buses.length > MOST_COMBINED
      ? [...buses.map((bus) => [bus]), [...inputs], buses]
      : Array.from({ length: 2 ** buses.length }, (_, set) => buses.filter((_bus, i) => (set >> i) & 1));
  return [buses.filter(hasAscending), ...subsets.sort((a, b) => a.length - b.length)].filter((each) => each.length > 0);
}

function hasAscending({ spec, impl }: Bus): boolean {
  return [...spec, ...impl].some(isAscending);
}

function reversed(value: bigint, width: number): bigint {
  return BigInt(`0b${[...value.toString(2).padStart(width, '0')].reverse().join('')}`);
}
