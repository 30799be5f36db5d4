import { withRoom } from '../../base/collections.js';
import type { Random } from '../../base/math/random.js';
import type { Gate, Literal, Netlist } from './netlist.js';

/** A signal's values on all patterns, 32 to a word. */
export type Signature = Int32Array;

/** The values of every gate on a set of patterns. Gates that are added later are simulated when first read. */
export class Signatures {
  private values = new Int32Array(0);
  private simulated = 1;

  /** The netlist has all its inputs already, and `setWord` gives them their values. */
  constructor(
    private readonly netlist: Netlist,
    readonly words: number,
  ) {}

  /** Replaces 32 of the patterns. */
  setWord(index: number, inputs: Iterable<[Gate, number]>): void {
    this.values = withRoom(this.values, (this.netlist.size + (this.netlist.size >> 3)) * this.words);
    for (const [input, word] of inputs) this.values[input * this.words + index] = word;
    this.simulated = 1;
  }

  /** The words of gate g start at g·words. */
  table(): Int32Array {
    const { netlist, words } = this;
    const values = (this.values = withRoom(this.values, netlist.size * words));
    for (let gate = this.simulated; gate < netlist.size; gate++) {
      const at = gate * words;
      const a = (netlist.first[gate] >> 1) * words;
      const b = (netlist.second[gate] >> 1) * words;
      if (netlist.isXor(gate)) {
        for (let k = 0; k < words; k++) values[at + k] = values[a + k] ^ values[b + k];
      } else if (netlist.isAnd(gate)) {
        const invertA = -(netlist.first[gate] & 1);
        const invertB = -(netlist.second[gate] & 1);
        for (let k = 0; k < words; k++) values[at + k] = (values[a + k] ^ invertA) & (values[b + k] ^ invertB);
      }
    }
    this.simulated = netlist.size;
    return values;
  }

  of(literal: Literal): Signature {
    const at = (literal >> 1) * this.words;
    const signature = this.table().slice(at, at + this.words);
    if (literal & 1) for (let k = 0; k < signature.length; k++) signature[k] = ~signature[k];
    return signature;
  }

  value(literal: Literal, pattern: number): boolean {
    return (((this.table()[(literal >> 1) * this.words + (pattern >> 5)] >> pattern) ^ literal) & 1) === 1;
  }

  /** A pattern on which the literal is true. */
  patternFor(literal: Literal): number | undefined {
    const signature = this.of(literal);
    const index = signature.findIndex((word) => word !== 0);
    return index < 0 ? undefined : 32 * index + 31 - Math.clz32(signature[index]);
  }
}

/** Mostly ones for a positive bias, mostly zeros for a negative one. */
export function biasedWord(random: Random, bias: number): number {
  let word = random.word();
  for (let i = 0; i < Math.abs(bias); i++) word = bias > 0 ? word | random.word() : word & random.word();
  return word;
}

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A signal that is nearly constant has many accidental twins. */
export function isLively(signature: Signature): boolean {
  return signature.filter((word) => word !== 0 && word !== -1).length > signature.length / 2;
}

/** Equal for a signature and its inverse, and linear: the hash of a ⊕ b is the xor of their hashes. */
export function hashSignature(values: Int32Array, at: number, words: number): number {
  const invert = -(values[at] & 1);
  let hash = 0;
  for (let k = 0; k < words; k++) {
    hash ^= hash << 13;
    hash ^= hash >>> 17;
    hash ^= (hash << 5) ^ values[at + k] ^ invert;
  }
  return hash;
}

/** Finds gates by their signature, up to inversion. */
export class SignatureIndex {
  private readonly heads: Int32Array;
  private next = new Int32Array(0);
  private hashes = new Int32Array(0);

  constructor(
    private readonly signatures: Signatures,
    readonly gates: Gate[],
  ) {
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * gates.length + 64)));
    const table = signatures.table();
    for (let i = gates.length - 1; i >= 0; i--) this.link(table, gates[i]);
  }

  hashOf(gate: Gate): number {
    return this.hashes[gate];
  }

  /** A cheap test that can err only toward true. */
  mayHave(hash: number): boolean {
    let gate = this.heads[hash & (this.heads.length - 1)];
    while (gate !== 0 && this.hashes[gate] !== hash) gate = this.next[gate];
    return gate !== 0;
  }

  /** The literals with exactly this signature, oldest first. */
  find(signature: Signature, most = 64): Literal[] {
    const { words } = this.signatures;
    const table = this.signatures.table();
    const hash = hashSignature(signature, 0, words);
    const found: Literal[] = [];
    for (
      let gate = this.heads[hash & (this.heads.length - 1)];
      gate !== 0 && found.length < most;
      gate = this.next[gate]
    ) {
      if (this.hashes[gate] !== hash) continue;
      const invert = -((table[gate * words] ^ signature[0]) & 1);
      let k = 0;
      while (k < words && (table[gate * words + k] ^ invert) === signature[k]) k++;
      if (k === words) found.push(2 * gate - invert);
    }
    return found;
  }

  private link(table: Int32Array, gate: Gate): void {
    this.next = withRoom(this.next, gate + 1);
    this.hashes = withRoom(this.hashes, gate + 1);
    const hash = (this.hashes[gate] = hashSignature(table, gate * this.signatures.words, this.signatures.words));
    this.next[gate] = this.heads[hash & (this.heads.length - 1)];
    this.heads[hash & (this.heads.length - 1)] = gate;
  }
}
