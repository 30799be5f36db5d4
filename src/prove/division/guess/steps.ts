// Lays the textbook recurrence beside a design, one row after another.
import { bitLength, pow2, trailingZeros } from '../../../base/math/bits.js';
import type { Node } from '../../../graph/graph.js';
import { max, min } from '../../algebra/polynomial/interval.js';
import { hashSignature } from '../../netlist/signatures.js';
import type { Circuit } from '../circuit.js';
import { convertedWords, resultWords, type Step } from '../proof/plan.js';
import type { Recurrence, Row } from '../proof/recurrence.js';
import type { Resumable } from '../resumable.js';
import {
  constantBounds,
  exclusions,
  isBelow,
  sumEquals,
  withinDividend,
  withinReach,
  type DigitSet,
} from './bounds.js';
import { constantOf, isDistinctive, type Samples } from './samples.js';
import { MOST_DIGIT_BITS, TableRowFinder, type TableRow } from './table-rows.js';
import { TrueValues, type Estimates } from './true-values.js';

/** Positions from one remainder to the next: a row of radix 16. */
const LONGEST_GAP = 4;
/** Synthesis dissolves some bits of a remainder, and chance matches hardly any. */
const SHARE_FOUND = 1 / 3;
/** A first digit may round the result up, into a position where the true one has no bit. */
const ROOM_ABOVE = 2;
/** The first digits of a table can be those of non-restoring division. */
const FIRST_PLAIN_ROWS = 2;
/** A result has no more bits below the point than the outputs are wide, and a few for rounding. */
const GUARD_BITS = 8;

/** What the design computes of restoring division at one position. */
interface Presence {
  trial: boolean;
  remainder: boolean;
  bit: boolean;
}

export function guessSteps(circuit: Circuit, samples: Samples, recurrence: Recurrence): Resumable<Step[] | undefined> {
  return new Planner(circuit, samples, recurrence).steps();
}

class Planner {
  private readonly truth: TrueValues;
  private readonly highest: number;
  private readonly presences = new Map<number, Presence>();
  /** The last row of restoring division that was looked for. */
  private reference: Row;
  /** Hashes of the signatures that were looked for. */
  private readonly seen = new Set<number>();
  private readonly digitSets: DigitSet[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly samples: Samples,
    private readonly recurrence: Recurrence,
  ) {
    const { graph, operation, degree } = recurrence;
    const widest = Math.max(...circuit.roots.map((root) => graph.width(root)));
    this.truth = new TrueValues(circuit, samples, -widest - GUARD_BITS - MOST_DIGIT_BITS);
    this.highest = Math.ceil(circuit.dividend.length / degree);
    this.reference = recurrence.start(this.highest);
    for (const operand of [operation.dividend, operation.divisor ?? operation.dividend]) this.isFound(operand);
  }

  *steps(): Resumable<Step[] | undefined> {
    const { recurrence, truth } = this;
    let first = this.highest;
    while (first > truth.top && !this.hasRow(first - 1)) first--;
    const isPlain = this.gapBelow(first) !== undefined;
    const steps: Step[] = [this.plain(recurrence.start(isPlain ? first : truth.top + ROOM_ABOVE))];
    const addRows = (most: number): number => {
      let rows = 0;
      for (let gap; rows < most && (gap = this.gapBelow(steps.at(-1)!.row.position)) !== undefined; rows++)
        this.addPlainRows(steps, gap);
      return rows;
    };
    let rows = addRows(Infinity);
    if (rows <= FIRST_PLAIN_ROWS && this.isNormalised()) {
      const finder = new TableRowFinder(this.circuit, this.samples, truth);
      const tables = yield* finder.rowsAfter(this.estimatesOf(steps.at(-1)!.row));
      for (const table of tables) steps.push(this.tableStep(steps.at(-1)!.row, table));
      rows += tables.length + addRows(Infinity);
    }
    return rows < 2 ? undefined : this.finished(steps);
  }

  /** The last rows of a design that gives no remainder leave nothing but their bits of the result. */
  private finished(steps: Step[]): Step[] {
    const { recurrence } = this;
    const hasBit = (below: number): boolean => this.presenceAt(steps.at(-1)!.row.position - below).bit;
    let tail = 0;
    while (tail < LONGEST_GAP && hasBit(tail + 1)) tail++;
    if (tail > 0) this.addPlainRows(steps, tail);
    if (steps.at(-1)!.row.unrestored === undefined) steps.push(this.plain(recurrence.corrected(steps.at(-1)!.row)));
    const last = steps.at(-1)!;
    last.words.unshift(...resultWords(recurrence, last.row.unrestored!, last.row.remainder));
    const { circuit, samples } = this;
    const dividendBits = circuit.dividend.findLastIndex((bit) => constantOf(samples.signatures.of(bit)) !== 0) + 1;
    for (const { row, bounds, table } of steps) {
      bounds.push(...withinDividend(recurrence, row, dividendBits));
      if (table !== undefined) bounds.push(...constantBounds(circuit, samples, row, recurrence.degree === 2));
    }
    this.addTableBounds(steps);
    return steps;
  }

