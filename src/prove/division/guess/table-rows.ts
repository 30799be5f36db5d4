// Finds the rows whose digits come from a table, as in SRT division, where no signal is a bit of the true remainder.
//
// A digit reaches every column of its row, so its signals, the selects, have a large fan-out. Samples with the same
// selects have the same digit, and the true result tells which. That gives W, and W gives the weights of the row's gates.
import { Random } from '../../../base/math/random.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import { fanOuts, type Circuit } from '../circuit.js';
import type { Resumable } from '../resumable.js';
import { DigitClasses } from './digit-classes.js';
import { constantOf, firstChange, isDistinctive, type Samples } from './samples.js';
import type { Estimates, TrueValues } from './true-values.js';
import { WeightFinder, type WeightedSum } from './weights.js';

export interface TableRow {
  bits: number;
  selects: Gate[];
  /** Bit i of `values` is the value of select i. */
  cases: { values: number; digit: bigint }[];
  /** The gates that the selects seem to decide. Bit i is a gate's value in case i. */
  followers: Map<Gate, bigint>;
  /** The whole of W. */
  sum: WeightedSum;
}

/** Radix 16, and two more bits for a first row, whose position is not known. */
export const MOST_DIGIT_BITS = 6;
/** A select is read in most columns. A bit of a carry-save remainder is read up to five times. */
const SELECT = { share: 0.6, least: 6 };
/** Gates of a large fan-out between two rows: the selects, and the bits that the table reads. */
const MOST_TRIED = 48;
/** A table may read so many bits above those that W needs. */
const SIGN_BITS = 3;

/** How far the search has come. */
interface Cursor extends Estimates {
  /** The gates of a large fan-out that no row has used, nearest to the inputs first. */
  pending: readonly Gate[];
}

/** One way to read the next row. */
interface RowGuess extends TableRow {
  after: Cursor;
  candidates: Literal[];
  /** The bits that W needs beside its sign. */
  magnitude: number;
}

export class TableRowFinder {
  private readonly fanOut: Int32Array;
  private readonly least: number;
  /** Marks the bits of the dividend and the gates that depend on them. */
  private readonly isData: Uint8Array;
  /** The gates that vary, each with the first lane in which it does. */
  private readonly varying = new Map<Gate, number>();

  constructor(
    private readonly circuit: Circuit,
    private readonly samples: Samples,
    private readonly truth: TrueValues,
  ) {
    this.fanOut = fanOuts(circuit.netlist, circuit.gates);
    this.least = Math.max(SELECT.least, SELECT.share * circuit.divisor.filter((bit) => this.varies(bit)).length);
    const signatures = circuit.dividend.map((bit) => samples.signatures.of(bit)).filter(isDistinctive);
    const dividend = signatures.flatMap((signature) => samples.find(signature)).map((bit) => bit >> 1);
    this.isData = circuit.readersOf(dividend);
    for (const gate of dividend) this.isData[gate] = 1;
    for (const gate of circuit.gates) {
      const lane = firstChange(samples.signatures.of(2 * gate));
      if (lane >= 0) this.varying.set(gate, lane);
    }
  }

  *rowsAfter(estimates: Estimates): Resumable<TableRow[]> {
    const { circuit } = this;
    const { level } = circuit.netlist;
    const isSelect = (gate: Gate): boolean =>
      this.fanOut[gate] >= this.least && this.isData[gate] === 1 && circuit.isNamed(gate) && this.varies(2 * gate);
    const pending = circuit.gates.filter(isSelect).sort((a, b) => level[a] - level[b]);
    const rows = yield* this.chain({ ...estimates, pending });
    yield* this.weighForAnyDigits(estimates, rows);
    return rows;
  }

  /** The first rows have so few digits that wrong ones can fit too. A guess counts if another row follows it. */
  private *chain(before: Cursor): Resumable<RowGuess[]> {
    let last: RowGuess | undefined;
    for (const rowGuess of this.rowGuesses(before)) {
      yield;
      const rest = rowGuess === undefined ? [] : yield* this.chain(rowGuess.after);
      if (rest.length > 0) return [rowGuess!, ...rest];
      last ??= rowGuess;
    }
    return last === undefined ? [] : [last];
  }

  /**
   * Takes one pending gate after another for a select, and gives undefined for each so that the caller can pause. More
   * selects may give a better guess, so one waits until the next pending gate reads its row.
   */
  private *rowGuesses(before: Cursor): Iterable<RowGuess | undefined> {
    const { pending } = before;
    const wasUnknown = this.circuit.readersOf(pending);
    const waiting: RowGuess[] = [];
    for (let count = 1; count <= Math.min(MOST_TRIED, pending.length); count++) {
      const summands = [...(waiting[0]?.sum.weights.keys() ?? [])].map((literal) => literal >> 1);
      const own = summands.filter((gate) => wasUnknown[gate] === 1 && this.fanOut[gate] < this.least);
      if (own.length > 0 && this.circuit.readersOf(own)[pending[count - 1]] === 1) yield* waiting.splice(0);
      yield undefined;
      waiting.unshift(...this.rowGuessesWith(before, count, wasUnknown));
    }
    yield* waiting;
  }

