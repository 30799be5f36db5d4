import type { Gate } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Samples } from './samples.js';

/** The digits of radix 16, with two forms of each. */
const MOST_CLASSES = 40;
const MOST_SELECTS = 30;

/** The samples, sorted by the values of some selects. */
export class DigitClasses {
  /** For each class, the values of the selects, the first lowest. */
  readonly keys: number[];
  readonly ofLane: number[];

  private constructor(
    private readonly samples: Samples,
    values: readonly number[],
  ) {
    this.keys = [...new Set(values)];
    this.ofLane = values.map((value) => this.keys.indexOf(value));
  }

  /** Undefined if they have too many values for a digit. */
  static of(samples: Samples, selects: readonly Gate[]): DigitClasses | undefined {
    if (selects.length === 0 || selects.length > MOST_SELECTS) return undefined;
    const values = samples.valuesOf(selects.map((gate) => 2 * gate)).map(Number);
    return new Set(values).size <= MOST_CLASSES ? new DigitClasses(samples, values) : undefined;
  }

  /**
   * The ways to give each class a digit, the longest digits first. `ahead` holds the true result's next `most` bits.
   * A digit is the true one or one more, so the true ones of a class are at most two neighbours. Where only one occurs,
   * there are three guesses: the nearer digit, the higher and the lower.
   */
  digitsFor(ahead: readonly number[], most: number): { bits: number; digits: bigint[] }[] {
    const spreads = this.keys.map((_, i) => {
      const values = ahead.filter((_, lane) => this.ofLane[lane] === i);
      const mean = values.reduce((sum, value) => sum + value) / values.length + 0.5;
      return { least: Math.min(...values), greatest: Math.max(...values), mean };
    });
    const guesses = new Map<string, { bits: number; digits: bigint[] }>();
    for (let fraction = 0; fraction < most; fraction++) {
      const choices = spreads.map(({ least, greatest, mean }) => {
        const [low, high] = [least >> fraction, greatest >> fraction];
        return high > low + 1
          ? []
          : high > low
            ? [high, high, high]
            : [Math.round(mean / 2 ** fraction), high + 1, high];
      });
      for (const guess of choices.some((own) => own.length === 0) ? [] : [0, 1, 2]) {
        const digits = choices.map((own) => BigInt(own[guess]));
        // Even digits are those of a row one bit higher.
        if (digits.some((digit) => digit % 2n !== 0n))
          guesses.set(`${fraction} ${digits.join()}`, { bits: most - fraction, digits });
      }
    }
    return [...guesses.values()];
  }

  /**
   * The gates that have one value in each class. Bit i is a gate's value in class i. Each comes with the first lane in
   * which it changes: the class of that lane rules out nearly all of them at once.
   */
  followersAmong(gates: ReadonlyMap<Gate, number>): Map<Gate, bigint> {
    const { signatures } = this.samples;
    const { words } = signatures;
    const table = signatures.table();
    const members: Signature[] = this.keys.map((_, i) => this.samples.signatureOf((lane) => this.ofLane[lane] === i));
    const firstLanes = this.keys.map((_, i) => this.ofLane.indexOf(i));
    const followers = new Map<Gate, bigint>();
    const valueIn = (gate: Gate, i: number): number =>
      (table[words * gate + (firstLanes[i] >> 5)] >> firstLanes[i]) & 1;
    const isSteady = (gate: Gate, i: number): boolean => {
      const value = -valueIn(gate, i);
      for (let k = 0; k < words; k++) if (((table[words * gate + k] ^ value) & members[i][k]) !== 0) return false;
      return true;
    };
    for (const [gate, lane] of gates) {
      const changed = this.ofLane[lane];
      if (valueIn(gate, changed) === valueIn(gate, 0) || !isSteady(gate, changed)) continue;
      if (!members.every((_, i) => isSteady(gate, i))) continue;
      followers.set(
        gate,
        members.reduce((all, _, i) => all | (BigInt(valueIn(gate, i)) << BigInt(i)), 0n),
      );
    }
    return followers;
  }
}
