// A guess that fails for a free remainder is a bug only if some input reaches that remainder. Any Q gives a dividend
// that leaves it, Q·D + W. The carry-save form that the design then holds is left to chance, so many Q are tried.
import type { Budget } from '../../base/budget.js';
import { bitLength, trailingZeros } from '../../base/math/bits.js';
import { Random } from '../../base/math/random.js';
import type { Word } from '../netlist/arithmetic.js';
import type { Gate, Literal } from '../netlist/netlist.js';
import { LANES, transpose } from '../simulation/batch.js';
import { simulate, type Circuit, type Pattern } from './circuit.js';
import { Patterns } from './guess/patterns.js';
import { resultOf } from './guess/true-values.js';
import type { Plan } from './proof/plan.js';
import type { FailingState } from './proof/row-lemma.js';

/** Words of inputs that share the bits which are not steered, such as the exponents and the signs. */
const WORDS_A_BASE = 8;
/** The search is steered, so it needs to try only one input in so many. */
const ONE_IN = 8;
/** A table reads fewer bits of a remainder than this. */
const PRECISION = 12n;

/** How an operand follows the inputs, near one pattern. */
interface Wiring {
  value: bigint;
  /** The bits that can be set at will, and for each the input that inverts it. */
  free: bigint;
  inputs: Map<number, Gate>;
}

