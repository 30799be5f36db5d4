import { withRoom } from '../../base/collections.js';
import { hash, nextSlot } from '../../base/math/hash.js';

/** A gate or an input. Its operands have smaller numbers. Gate 0 is the constant false. */
export type Gate = number;
/** Twice a gate, plus 1 if it is inverted. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

const NONE = -1;

/** A hash-consed graph of two-input and and xor gates. An and has its smaller literal first, an xor its larger. */
export class Netlist {
  size = 1;
  first = new Int32Array(1024).fill(NONE, 0, 1);
  second = new Int32Array(1024).fill(NONE, 0, 1);
  /** The longest path from an input. */
  level = new Int32Array(1024);
  private slots = new Int32Array(2048);

  isGate(gate: Gate): boolean {
    return this.first[gate] !== NONE;
  }

  isXor(gate: Gate): boolean {
    return this.first[gate] > this.second[gate];
  }

  isAnd(gate: Gate): boolean {
    return this.first[gate] < this.second[gate];
  }

  /** Makes room at once for this many more gates. */
  reserve(more: number): void {
    this.lengthen(this.size + more);
    if (2 * (this.size + more) > this.slots.length) this.rehash(this.size + more);
  }

  input(): Literal {
    return 2 * this.append(NONE, NONE, 0);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    if (a & b & 1 && this.isAnd(a >> 1) && this.isAnd(b >> 1)) {
      // ¬(x ∧ y) ∧ ¬(¬x ∧ ¬y) = x ⊕ y
      const [x, y] = [this.first[a >> 1], this.second[a >> 1]];
      if (this.first[b >> 1] === (x ^ 1) && this.second[b >> 1] === (y ^ 1)) return this.xor(x, y);
    }
    return 2 * this.intern(a, b);
  }

  or(a: Literal, b: Literal): Literal {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: Literal, b: Literal): Literal {
    if (a < b) return this.xor(b, a);
    if (b <= TRUE) return a ^ b;
    if (a >> 1 === b >> 1) return a ^ b;
    return (2 * this.intern(a & ~1, b & ~1)) | ((a ^ b) & 1);
  }

  mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    return ifOne === ifZero ? ifOne : this.or(this.and(select, ifOne), this.and(select ^ 1, ifZero));
  }

  /** The same gates whatever the order of the operands. */
  fullAdder(x: Literal, y: Literal, z: Literal): { sum: Literal; carry: Literal } {
    const [a, b, c] = [x, y, z].sort((p, q) => p - q);
    if (a <= TRUE) return { sum: this.xor(b, c) ^ a, carry: a === TRUE ? this.or(b, c) : this.and(b, c) };
    if (a >> 1 === b >> 1) return a === b ? { sum: c, carry: a } : { sum: c ^ 1, carry: c };
    if (b >> 1 === c >> 1) return b === c ? { sum: a, carry: b } : { sum: a ^ 1, carry: a };
    const differ = this.xor(a, b);
    return { sum: this.xor(differ, c), carry: this.or(this.and(a, b), this.and(differ, c)) };
  }

  /** The gates and inputs that the roots depend on, operands first. The walk does not go below `isLeaf`. */
  cone(roots: readonly Literal[], isLeaf?: (gate: Gate) => boolean): Gate[] {
    const marked = new Uint8Array(this.size);
    for (const root of roots) marked[root >> 1] = 1;
    let count = 0;
    for (let gate = this.size - 1; gate > 0; gate--) {
      if (marked[gate] === 0) continue;
      count++;
      if (this.isGate(gate) && !isLeaf?.(gate)) marked[this.first[gate] >> 1] = marked[this.second[gate] >> 1] = 1;
    }
    const gates = new Array<Gate>(count);
    for (let gate = 1, at = 0; at < count; gate++) if (marked[gate] === 1) gates[at++] = gate;
    return gates;
  }

  evaluate(root: Literal, valueOf: (input: Gate) => boolean): boolean {
    const values = new Uint8Array(this.size);
    const read = (literal: Literal): number => values[literal >> 1] ^ (literal & 1);
    for (const gate of this.cone([root])) {
      if (!this.isGate(gate)) values[gate] = Number(valueOf(gate));
      else
        values[gate] = this.isXor(gate)
          ? read(this.first[gate]) ^ read(this.second[gate])
          : read(this.first[gate]) & read(this.second[gate]);
    }
    return read(root) === 1;
  }

  /** A gate like `gate` of `source`, over the images of its operands. */
  copy(source: Netlist, gate: Gate, images: Int32Array): Literal {
    const a = images[source.first[gate] >> 1] ^ (source.first[gate] & 1);
    const b = images[source.second[gate] >> 1] ^ (source.second[gate] & 1);
    return source.isXor(gate) ? this.xor(a, b) : this.and(a, b);
  }

  private intern(a: Literal, b: Literal): Gate {
    const { slots } = this;
    const slot = this.slotOf(a, b);
    if (slots[slot] !== 0) return slots[slot];
    const gate = (slots[slot] = this.append(a, b, 1 + Math.max(this.level[a >> 1], this.level[b >> 1])));
    if (2 * this.size > slots.length) this.rehash(2 * this.size);
    return gate;
  }

  private append(a: Literal, b: Literal, level: number): Gate {
    const gate = this.size++;
    if (gate === this.first.length) this.lengthen(this.size);
    this.first[gate] = a;
    this.second[gate] = b;
    this.level[gate] = level;
    return gate;
  }

  /** The slot of the gate with these operands, or the empty one that it would get. */
  private slotOf(a: Literal, b: Literal): number {
    const { slots, first, second } = this;
    let slot = Math.max(a, b) & ~1 & (slots.length - 1);
    for (let tries = 1; slots[slot] !== 0 && (first[slots[slot]] !== a || second[slots[slot]] !== b); tries++) {
      slot = nextSlot(slot, tries, hash(a, b, 0)) & (slots.length - 1);
    }
    return slot;
  }

  private lengthen(gates: number): void {
    this.first = withRoom(this.first, gates);
    this.second = withRoom(this.second, gates);
    this.level = withRoom(this.level, gates);
  }

  private rehash(gates: number): void {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * gates)));
    for (let gate = 1; gate < this.size; gate++)
      if (this.isGate(gate)) this.slots[this.slotOf(this.first[gate], this.second[gate])] = gate;
  }
}
