import { hex } from '../../base/math/bits.js';

/** A constant as a designer would write it. */
export function numberText(value: bigint): string {
  return value < 256n ? String(value) : hex(value);
}
