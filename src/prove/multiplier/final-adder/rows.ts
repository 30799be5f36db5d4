// Finds the inputs of a final adder without reading its structure, so that every kind of adder is the same case.
// If the carry into a column is known on all patterns, then so is the xor of that column's bits: sum ⊕ carry.
// That signature leads to the bits, and they give the next carry. A wrong choice finds nothing a column later.
import type { Word } from '../../netlist/arithmetic.js';
import { FALSE, TRUE, type Literal } from '../../netlist/netlist.js';
import { hashSignature, type Signature } from '../../netlist/signatures.js';
import type { Region } from '../region.js';
import { ColumnSignals } from './column-signals.js';
import { columnsFor, pairsFor, xorAmong } from './columns.js';

/** A column has a few right readings, each in two polarities. */
const BEAM = 12;
/** In levels: a path that costs so much more than the best has strayed. Half of it is more than neighbouring columns differ by. */
const IMPLAUSIBLE = 30;
/** The gates that searches for pairs may visit while another path goes on without one. Booth radix 16 misleads those. */
const IDLE_PROBES = 250_000;
/** Two levels of full adders. The diagrams of the proof double in width with each bit. */
const MOST_BITS = 7;
/** In levels, for each bit beyond two: the depth of the adder that it lies under. */
const COST_OF_BIT = 4;

export interface WantedSum {
  /** The signature of each bit, and the netlist's own literal for it if there is one. */
  sums: readonly Signature[];
  own: readonly (Literal | undefined)[];
  inputs: readonly Word[];
  /** Makes a bit that the netlist does not compute. */
  lowBit?: (column: number) => Literal | undefined;
  /** Bits of the rows may be missing. */
  isMapped: boolean;
}

/** A choice of bits for each column so far. */
interface Path {
  previous?: Path;
  bits: Word;
  /** The bits of the number that is carried into the next column. */
  carry: Signature[];
  /** No column so far has two bits, so the carry is certainly 0. */
  isPlain: boolean;
  level: number;
  /** The sum of the levels: lower for bits that are nearer the inputs. */
  cost: number;
}

/** For each column, a few literals whose weighted sum has the wanted signatures. This is a guess, to be proved. */
export function findRows(region: Region, wanted: WantedSum): Word[] | undefined {
  const search = new RowSearch(region, wanted);
  let paths: Path[] = [{ bits: [], carry: [region.signatures.of(FALSE)], isPlain: true, level: 0, cost: 0 }];
  for (const column of wanted.sums.keys()) {
    region.budget.spend(64);
    paths = bestOf(search.continuations(paths, column));
    if (paths.length === 0) return undefined;
  }
  const columns: Word[] = [];
  for (let path = paths[0]; path.previous !== undefined; path = path.previous) columns.push(path.bits);
  return columns.reverse();
}

/** One path for each carry. The one on which no adder has begun is the dearest, and the only one that can begin one later. */
function bestOf(paths: readonly Path[]): Path[] {
  const byCarry = new Map<string, Path>();
  for (const path of paths) {
    const hashes = path.carry.map((plane) => `${hashSignature(plane, 0, plane.length)},${plane[0] & 1}`);
    const key = `${hashes.join()},${path.isPlain}`;
    if (path.cost < (byCarry.get(key)?.cost ?? Infinity)) byCarry.set(key, path);
  }
  return [...byCarry.values()].sort((a, b) => a.cost - b.cost).filter(({ isPlain }, rank) => rank < BEAM || isPlain);
}

class RowSearch {
  private probes = 0;
  private signals?: ColumnSignals;

  constructor(
    private readonly region: Region,
    private readonly wanted: WantedSum,
  ) {}

