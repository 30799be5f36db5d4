// A counterexample's values as a person reads them, for the terminal and the page alike.
import { bitLength } from '../base/math/bits.js';
import type { Comparison, Counterexample, PortSummary, Values } from '../base/result/check.js';
import { plural } from './text.js';

export interface ShownValue {
  name: string;
  /** With as many digits as the port has; a digit that holds an `x` bit is `x`. */
  hex: string;
  /** Signed where the port is. */
  decimal: string;
}

export interface ShownDifference {
  name: string;
  spec: ShownValue;
  impl: ShownValue;
  /** For each character of `hex`, whether it holds a bit that differs. */
  marks: boolean[];
  /** Such as `bits 31:16, 3`. */
  bits: string;
}

const MOST_RUNS = 4;

function showValue({ name, width, signed }: PortSummary, value: bigint, unknown = 0n): ShownValue {
  const unknownDigits = hexDigits(unknown, width);
  const digits = [...hexDigits(value, width)].map((digit, i) => (unknownDigits[i] === '0' ? digit : 'x'));
  const number = signed ? BigInt.asIntN(width, value) : value;
  return { name, hex: `0x${digits.join('')}`, decimal: unknown !== 0n ? 'undefined' : String(number) };
}

export function showValues(values: Values, ports: readonly PortSummary[] = [], unknown: Values = {}): ShownValue[] {
  const byName = new Map(ports.map((port) => [port.name, port]));
  return Object.entries(values).map(([name, value]) =>
    showValue(byName.get(name) ?? bareValue(name, BigInt(value)), BigInt(value), valueIn(unknown, name)),
  );
}

/** The bits of one value where `impl` is wrong or `x` although `spec` is defined. */
function differingBits({ spec, impl, undefined: unknown }: Counterexample, name: string): bigint {
  return ((valueIn(spec, name) ^ valueIn(impl, name)) | valueIn(unknown?.impl, name)) & ~valueIn(unknown?.spec, name);
}

/** The outputs, or registers, that differ. */
export function showDifferences({ ports }: Comparison, counterexample: Counterexample): ShownDifference[] {
  if ((counterexample.fault ?? 'result') !== 'result') return [];
  const outputs = new Map(ports?.outputs.map((port) => [port.name, port]));
  return Object.keys(counterexample.spec).flatMap((name) => {
    const differing = differingBits(counterexample, name);
    if (differing === 0n) return [];
    const port = outputs.get(name) ?? bareValue(name, valueIn(counterexample.spec, name) | differing);
    const [spec, impl] = (['spec', 'impl'] as const).map((side) =>
      showValue(port, valueIn(counterexample[side], name), valueIn(counterexample.undefined?.[side], name)),
    );
    const marks = [...`00${hexDigits(differing, port.width)}`].map((digit) => digit !== '0');
    return [{ name, spec, impl, marks, bits: describeBits(differing) }];
  });
}

/** 0 for a name that is missing, even one such as `constructor`. */
function valueIn(values: Values | undefined, name: string): bigint {
  return values !== undefined && Object.hasOwn(values, name) ? BigInt(values[name]) : 0n;
}

function describeBits(bits: bigint): string {
  const digits = bits.toString(2);
  const runs = [...digits.matchAll(/1+/g)].map(({ 0: run, index }) => ({
    high: digits.length - 1 - index,
    low: digits.length - index - run.length,
  }));
  const count = runs.reduce((sum, { high, low }) => sum + high - low + 1, 0);
  if (runs.length > MOST_RUNS) return `${plural(count, 'bit')} from ${runs[0].high} down to ${runs.at(-1)!.low}`;
  return `${count === 1 ? 'bit' : 'bits'} ${runs.map(({ high, low }) => (high === low ? `${high}` : `${high}:${low}`)).join(', ')}`;
}

function bareValue(name: string, value: bigint): PortSummary {
  return { name, width: Math.max(1, bitLength(value)), signed: false };
}

function hexDigits(value: bigint, width: number): string {
  return value.toString(16).padStart(Math.ceil(width / 4), '0');
}
