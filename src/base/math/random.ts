import { mask } from './bits.js';

/** A seeded generator (mulberry32), so that every run gives the same answer. */
export class Random {
  constructor(private state = 1) {}

  /** 32 random bits, as a signed integer. */
  word(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return t ^ (t >>> 14);
  }

  /** From 0 to count − 1. */
  below(count: number): number {
    return (this.word() >>> 0) % count;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  bits(width: number): bigint {
    let digits = '0x';
    for (let have = 0; have < width; have += 32) digits += (this.word() >>> 0).toString(16).padStart(8, '0');
    return BigInt(digits.padEnd(3, '0')) & mask(width);
  }
}
