import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/math/random.js';
import type { Word } from '../../netlist/arithmetic.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';
import { SignatureIndex, Signatures, type Signature } from '../../netlist/signatures.js';
import { LANES, transpose } from '../../simulation/batch.js';
import type { Circuit, Pattern } from '../circuit.js';
import { drawnValues, Patterns } from './patterns.js';

/** A signal that takes its rarer value less often than this has too many accidental twins. */
const FEWEST_CHANGES = 4;

/** The values of a circuit's gates on inputs that meet the assumption. */
export class Samples {
  readonly lanes: number;
  readonly signatures: Signatures;
  private index?: SignatureIndex;

  /** `given` holds every input, and may hold gates, which are then taken for inputs. */
  private constructor(
    private readonly circuit: Circuit,
    words: number,
    private readonly given: ReadonlyMap<Gate, Signature>,
  ) {
    const { netlist } = circuit;
    const isGiven = new Uint8Array(netlist.size);
    for (const gate of given.keys()) isGiven[gate] = 1;
    const cut = Object.assign(Object.create(netlist) as Netlist, {
      isAnd: (gate: Gate) => isGiven[gate] !== 1 && netlist.isAnd(gate),
      isXor: (gate: Gate) => isGiven[gate] !== 1 && netlist.isXor(gate),
    });
    this.lanes = LANES * words;
    this.signatures = new Signatures(cut, words);
    for (let k = 0; k < words; k++)
      this.signatures.setWord(
        k,
        [...given].map(([gate, signature]): [Gate, number] => [gate, signature[k]]),
      );
  }

  /** Undefined if no input is found that meets the assumption. Each of `wanted` adds a word of inputs like it. */
  static of(circuit: Circuit, words: number, wanted: readonly Pattern[], budget: Budget): Samples | undefined {
    const patterns = new Patterns(circuit, budget);
    const signatures = patterns.inputs.map(() => new Int32Array(words + wanted.length));
    for (let k = 0; k < words + wanted.length; k++) {
      const values = patterns.next(k, wanted[k]);
      if (values === undefined) return undefined;
      values.forEach((word, i) => (signatures[i][k] = word));
    }
    return new Samples(
      circuit,
      words + wanted.length,
      new Map(patterns.inputs.map((input, i) => [input, signatures[i]])),
    );
  }

  /** The same with some gates set to other values. No input need give those: they show what the logic after them does. */
  with(changes: ReadonlyMap<Gate, Signature>): Samples {
    return new Samples(this.circuit, this.signatures.words, new Map([...this.given, ...changes]));
  }

  /**
   * Operands that were shifted alike are related: the first rows act only on a divisor that is nearly all zeros. The
   * lemmas are about any operands, and so must the samples be.
   */
  withUnrelatedOperands(): Samples {
    const random = new Random();
    const changes = new Map<Gate, Signature>();
    for (const word of [this.circuit.dividend, this.circuit.divisor]) {
      const varying = word.filter((bit) => constantOf(this.signatures.of(bit)) === undefined);
      const drawn = Array.from({ length: this.signatures.words }, () => drawnValues(random, varying.length, 0, 0));
      varying.forEach((bit, i) => {
        for (const twin of [bit, ...this.find(this.signatures.of(bit)).slice(0, 1)])
          changes.set(
            twin >> 1,
            Int32Array.from(drawn, (values) => values[i] ^ -(twin & 1)),
          );
      });
    }
    return this.with(changes);
  }

  /** The named literals of the side that have this signature, oldest first. */
  find(signature: Signature): Literal[] {
    const { circuit } = this;
    this.index ??= new SignatureIndex(
      this.signatures,
      circuit.gates.filter((gate) => circuit.isNamed(gate)),
    );
    return this.index.find(signature, Infinity);
  }

  /** A word's unsigned value in each lane. */
  valuesOf(word: Word): bigint[] {
    const values = new Array<bigint>(this.lanes).fill(0n);
    for (let low = 0; low < word.length; low += 32) {
      const chunks = new Uint32Array(this.lanes);
      word.slice(low, low + 32).forEach((bit, i) => {
        const signature = this.signatures.of(bit);
        for (let lane = 0; lane < this.lanes; lane++) chunks[lane] |= ((signature[lane >> 5] >> lane) & 1) << i;
      });
      chunks.forEach((chunk, lane) => (values[lane] |= BigInt(chunk) << BigInt(low)));
    }
    return values;
  }

  /** The signature of each bit of a value in two's complement. */
  bitsOf(values: readonly bigint[], width: number): Signature[] {
    const bits = Array.from({ length: width }, () => new Int32Array(this.signatures.words));
    for (let k = 0; k < this.signatures.words; k++)
      transpose(values.slice(LANES * k, LANES * (k + 1)), width).forEach((word, i) => (bits[i][k] = word));
    return bits;
  }

  signatureOf(isSet: (lane: number) => boolean): Signature {
    const signature = new Int32Array(this.signatures.words);
    for (let lane = 0; lane < this.lanes; lane++) if (isSet(lane)) signature[lane >> 5] |= 1 << lane;
    return signature;
  }
}

/** 0 or 1 for a signature that never changes. */
export function constantOf(signature: Signature): 0 | 1 | undefined {
  if (signature.every((word) => word === 0)) return 0;
  return signature.every((word) => word === -1) ? 1 : undefined;
}

/** The first lane that differs from lane 0, or −1. */
export function firstChange(signature: Signature): number {
  const first = -(signature[0] & 1);
  const k = signature.findIndex((word) => word !== first);
  const changes = signature[k] ^ first;
  return k < 0 ? -1 : LANES * k + 31 - Math.clz32(changes & -changes);
}

export function isDistinctive(signature: Signature): boolean {
  const hasEnough = (invert: number): boolean => {
    let count = 0;
    for (let k = 0; k < signature.length && count < FEWEST_CHANGES; k++)
      for (let rest = signature[k] ^ invert; rest !== 0; rest &= rest - 1) count++;
    return count >= FEWEST_CHANGES;
  };
  return hasEnough(0) && hasEnough(-1);
}
