// A function of a few input bits is a polynomial in them, however it is written: evaluate it everywhere and interpolate.
import { pow2 } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Facts } from '../facts.js';
import { fieldsOf, type Field } from '../input-fields.js';
import type { Lift } from '../lift.js';
import { BIT, max, min } from '../polynomial/interval.js';
import { accumulate, ONE, type Terms } from '../polynomial/polynomial.js';

/** The polynomial of a table has up to one term for each row. */
const MOST_BITS = 8;
/** Less logic than this is as quick to translate node by node. */
const FEWEST_NODES = 12;

interface Table {
  bits: Field[];
  /** For each subset of the bits. */
  coefficients: bigint[];
  lo: bigint;
  hi: bigint;
}

/** Finds and interpolates the nodes that depend only on a few inputs that are split into single bits. */
export class Tables {
  /** The bits under each such node, as nodes. */
  private readonly supports = new Map<Node, readonly Node[]>();
  /** The size of its logic as a tree, roughly. */
  private readonly sizes = new Map<Node, number>();
  private readonly tables = new Map<Node, Table>();

  constructor(
    private readonly graph: Graph,
    private readonly cuts: ReadonlyMap<Node, readonly number[]>,
    nodes: readonly Node[],
  ) {
    for (const node of nodes) {
      const fields = fieldsOf(graph, cuts, node);
      const operands = fields === undefined ? graph.operands(node) : [];
      if (fields?.some(({ width }) => width > 1) || operands.some((operand) => !this.supports.has(operand))) continue;
      const bits = fields?.map(({ input, low }) => graph.bit(input, low)) ?? [
        ...new Set(operands.flatMap((operand) => this.supports.get(operand)!)),
      ];
      if (bits.length > MOST_BITS) continue;
      this.supports.set(node, bits);
      this.sizes.set(
        node,
        operands.reduce((size, operand) => size + this.sizes.get(operand)!, operands.length > 0 ? 1 : 0),
      );
    }
  }

  has(node: Node): boolean {
    return (this.sizes.get(node) ?? 0) >= FEWEST_NODES;
  }

  lift(facts: Facts, node: Node): Lift {
    if (!this.tables.has(node)) this.tables.set(node, this.interpolate(facts, node));
    const { bits, coefficients, lo, hi } = this.tables.get(node)!;
    const atoms = bits.map((field) => facts.atom({ kind: 'field', ...field }, BIT));
    const terms: Terms = new Map();
    coefficients.forEach((coefficient, subset) => {
      if (coefficient !== 0n)
        accumulate(
          terms,
          atoms.reduce((product, atom, i) => (subset & (1 << i) ? facts.ring.multiply(product, atom) : product), ONE),
          coefficient,
        );
    });
    return { polynomial: terms, range: { lo, hi } };
  }

  private interpolate(facts: Facts, root: Node): Table {
    const { graph, cuts } = this;
    const bits = this.supports.get(root)!;
    const rows = Array.from({ length: 1 << bits.length }, (_, row) => row);
    const columns = new Map<Node, bigint[]>();
    for (const node of cone(graph, [root], (leaf) => fieldsOf(graph, cuts, leaf) !== undefined)) {
      facts.ring.budget.spend(1 + (rows.length >> 5));
      const places = fieldsOf(graph, cuts, node) && this.supports.get(node)!.map((bit) => bits.indexOf(bit));
      if (places !== undefined)
        columns.set(
          node,
          rows.map((row) => BigInt(places.reduce((value, place, i) => value | (((row >> place) & 1) << i), 0))),
        );
      else if (graph.op(node) === Op.Const) columns.set(node, new Array<bigint>(rows.length).fill(graph.value(node)!));
      else
        columns.set(
          node,
          rows.map((row) => evaluateNode(graph, node, (operand) => columns.get(operand)![row])),
        );
    }
    const width = graph.width(root);
    const readings = [
      columns.get(root)!,
      columns.get(root)!.map((value) => (value < pow2(width - 1) ? value : value - pow2(width))),
    ];
    const [unsigned, signed] = readings.map((values) => ({
      bits: bits.map((bit) => fieldsOf(graph, cuts, bit)![0]),
      coefficients: mobius(values),
      lo: values.reduce(min),
      hi: values.reduce(max),
    }));
    const terms = ({ coefficients }: Table): number => coefficients.filter((coefficient) => coefficient !== 0n).length;
    return (terms(signed) - terms(unsigned) || Number(signed.hi - signed.lo - unsigned.hi + unsigned.lo)) < 0
      ? signed
      : unsigned;
  }
}

/** From a function's value on each subset of its bits, the coefficient of each subset's product. */
export function mobius(values: readonly bigint[]): bigint[] {
  const coefficients = [...values];
  for (let bit = 1; bit < values.length; bit *= 2) {
    for (let row = 0; row < values.length; row++) if (row & bit) coefficients[row] -= coefficients[row ^ bit];
  }
  return coefficients;
}