  continuations(paths: readonly Path[], column: number): Path[] {
    const { region, wanted } = this;
    const own = wanted.own[column];
    const [best] = paths;
    const parities = paths.map((path) => this.parityAfter(path, column));
    const options = paths.map(({ carry, isPlain }, i) => columnsFor(region, parities[i], carry[0], isPlain));
    const isNear = (bits: Word): boolean =>
      bits.every((bit) => region.netlist.level[bit >> 1] <= best.level + IMPLAUSIBLE / 2);
    const isStuck = (slack: number): boolean =>
      paths.every(({ isPlain, cost }, i) => isPlain || cost > best.cost + slack || !options[i].some(isNear));

    // The xor itself may not exist: synthesis dropped it, or moved the carry inside it.
    const needsPairs = isStuck(IMPLAUSIBLE);
    for (let i = 0; i < 2 && options[i]?.length === 0 && (needsPairs || this.probes < IDLE_PROBES); i++) {
      options[i] = pairsFor(region, parities[i], own);
      this.probes += region.gates.length;
    }
    const found = paths.flatMap((path, i) => options[i].map((bits) => this.extended(path, bits)));
    if (wanted.isMapped && isStuck(0)) {
      const hopeful = paths.filter(({ isPlain }) => !isPlain || own === undefined).slice(0, BEAM / 2);
      found.push(...hopeful.flatMap((path) => this.byElimination(path, column)));
    }
    const plain = paths.findIndex(({ isPlain }) => isPlain);
    const made = options[plain]?.length === 0 ? wanted.lowBit?.(column) : undefined;
    if (made !== undefined) found.push(this.extended(paths[plain], [made]));

    return found;
  }

  /** Where a bit is missing, the column has the bits that it was made of. Their polarity shows in the next column. */
  private byElimination(path: Path, column: number): Path[] {
    const { region, wanted } = this;
    const parity = this.parityAfter(path, column);
    const below = path.bits.filter((bit) => bit > TRUE).map((bit) => bit >> 1);
    this.signals ??= new ColumnSignals(region, wanted.own, wanted.inputs);
    const near = this.signals.of(column, [...(path.previous?.bits ?? []), ...path.bits], parity);
    const gates = xorAmong(region, parity, [...below, ...near]);
    if (gates === undefined) return [];
    const bits = gates.filter((gate) => !below.includes(gate)).map((gate) => 2 * gate);
    // The top column has no carries, and its xor is often in no order.
    if (bits.length > MOST_BITS && column < wanted.sums.length - 1) return [];

    // x + 2x = −x mod 4: a bit of the column below that comes again was inverted.
    const previous = bits.length < gates.length ? this.withInverted(path, gates) : path;
    const rest = this.parityAfter(previous, column);
    if (bits.length < 2)
      return columnsFor(region, rest, previous.carry[0], false).map((word) => this.extended(previous, word));
    bits[0] ^= bits.reduce((value, bit) => value ^ Number(region.signatures.value(bit, 0)), rest[0] & 1);
    const words = bits.length === 2 ? [bits, bits.map((bit) => bit ^ 1)] : [bits];
    return words.map((word) => this.extended(previous, word));
  }

  /** The same xor, with the gates that are among its last bits inverted. */
  private withInverted({ previous, bits }: Path, gates: readonly number[]): Path {
    const inverted = bits.filter((bit) => bit > TRUE).map((bit) => bit ^ Number(gates.includes(bit >> 1)));
    const changes = bits.filter((bit) => bit === TRUE || gates.includes(bit >> 1)).length;
    return this.extended(previous!, changes % 2 === 1 ? [...inverted, TRUE] : inverted);
  }

  private parityAfter({ carry: [lowest] }: Path, column: number): Signature {
    return this.wanted.sums[column].map((word, k) => word ^ lowest[k]);
  }

  private extended(previous: Path, bits: Word): Path {
    const { netlist, signatures } = this.region;
    const total = previous.carry.map((plane) => plane.slice());
    for (const bit of bits) addBit(total, signatures.of(bit));
    // A column without gates is often an accident of the patterns, so it does not count as the deepest.
    const levels = bits.filter((bit) => bit > TRUE).map((bit) => netlist.level[bit >> 1]);
    const level = levels.length > 0 ? Math.max(...levels) : previous.level + 2;
    const extraBits = previous.isPlain ? 0 : Math.max(0, levels.length - 2);
    return {
      previous,
      bits,
      carry: total.length > 1 ? total.slice(1) : [signatures.of(FALSE)],
      isPlain: previous.isPlain && bits.length < 2,
      level,
      cost: previous.cost + level + COST_OF_BIT * extraBits,
    };
  }
}

/** Adds a bit to a number, on every pattern. The number gets another bit if it needs one. */
function addBit(planes: Signature[], bit: Signature): void {
  for (let k = 0; k < bit.length; k++) {
    for (let i = 0, carry = bit[k]; carry !== 0; i++) {
      const plane = (planes[i] ??= new Int32Array(bit.length));
      plane[k] ^= carry;
      carry &= ~plane[k];
    }
  }
}