  private rowGuessesWith(before: Cursor, count: number, wasUnknown: Uint8Array): RowGuess[] {
    const { circuit, samples, truth } = this;
    const later = before.pending.slice(count);
    const selects = this.outermost(before.pending.slice(0, count), later);
    const classes = DigitClasses.of(samples, selects);
    const most = Math.min(MOST_DIGIT_BITS, before.position - truth.lowest);
    const guesses = classes?.digitsFor(truth.ahead(before, most), most) ?? [];
    if (classes === undefined || guesses.length === 0) return [];

    const followers = classes.followersAmong(this.varying);
    const candidates = this.candidates(selects, followers, wasUnknown, circuit.readersOf(later));
    const finder = new WeightFinder(samples, candidates);
    const pending = later.filter((gate) => !followers.has(gate));
    return guesses.flatMap(({ bits, digits }) => {
      const after = { ...appended(before, bits, (lane) => digits[classes.ofLane[lane]]), pending };
      const { remainders, magnitude } = truth.remaindersOf(after);
      const sum = finder.sumFor(samples.bitsOf(remainders, magnitude));
      const isNew = [...sum.weights.keys()].some((literal) => wasUnknown[literal >> 1] === 1);
      if (!isNew || sum.width - sum.shift < magnitude) return [];
      const cases = classes.keys.map((values, i) => ({ values, digit: digits[i] }));
      return [{ bits, selects, cases, followers, sum, after, candidates, magnitude }];
    });
  }

  /**
   * The lemmas leave the earlier digits free, and a sum may fit only the digits that the table chooses. So the weights
   * are found once more, with every digit drawn at random.
   */
  private *weighForAnyDigits(start: Estimates, rows: RowGuess[]): Resumable<void> {
    const { circuit, truth } = this;
    const random = new Random();
    const drawn = rows.map(({ cases }) => start.values.map(() => random.below(cases.length)));
    const given = new Map<Gate, Signature>();
    rows.forEach(({ selects, followers }, i) => {
      const isDownstream = circuit.readersOf(selects);
      for (const [gate, values] of followers) {
        if (isDownstream[gate] === 1 && !selects.includes(gate)) continue;
        const isSet = [...values.toString(2)].reverse().map((digit) => digit === '1');
        given.set(
          gate,
          this.samples.signatureOf((lane) => isSet[drawn[i][lane]]),
        );
      }
    });
    const samples = this.samples.with(given);
    let estimates = start;
    for (const [i, row] of rows.entries()) {
      yield;
      estimates = appended(estimates, row.bits, (lane) => row.cases[drawn[i][lane]].digit);
      const sumOn = (some: Samples, quotients: Estimates): WeightedSum => {
        const bits = some.bitsOf(truth.remaindersOf(quotients).remainders, row.magnitude + SIGN_BITS);
        return new WeightFinder(some, row.candidates).sumFor(bits);
      };
      const sum = sumOn(samples, estimates);
      // Synthesis may have wired a row to the inside of its table, so that it works only with the table's own digit.
      row.sum = sum.width - sum.shift >= row.magnitude ? sum : sumOn(this.samples, row.after);
    }
  }

  /**
   * The digit's own signals, then the gates that its selects have brought within reach, then older ones that are still
   * read. Shallow gates go first, since the next row's first gates and its table are made of the remainder's bits.
   */
  private candidates(
    selects: readonly Gate[],
    followers: ReadonlyMap<Gate, bigint>,
    wasUnknown: Uint8Array,
    isUnknown: Uint8Array,
  ): Literal[] {
    const { circuit } = this;
    const { netlist } = circuit;
    const [isReadLater, isAdded] = [new Uint8Array(netlist.size), new Uint8Array(netlist.size)];
    for (const gate of circuit.gates.filter((each) => netlist.isGate(each))) {
      const [a, b] = [netlist.first[gate] >> 1, netlist.second[gate] >> 1];
      if (isUnknown[gate] === 1) isReadLater[a] = isReadLater[b] = 1;
      if (netlist.isXor(gate)) isAdded[a] = isAdded[b] = 1;
    }
    const known = circuit.gates.filter(
      (gate) => isUnknown[gate] === 0 && this.isData[gate] === 1 && circuit.isNamed(gate) && this.varying.has(gate),
    );
    const isInCell = (gate: Gate): number => Number(this.fanOut[gate] === 1 && isReadLater[gate] + isAdded[gate] === 0);
    const fresh = known.filter((gate) => wasUnknown[gate] === 1);
    fresh.sort((a, b) => isInCell(a) - isInCell(b) || netlist.level[a] - netlist.level[b]);
    const older = known.filter((gate) => wasUnknown[gate] === 0 && isReadLater[gate] === 1);
    // Inside a long table a gate may follow the digit on all but a rare entry, so the selects' own logic goes first.
    const readsSelect = circuit.readersOf(selects);
    const digit = known.filter((gate) => followers.has(gate));
    const outside = digit.filter((gate) => readsSelect[gate] === 1 || selects.includes(gate));
    return [...new Set([...outside, ...digit.toReversed(), ...fresh, ...older])].map((gate) => 2 * gate);
  }

  /** Those that lead to later selects, and are read often outside each other's logic. The bits that a table reads are not. */
  private outermost(gates: readonly Gate[], later: readonly Gate[]): Gate[] {
    const { netlist } = this.circuit;
    const coneOf = (roots: readonly Gate[]): Gate[] => netlist.cone(roots.map((gate) => 2 * gate));
    const inside = fanOuts(netlist, coneOf(gates));
    const leadsOn = new Uint8Array(netlist.size);
    for (const gate of coneOf(later.slice(0, MOST_TRIED))) leadsOn[gate] = 1;
    return gates.filter((gate) => this.fanOut[gate] - inside[gate] >= this.least && leadsOn[gate] === 1);
  }

  private varies(literal: Literal): boolean {
    return constantOf(this.samples.signatures.of(literal)) === undefined;
  }
}

function appended({ position, values }: Estimates, bits: number, digitOf: (lane: number) => bigint): Estimates {
  return { position: position - bits, values: values.map((q, lane) => (q << BigInt(bits)) + digitOf(lane)) };
}
