import { hash, nextSlot } from '../base/math/hash.js';
import { Op } from './operator.js';

/** An index into a graph. Operands always have smaller indices than their users. */
export type Node = number;

/** Each node is five integers: operator, width and three fields. */
const STRIDE = 5;
const LARGE = 1 << 16;
const LARGEST_NUMBER_KEY = BigInt(Number.MAX_SAFE_INTEGER);

interface Parts {
  nodes: readonly Node[];
  offsets: readonly number[];
}

/** Hash-consed storage of word-level nodes, in typed arrays since netlists have millions. `Graph` adds the builders. */
export class NodeTable {
  private fields = new Int32Array(STRIDE * 256);
  /** Open addressing; a slot holds a node plus one. */
  private slots = new Int32Array(512);
  private count = 0;
  private readonly constants: bigint[] = [];
  private readonly constantIndex = new Map<number | string, number>();
  private readonly names: string[] = [];
  private readonly partLists: Parts[] = [];
  private readonly partListIndex = new Map<string, number>();

  get size(): number {
    return this.count;
  }

  op(node: Node): Op {
    return this.fields[STRIDE * node];
  }

  width(node: Node): number {
    return this.fields[STRIDE * node + 1];
  }

  /** An operand of any node but a concatenation. */
  operand(node: Node, index: 0 | 1 | 2): Node {
    return this.fields[STRIDE * node + 2 + index];
  }

  operands(node: Node): readonly Node[] {
    switch (this.op(node)) {
      case Op.Const:
      case Op.Input:
        return [];
      case Op.Not:
      case Op.Slice:
      case Op.Repeat:
        return [this.operand(node, 0)];
      case Op.Mux:
        return [this.operand(node, 0), this.operand(node, 1), this.operand(node, 2)];
      case Op.Concat:
        return this.partLists[this.operand(node, 0)].nodes;
      default:
        return [this.operand(node, 0), this.operand(node, 1)];
    }
  }

  /** Where each part of a concatenation starts. */
  offsets(concat: Node): readonly number[] {
    return this.partLists[this.operand(concat, 0)].offsets;
  }

  /** The lowest bit that a slice takes. */
  low(slice: Node): number {
    return this.operand(slice, 1);
  }

  name(input: Node): string {
    return this.names[this.operand(input, 0)];
  }

  /** The value of a constant; undefined for any other node. */
  value(node: Node): bigint | undefined {
    return this.op(node) === Op.Const ? this.constants[this.operand(node, 0)] : undefined;
  }

  /** A new free variable. The name is only a label: each call gives a different node. */
  input(name: string, width: number): Node {
    return this.intern(Op.Input, width, this.names.push(name) - 1, 0, 0);
  }

  /** The value is taken mod 2^width, so it may be negative. */
  constant(value: bigint, width: number): Node {
    const wrapped = BigInt.asUintN(width, value);
    // V8 hashes a bigint by its lowest word alone, which makes shifted values collide.
    const key = wrapped <= LARGEST_NUMBER_KEY ? Number(wrapped) : wrapped.toString(32);
    let index = this.constantIndex.get(key);
    if (index === undefined) this.constantIndex.set(key, (index = this.constants.push(wrapped) - 1));
    return this.intern(Op.Const, width, index, 0, 0);
  }

  /** Makes room at once for this many more nodes. */
  reserve(more: number): void {
    if (STRIDE * (this.count + more) >= this.fields.length) this.grow(2 ** Math.ceil(Math.log2(this.count + more + 1)));
  }

  protected internConcat(nodes: readonly Node[]): Node {
    const key = nodes.join();
    let index = this.partListIndex.get(key);
    let width = 0;
    const offsets = nodes.map((part) => (width += this.width(part)) - this.width(part));
    if (index === undefined) this.partListIndex.set(key, (index = this.partLists.push({ nodes, offsets }) - 1));
    return this.intern(Op.Concat, width, index, 0, 0);
  }

  protected intern(op: Op, width: number, a: number, b: number, c: number): Node {
    if (!(width >= 1)) throw new Error(`a node cannot be ${width} bits wide`);
    const { fields, slots } = this;
    const last = slots.length - 1;
    let slot = (2 * Math.max(a, b)) & last;
    for (let tries = 1; slots[slot] !== 0; slot = nextSlot(slot, tries++, hashNode(op, width, a, b, c)) & last) {
      const at = STRIDE * (slots[slot] - 1);
      const hasOperands = fields[at + 2] === a && fields[at + 3] === b && fields[at + 4] === c;
      if (hasOperands && this.op(slots[slot] - 1) === op && fields[at + 1] === width) return slots[slot] - 1;
    }
    const node = this.count++;
    const at = STRIDE * node;
    fields[at] = op;
    fields[at + 1] = width;
    fields[at + 2] = a;
    fields[at + 3] = b;
    fields[at + 4] = c;
    slots[slot] = node + 1;
    // Small tables grow in long strides, since most of their cost is in the rehashing.
    if (STRIDE * this.count === fields.length) this.grow((this.count < LARGE ? 8 : 2) * this.count);
    return node;
  }

  private grow(capacity: number): void {
    const fields = new Int32Array(STRIDE * capacity);
    fields.set(this.fields.subarray(0, STRIDE * this.count));
    const slots = new Int32Array(2 * capacity);
    const last = slots.length - 1;
    for (let node = 0, at = 0; node < this.count; node++, at += STRIDE) {
      const hashed = hashNode(fields[at], fields[at + 1], fields[at + 2], fields[at + 3], fields[at + 4]);
      let slot = (2 * Math.max(fields[at + 2], fields[at + 3])) & last;
      for (let tries = 1; slots[slot] !== 0;) slot = nextSlot(slot, tries++, hashed) & last;
      slots[slot] = node + 1;
    }
    this.fields = fields;
    this.slots = slots;
  }
}

function hashNode(op: number, width: number, a: number, b: number, c: number): number {
  return hash(a, b, c + 31 * op + 997 * width);
}
