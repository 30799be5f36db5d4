import { bitField } from '../../../base/math/bits.js';

interface Recent {
  value: bigint;
  reads: number;
  /** Hexadecimal, once the value has been read often enough to repay writing it out. */
  digits?: string;
}

const WIDE = 1n << 8192n;
const MOST_RECENT = 8;
const READS_BEFORE_DIGITS = 16;
/** Shifting takes about one step for this many bits. */
const BITS_PER_STEP = 4096;

/** Cuts bits from constants. A shift copies the whole number, which a table cannot afford for each of its words. */
export class ConstantSlicer {
  private readonly recent: Recent[] = [];

  constructor(private readonly spend: (steps: number) => void) {}

  slice(value: bigint, low: number, width: number): bigint {
    if (value < WIDE) return bitField(value, low, width);
    const entry = this.entryOf(value);
    if (++entry.reads < READS_BEFORE_DIGITS) {
      this.spend(Math.floor(low / BITS_PER_STEP));
      return BigInt.asUintN(low + width, value) >> BigInt(low);
    }
    if (entry.digits === undefined) {
      entry.digits = value.toString(16);
      this.spend(entry.digits.length >> 4);
    }
    const { digits } = entry;
    const from = Math.max(0, digits.length - Math.ceil((low + width) / 4));
    const to = Math.max(0, digits.length - (low >> 2));
    return bitField(BigInt(`0x0${digits.slice(from, to)}`), low & 3, width);
  }

  /** The list is kept in the order of use, the latest first. */
  private entryOf(value: bigint): Recent {
    const { recent } = this;
    // V8 compares every digit for `===`, even of one number with itself.
    const index = recent.findIndex((entry) => Object.is(entry.value, value));
    if (index !== 0) recent.unshift(index < 0 ? { value, reads: 0 } : recent.splice(index, 1)[0]);
    if (recent.length > MOST_RECENT) recent.pop();
    return recent[0];
  }
}