  /** The first rows and the last may use other digits than the rest. */
  private addTableBounds(steps: readonly Step[]): void {
    const { recurrence, truth } = this;
    const digits = this.digitSets[this.digitSets.length >> 1];
    if (digits === undefined) return;
    const holdsOnSamples = (bound: Node): boolean =>
      constantOf(this.samples.signatures.of(this.circuit.literalOf(bound))) === 1;
    const [start] = steps;
    const lead = pow2(start.row.position - truth.top);
    start.bounds.push({ holds: isBelow(recurrence, start.row, 1n, lead), isNeeded: true });
    for (const { row, bounds } of steps.filter(({ table }) => table !== undefined))
      bounds.push(
        ...withinReach(recurrence, row, digits)
          .filter(holdsOnSamples)
          .map((holds) => ({ holds, isNeeded: true })),
      );
  }

  /** A table reads only the divisor's leading bits, so it must know where they are. */
  private isNormalised(): boolean {
    const bits = this.circuit.divisor.map((bit) => constantOf(this.samples.signatures.of(bit)));
    return bits.length === 0 || bits.findLast((bit) => bit !== 0) === 1;
  }

  private addPlainRows(steps: Step[], count: number): void {
    const { recurrence } = this;
    // The last correction of non-restoring division adds D back, which looks like a restored remainder one row earlier.
    const isNonRestoring =
      count === 1 && steps.length > LONGEST_GAP + 1 && steps.every(({ row, table }) => !row.unrestored && !table);
    for (let left = count; left > 0; left--) {
      const { row } = steps.at(-1)!;
      const restores = !isNonRestoring && left === 1 && this.presenceAt(row.position - 1).remainder;
      steps.push(this.plain(restores ? recurrence.restoring(row) : recurrence.bySign(row)));
    }
  }

  private plain(row: Row): Step {
    return {
      row,
      words:
        this.recurrence.degree === 2
          ? [row.remainder, row.result]
          : [row.remainder, this.circuit.graph.bit(row.result, 0)],
      bounds: [],
    };
  }

  private tableStep(before: Row, { bits, selects, cases, followers, sum }: TableRow): Step {
    const { circuit, recurrence } = this;
    const { graph } = circuit;
    const selected = graph.concat(selects.map((gate) => circuit.nodeOf(2 * gate)));
    const numbers = cases.map((_, i) => graph.constant(BigInt(i), Math.max(1, bitLength(BigInt(cases.length - 1)))));
    const choice = cases.reduce(
      (other, { values }, i) =>
        graph.mux(graph.eq(selected, graph.constant(BigInt(values), selects.length)), numbers[i], other),
      numbers.at(-1)!,
    );
    const byChoice = cases.map(({ digit }, i) => ({ when: graph.eq(choice, numbers[i]), digit }));
    const follower = (values: bigint): Node =>
      byChoice
        .slice(0, -1)
        .reduce(
          (other, { when }, i) => graph.mux(when, graph.constant(values >> BigInt(i), 1), other),
          graph.constant(values >> BigInt(cases.length - 1), 1),
        );
    const row = recurrence.byDigit(before, bits, byChoice);

    const whole = recurrence.wholeRemainder(row).value;
    const value = graph.resize(sum.shift === 0 ? whole : graph.concat([graph.zero(sum.shift), whole]), sum.width, true);
    const counted = [...sum.weights].map(([bit, weight]) => ({ bit, weight }));
    const sumHolds = sumEquals(
      graph,
      counted.map(({ bit, weight }) => [circuit.nodeOf(bit), weight]),
      value,
    );
    const summands = new Map(counted.map(({ bit, weight }) => [bit >> 1, trailingZeros(weight) - sum.shift]));

    const digits = cases.map(({ digit }) => digit);
    this.digitSets.push({ least: digits.reduce(min), most: digits.reduce(max), radix: pow2(bits) });
    const converted = recurrence.degree === 2 ? convertedWords(graph, recurrence.estimateOf(row)) : [];
    const words = [...[...new Set(followers.values())].map(follower), ...converted, row.remainder];
    return {
      row,
      words,
      bounds: exclusions(circuit, this.samples, summands),
      table: { selects, choice, converted, sumHolds, summands },
    };
  }

  private estimatesOf(row: Row): Estimates {
    const word = this.circuit.name(this.recurrence.estimateOf(row));
    return { position: row.position, values: this.samples.valuesOf(word) };
  }

  private gapBelow(position: number): number | undefined {
    for (let gap = 1; gap <= LONGEST_GAP; gap++) if (this.hasRow(position - gap)) return gap;
    return undefined;
  }

  private hasRow(position: number): boolean {
    const { trial, remainder } = this.presenceAt(position);
    return trial || remainder;
  }

  private presenceAt(position: number): Presence {
    const { graph } = this.recurrence;
    while (this.reference.position > Math.max(position, this.truth.lowest + MOST_DIGIT_BITS)) {
      this.reference = this.recurrence.restoring(this.reference);
      const trial = this.reference.unrestored!;
      this.presences.set(trial.position, {
        bit: this.isFound(graph.topBit(trial.remainder)),
        trial: this.isFound(trial.remainder),
        remainder: this.isFound(this.reference.remainder),
      });
    }
    return this.presences.get(position) ?? { trial: false, remainder: false, bit: false };
  }

  /** Whether the design has enough of the word's bits. Those that an earlier word had too say nothing. */
  private isFound(word: Node): boolean {
    const { samples, seen } = this;
    const signatures = this.circuit.blaster.word(word).map((bit) => samples.signatures.of(bit));
    const fresh = signatures.filter(
      (signature) =>
        isDistinctive(signature) && seen.size < seen.add(hashSignature(signature, 0, signature.length)).size,
    );
    const found = fresh.filter((signature) => samples.find(signature).length > 0);
    return found.length > SHARE_FOUND * fresh.length;
  }
}
