import type { Budget } from '../../base/budget.js';
import { withRoom } from '../../base/collections.js';
import { cone } from '../../graph/cone.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import {
  addWords,
  anyBit,
  divideWords,
  invert,
  multiplyWords,
  shiftWord,
  subtractWords,
  type Word,
} from './arithmetic.js';
import { columnOf, findCaseTables, type CaseTable } from './case-table.js';
import { lookUp } from './look-up.js';
import { Netlist, type Gate, type Literal } from './netlist.js';

/** The widest table of an FPGA. */
const MOST_TABLE_INPUTS = 6;

/** Turns word-level nodes into gates, on demand. */
export class Blaster {
  readonly inputs = new Map<Node, Word>();
  /** One more than the literal of each one-bit node, since netlists consist of millions of those. */
  private bits = new Int32Array(0);
  private readonly words = new Map<Node, Word>();

  constructor(
    readonly graph: Graph,
    public budget: Budget,
    readonly netlist = new Netlist(),
  ) {}

  has(node: Node): boolean {
    return this.graph.width(node) === 1 ? this.bits[node] > 0 : this.words.has(node);
  }

  /** The caller has proved that the node has this value. */
  set(node: Node, word: Word): void {
    if (word.length > 1) return void this.words.set(node, word);
    this.bits = withRoom(this.bits, node + 1);
    this.bits[node] = word[0] + 1;
  }

  word(root: Node): Word {
    if (!this.has(root)) this.blast([root]);
    return this.known(root);
  }

  blast(roots: readonly Node[]): void {
    const { graph } = this;
    this.bits = withRoom(this.bits, graph.size);
    const nodes = cone(graph, roots, (leaf) => this.has(leaf));
    const { tables, needed } = findCaseTables(graph, roots, nodes);
    this.netlist.reserve(needed.length + (needed.length >> 3));
    for (const node of needed) {
      if (this.has(node) || this.isTable(node)) continue;
      this.budget.spend(graph.width(node));
      const bit = graph.width(node) === 1 ? this.translateBit(node) : undefined;
      if (tables.has(node)) this.set(node, this.caseWord(tables.get(node)!, graph.width(node)));
      else if (bit === undefined) this.set(node, this.translate(node));
      else this.bits[node] = bit + 1;
    }
  }

  /** The caller has proved each literal equal to its image. */
  replaceAll(image: (literal: Literal) => Literal): void {
    this.bits = this.bits.map((bit) => bit && image(bit - 1) + 1);
    for (const [node, word] of this.words) this.words.set(node, word.map(image));
  }

  /** The inputs' values, from those of their gates. */
  assignment(valueOf: (gate: Gate) => boolean | undefined): Assignment {
    const toValue = (word: Word): bigint =>
      BigInt(word.reduceRight((digits, bit) => digits + (valueOf(bit >> 1) ? '1' : '0'), '0b'));
    return new Map([...this.inputs].map(([input, word]) => [input, toValue(word)]));
  }

  protected equal(a: Word, b: Word): Literal {
    const { netlist } = this;
    const differences = a.map((bit, i) => netlist.xor(bit, b[i]));
    return anyBit(netlist, differences) ^ 1;
  }

  /** By the borrow, which a subtraction of the same words shares. */
  protected less(a: Word, b: Word): Literal {
    return subtractWords(this.netlist, a, b)[a.length] ^ 1;
  }

  private known(node: Node): Word {
    if (!this.has(node)) this.set(node, this.translate(node));
    return this.words.get(node) ?? [this.bits[node] - 1];
  }

  /** A constant that is shifted by a few bits. It gets gates of its own only if more than one bit of it is read. */
  private isTable(node: Node): boolean {
    const { graph } = this;
    if (graph.op(node) !== Op.Shr || graph.width(node) === 1) return false;
    return graph.op(graph.operand(node, 0)) === Op.Const && graph.width(graph.operand(node, 1)) <= MOST_TABLE_INPUTS;
  }

  /** The gates of a netlist, without the cost of arrays. */
  private translateBit(node: Node): Literal | undefined {
    const { graph, netlist, bits } = this;
    const a = bits[graph.operand(node, 0)] - 1;
    switch (graph.op(node)) {
      case Op.Not:
        return a ^ 1;
      case Op.And:
        return netlist.and(a, bits[graph.operand(node, 1)] - 1);
      case Op.Or:
        return netlist.or(a, bits[graph.operand(node, 1)] - 1);
      case Op.Xor:
        return netlist.xor(a, bits[graph.operand(node, 1)] - 1);
      case Op.Slice:
        return this.isTable(graph.operand(node, 0))
          ? this.tableBit(graph.operand(node, 0), graph.low(node))
          : undefined;
      default:
        return undefined;
    }
  }

  private tableBit(table: Node, index: number): Literal {
    const [contents, inputs] = this.graph.operands(table);
    return lookUp(this.netlist, this.graph.value(contents)! >> BigInt(index), this.known(inputs));
  }

  private caseWord(table: CaseTable, width: number): Word {
    const inputs = this.word(table.selector);
    return Array.from({ length: width }, (_, bit) => {
      this.budget.spend(table.values.length);
      return lookUp(this.netlist, columnOf(table, bit), inputs);
    });
  }

  private translate(node: Node): Word {
    const { graph, netlist } = this;
    const width = graph.width(node);
    const operands = graph.operands(node).map((operand) => this.known(operand));
    const [a, b, c] = operands;
    if ([Op.Mul, Op.Div, Op.Rem].includes(graph.op(node))) this.budget.spend(width * width);
    switch (graph.op(node)) {
      case Op.Const:
        return [...graph.value(node)!.toString(2).padStart(width, '0')].reverse().map(Number);
      case Op.Input: {
        const word = Array.from({ length: width }, () => netlist.input());
        this.inputs.set(node, word);
        return word;
      }
      case Op.Not:
        return invert(a);
      case Op.And:
        return a.map((bit, i) => netlist.and(bit, b[i]));
      case Op.Or:
        return a.map((bit, i) => netlist.or(bit, b[i]));
      case Op.Xor:
        return a.map((bit, i) => netlist.xor(bit, b[i]));
      case Op.Add:
        return addWords(netlist, a, b).slice(0, width);
      case Op.Sub:
        return subtractWords(netlist, a, b).slice(0, width);
      case Op.Mul:
        return multiplyWords(netlist, a, b);
      case Op.Div: {
        const isDefined = anyBit(netlist, b);
        return divideWords(netlist, a, b).quotient.map((bit) => netlist.and(bit, isDefined));
      }
      case Op.Rem:
        return divideWords(netlist, a, b).remainder;
      case Op.Shl:
        return shiftWord(netlist, a, b, 'left');
      case Op.Shr:
        return shiftWord(netlist, a, b, 'right');
      case Op.Eq:
        return [this.equal(a, b)];
      case Op.Less:
        return [this.less(a, b)];
      case Op.Mux:
        return b.map((bit, i) => netlist.mux(a[0], bit, c[i]));
      case Op.Slice:
        return a.slice(graph.low(node), graph.low(node) + width);
      case Op.Concat:
        return operands.flat();
      case Op.Repeat:
        return new Array<Literal>(width).fill(a[0]);
    }
  }
}
