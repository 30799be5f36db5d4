// The tables of a design: muxes of constants, and constants that an index shifts.
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

export interface Table {
  node: Node;
  /** The words that choose its entry. */
  index: Node[];
  indexBits: number;
  /** The nodes from the index to the table's own, operands first. */
  logic: Node[];
}

/** A table of radix 8 reads about 14 bits, and twice that if it does not add up its carry-save remainder. */
const MOST_INDEX_BITS = 28;
/** A slice of a wider word, such as the divisor, is itself an index. */
const WIDEST_INDEX = 10;
/** Of an entry with up to so many bits every value is tried. */
const NARROW_ENTRY = 4;
const MOST_ENTRIES = 16;
const DECODING = new Set([Op.Eq, Op.Less, Op.Not, Op.And, Op.Or, Op.Xor, Op.Concat, Op.Repeat]);

export class Tables {
  readonly all: Table[];
  /** The tables, their parts, and the constants. */
  private readonly entries = new Set<Node>();

  /** `nodes` has operands first. */
  constructor(
    private readonly graph: Graph,
    nodes: readonly Node[],
  ) {
    const { entries } = this;
    const outermost = new Set<Node>();
    for (const node of nodes) {
      const arms = this.armsOf(node);
      if (arms?.every((arm) => entries.has(arm))) entries.add(node);
      const read = graph.operands(node).filter((operand) => !(entries.has(node) && arms!.includes(operand)));
      for (const operand of read) if (entries.has(operand) && graph.op(operand) !== Op.Const) outermost.add(operand);
    }
    // The bits of a digit are not tables of their own.
    const wholes = [...outermost].map((node) => (this.isSliceOfMux(node) ? graph.operand(node, 0) : node));
    const tables = [...new Set(wholes)].sort((a, b) => a - b).map((node) => this.tableAt(node));
    this.all = tables.filter(({ indexBits }) => indexBits <= MOST_INDEX_BITS);
  }

  /** The values that an entry might have been meant to have. */
  entriesOf({ node }: Table): bigint[] {
    const { graph } = this;
    const reached = new Set([node]);
    for (const each of reached) if (graph.op(each) === Op.Mux) for (const arm of this.armsOf(each)!) reached.add(arm);
    const written = [...reached].flatMap((each) => graph.value(each) ?? []);
    const count = graph.width(node) <= NARROW_ENTRY ? 2 ** graph.width(node) : 0;
    return [...new Set([...written, ...Array.from({ length: count }, (_, i) => BigInt(i))])].slice(0, MOST_ENTRIES);
  }

  private tableAt(node: Node): Table {
    const { graph } = this;
    const isIndex = (each: Node): boolean => !this.isDecoding(each);
    const nodes = cone(graph, [node], isIndex).filter((each) => graph.op(each) !== Op.Const);
    // By width, since the order of the nodes differs from row to row.
    const index = nodes.filter(isIndex).sort((a, b) => graph.width(a) - graph.width(b));
    const indexBits = index.reduce((bits, word) => bits + graph.width(word), 0);
    return { node, index, indexBits, logic: nodes.filter((each) => !isIndex(each)) };
  }

  private isDecoding(node: Node): boolean {
    const { graph, entries } = this;
    const operands = graph.operands(node);
    if (entries.has(node) || DECODING.has(graph.op(node))) return true;
    if (graph.op(node) === Op.Slice)
      return graph.op(operands[0]) !== Op.Input && graph.width(operands[0]) <= WIDEST_INDEX;
    // An offset, such as that of a signed comparison, or a stride.
    const isAffine = [Op.Add, Op.Sub, Op.Mul].includes(graph.op(node));
    return isAffine && operands.some((operand) => entries.has(operand));
  }

  private isSliceOfMux(node: Node): boolean {
    return this.graph.op(node) === Op.Slice && this.graph.op(this.graph.operand(node, 0)) === Op.Mux;
  }

  /** The operands that hold a table's entries, if the node can be part of one. */
  private armsOf(node: Node): Node[] | undefined {
    const op = this.graph.op(node);
    if (op === Op.Mux) return this.graph.operands(node).slice(1);
    if (op === Op.Const) return [];
    return op === Op.Shr || op === Op.Slice ? [this.graph.operand(node, 0)] : undefined;
  }
}
