// Inputs that meet the assumption and keep every row of a recurrence busy, 32 to a machine word.
import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/math/random.js';
import type { Gate } from '../../netlist/netlist.js';
import { biasedWord } from '../../netlist/signatures.js';
import { NetlistSolver } from '../../sat/netlist-solver.js';
import { simulate, type Circuit, type Pattern } from '../circuit.js';

/** The top rows act only for a short divisor and a long dividend. In tenths of the patterns. */
const SHORT = { divisor: 8, other: 2 };
/** In tenths of the patterns. A run lets a carry travel far, and makes the most negative number. */
const RUNS = 3;
/** Every eighth word is mostly ones or mostly zeros, which makes long carries. */
const BIASES = [0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, -2];
/** Fresh draws for one word. After them, an assumption that one pattern in 40 meets has filled half of the lanes. */
const DRAWS = 32;
/** Random steps from a pattern that meets the assumption. Each changes an eighth of some input's bits. */
const STEPS = 64;
/** In conflicts. An assumption is seldom hard to meet. */
const SOLVING = 20_000;

interface Field {
  bits: Gate[];
  short: number;
}

export class Patterns {
  readonly inputs: Gate[];
  private readonly fields: Field[];
  /** The gates of the assumption. */
  private readonly gates: Gate[];
  private readonly values: Int32Array;
  private readonly seeds: Pattern[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly budget: Budget,
    private readonly random = new Random(),
  ) {
    const { netlist, blaster } = circuit;
    const inDivisor = new Set(netlist.cone(circuit.divisor));
    const words = [...blaster.inputs.values()].map((word) => word.map((bit) => bit >> 1));
    this.inputs = words.flat();
    this.fields = words.flatMap((bits) => [
      { bits: bits.filter((bit) => inDivisor.has(bit)), short: SHORT.divisor },
      { bits: bits.filter((bit) => !inDivisor.has(bit)), short: SHORT.other },
    ]);
    this.fields = this.fields.filter(({ bits }) => bits.length > 0);
    this.gates = netlist.cone([circuit.assumed]);
    this.values = new Int32Array(netlist.size);
  }

  /** For each input, a word of patterns. They are like `wanted`, which is the first. Undefined if none is found that meets the assumption. */
  next(index: number, wanted?: Pattern): Int32Array | undefined {
    const kept = new Int32Array(this.inputs.length);
    let isMet = 0;
    for (let draw = 0; draw < DRAWS && isMet !== -1; draw++) {
      for (const field of this.fields) this.draw(field, BIASES[index % BIASES.length]);
      isMet |= this.keep(kept, ~isMet);
    }
    if (isMet !== 0) this.seeds.push(this.patternAt(kept.slice(), 31 - Math.clz32(isMet)));
    if (this.seeds.length === 0 && !this.solve()) return undefined;
    if (isMet !== -1) this.randomWalk(kept, ~isMet);
    if (wanted !== undefined) this.vary(kept, wanted);
    return kept;
  }

  private draw({ bits, short }: Field, bias: number): void {
    drawnValues(this.random, bits.length, short, bias).forEach((word, i) => (this.values[bits[i]] = word));
  }

  /** Patterns that share some fields with this one. A rare value of one operand then meets many of the other. */
  private vary(kept: Int32Array, pattern: Pattern): void {
    const { random, values } = this;
    for (const field of this.fields) {
      this.draw(field, 0);
      const shared = random.word() | 1;
      for (const bit of field.bits) values[bit] = (values[bit] & ~shared) | (pattern(bit) ? shared : 0);
    }
    this.keep(kept, -1);
  }

  /** Fills lanes with earlier patterns, and changes those at random for as long as they meet the assumption. */
  private randomWalk(kept: Int32Array, lanes: number): void {
    const { random, values, inputs } = this;
    for (let lane = 0; lane < 32; lane++) if ((lanes >> lane) & 1) this.place(kept, lane, random.pick(this.seeds));
    for (let step = 0; step < STEPS; step++) {
      inputs.forEach((input, i) => (values[input] = kept[i]));
      const { bits } = random.pick(this.fields);
      const from = step % 2 === 0 ? 0 : random.below(bits.length);
      for (const bit of bits.slice(from, from + 1 + random.below(bits.length))) values[bit] ^= biasedWord(random, -1);
      this.keep(kept, lanes);
    }
  }

  /** Copies those of these lanes that meet the assumption, and returns them. */
  private keep(kept: Int32Array, lanes: number): number {
    const { values } = this;
    const { netlist, assumed } = this.circuit;
    this.budget.spend(1 + (this.gates.length >> 3));
    simulate(netlist, this.gates, values);
    const taken = lanes & (values[assumed >> 1] ^ -(assumed & 1));
    this.inputs.forEach((input, i) => (kept[i] = (kept[i] & ~taken) | (values[input] & taken)));
    return taken;
  }

  private solve(): boolean {
    const solver = new NetlistSolver(this.circuit.netlist, this.budget);
    if (solver.solve([this.circuit.assumed], SOLVING) !== 'sat') return false;
    this.seeds.push(this.circuit.patternOf(solver));
    return true;
  }

  private patternAt(words: Int32Array, lane: number): Pattern {
    const ones = new Set(this.inputs.filter((_, i) => (words[i] >> lane) & 1));
    return (input) => ones.has(input);
  }

  private place(words: Int32Array, lane: number, pattern: Pattern): void {
    this.inputs.forEach((input, i) => (words[i] = (words[i] & ~(1 << lane)) | (Number(pattern(input)) << lane)));
  }
}

/**
 * For each bit, its value in 32 numbers. `short` tenths of them are extended with zeros, or now and then with ones.
 * Some have a run of equal bits.
 */
export function drawnValues(random: Random, width: number, short: number, bias: number): Int32Array {
  // For each bit, the lanes in which it is the highest of the value, and those in which a run begins or ends at it.
  const [tops, edges] = [new Int32Array(width), new Int32Array(width)];
  for (let lane = 0; lane < 32; lane++) {
    const longest = random.below(2) === 0 ? width : 1 + random.below(width);
    const length = random.below(10) < short ? random.below(longest) : width;
    if (length < width) tops[length] |= 1 << lane;
    if (random.below(10) >= RUNS || length < 2) continue;
    edges[random.below(2) === 0 ? length - 2 : random.below(length - 1)] ^= 1 << lane;
    if (random.below(2) === 0) edges[random.below(length - 1)] ^= 1 << lane;
  }
  const values = new Int32Array(width);
  const [fill, runValue] = [biasedWord(random, -1), biasedWord(random, -1)];
  let [above, inRun] = [tops.reduce((all, top) => all | top, 0), 0];
  for (let i = width - 1; i >= 0; i--) {
    inRun ^= edges[i];
    const inside = (inRun & runValue) | (~inRun & biasedWord(random, bias));
    values[i] = (above & (fill ^ tops[i])) | (~above & inside);
    above &= ~tops[i];
  }
  return values;
}