export class StateSearch {
  private readonly random = new Random();
  private readonly operandGates: Gate[];
  private readonly gates: Gate[];
  private readonly values: Int32Array;
  /** A table is the same in every row. Any other fault is sought where it was seen. */
  private readonly positions: number[];
  private readonly violation: Literal;
  private bases = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly plan: Plan,
    private readonly state: FailingState,
  ) {
    const { netlist, dividend, divisor, assumed } = circuit;
    const { steps } = plan;
    const tables = steps[state.step].table === undefined ? [] : steps.filter(({ table }) => table !== undefined);
    this.positions = [steps[state.base], ...tables.slice(0, -1)].map(({ row }) => row.position);
    const claims = tables.flatMap(({ row }) => [row.isExact, row.isBounded].map((bit) => circuit.literalOf(bit)));
    this.violation = netlist.and(assumed, claims.reduce((all, claim) => netlist.and(all, claim), state.claim) ^ 1);
    this.operandGates = netlist.cone([...dividend, ...divisor, assumed]);
    this.gates = netlist.cone([this.violation]);
    this.values = new Int32Array(netlist.size);
  }

  /** A narrow design has so few inputs that more rounds would mostly repeat them. */
  get mostRounds(): number {
    const inputBits = [...this.circuit.blaster.inputs.values()].flat().length;
    return 2 ** inputBits / (ONE_IN * WORDS_A_BASE * LANES);
  }

  /** Tries one round of inputs, and gives one on which the guess fails. */
  search(budget: Budget): Pattern | undefined {
    const { circuit, values } = this;
    const patterns = new Patterns(circuit, budget, this.random);
    const drawn = patterns.next(0);
    if (drawn === undefined) return undefined;
    const base = new Map(patterns.inputs.map((input, i) => [input, -(drawn[i] & 1)]));
    const [a, d] = this.wirings(base);
    const isFirst = this.bases++ === 0;
    for (let k = 0; k < WORDS_A_BASE; k++) {
      budget.spend(this.gates.length);
      const pairs = Array.from({ length: LANES }, (_, lane) =>
        this.operandsNear(a, d, lane < 4 || (isFirst && k === 0)),
      );
      for (const [input, word] of base) values[input] = word;
      [a, d].forEach((wiring, i) => {
        const changes = transpose(
          pairs.map((pair) => pair[i] ^ wiring.value),
          bitLength(wiring.free),
        );
        for (const [bit, input] of wiring.inputs) values[input] ^= changes[bit];
      });
      simulate(circuit.netlist, this.gates, values);
      const hits = values[this.violation >> 1] ^ -(this.violation & 1);
      if (hits === 0) continue;
      const ones = new Set(patterns.inputs.filter((input) => values[input] & hits & -hits));
      return (input) => ones.has(input);
    }
    return undefined;
  }

  /** A dividend and a divisor that leave the failing state's remainder, or one near it in some row. */
  private operandsNear(a: Wiring, d: Wiring, isExact: boolean): [bigint, bigint] {
    const { random, state } = this;
    const { degree } = this.plan.recurrence;
    const within = ({ value, free }: Wiring, wanted: bigint): bigint => (value & ~free) | (wanted & free);
    const near = (value: bigint, bits: number): bigint =>
      isExact ? value : value + random.bits(random.below(Math.max(1, bits - 2))) * (random.below(2) === 0 ? 1n : -1n);
    const position = isExact ? this.positions[0] : random.pick(this.positions);
    const [above, below] = [position, -position].map((places) => BigInt(degree * Math.max(0, places)));
    const moved = state.remainder << BigInt(Math.max(0, position) - Math.max(0, this.positions[0]));
    const remainder = near(degree === 1 ? moved : state.remainder, bitLength(moved < 0n ? -moved : moved));
    const divisor = within(d, near(state.divisor, bitLength(state.divisor)));
    const anyDividend = within(
      a,
      random.bits(random.below(2) === 0 ? bitLength(a.free) : random.below(bitLength(a.free) + 1)),
    );
    if (degree === 2) {
      const root = isExact
        ? state.result + BigInt(state.remainder < 0n)
        : resultOf((anyDividend << below) >> above, undefined);
      return [within(a, (((root * root) << above) + remainder) >> below), divisor];
    }
    const step = divisor << above;
    const zeros = BigInt(a.free === 0n ? 0 : trailingZeros(a.free)) + below;
    const quotient = aligned(resultOf(anyDividend << below, step), remainder, step, zeros, isExact);
    return [within(a, (quotient * step + remainder) >> below), divisor];
  }

  /** An input steers a bit of an operand if it changes that bit and no other. */
  private wirings(base: ReadonlyMap<Gate, number>): Wiring[] {
    const { circuit, values } = this;
    const operands = [circuit.dividend, circuit.divisor];
    const read = (literal: Literal): number => values[literal >> 1] ^ -(literal & 1);
    const valueOf = (word: Word): bigint => word.reduceRight((high, bit) => 2n * high + BigInt(read(bit) & 1), 0n);
    const inputs = [...base.keys()];
    const wirings = operands.map((): Wiring => ({ value: 0n, free: 0n, inputs: new Map() }));
    // Lane 0 keeps the pattern, and each other lane inverts one input.
    for (let first = 0; first < inputs.length; first += LANES - 1) {
      const inverted = inputs.slice(first, first + LANES - 1);
      for (const [input, word] of base) values[input] = word;
      inverted.forEach((input, i) => (values[input] ^= 2 << i));
      simulate(circuit.netlist, this.operandGates, values);
      const changes = operands.map((word) => word.map((bit) => read(bit) ^ -(read(bit) & 1)));
      let [once, twice] = [0, 0];
      for (const change of changes.flat()) [once, twice] = [once | change, twice | (once & change)];
      wirings.forEach((wiring, i) => {
        wiring.value = valueOf(operands[i]);
        changes[i].forEach((change, bit) => {
          if ((change & ~twice) === 0) return;
          wiring.inputs.set(bit, inverted[30 - Math.clz32(change & ~twice)]);
          wiring.free |= 1n << BigInt(bit);
        });
      });
    }
    return wirings;
  }
}

/**
 * Changes the low bits of q so that q·step + rest is a multiple of 2^zeros, as far as the step's own zeros allow.
 * Unless it has to be exact, the bits of the rest that lie far below the step do not count.
 */
function aligned(q: bigint, rest: bigint, step: bigint, zeros: bigint, isExact: boolean): bigint {
  if (step === 0n || (!isExact && step >> (zeros + PRECISION) > 0n)) return q;
  const shift = BigInt(trailingZeros(step));
  let result = q;
  for (let bit = shift; bit < zeros; bit++)
    if ((((result * step + rest) >> bit) & 1n) === 1n) result ^= 1n << (bit - shift);
  return result;
}
