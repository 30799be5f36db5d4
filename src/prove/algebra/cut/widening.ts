// The step A → A′: inputs unsigned and split, and every inner wire as wide as the output.
import { mask, pow2 } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { extendedPart, fieldsOf } from '../input-fields.js';
import { affine, floorDiv, hull, point, product, sum, type Interval } from '../polynomial/interval.js';
import { splitAtMasks } from '../rules/bitwise.js';

/** A narrow wire may be widened only if these two are equal on every input. */
export interface Obligation {
  extended: Node;
  widened: Node;
}

/** A node that is not polynomial in its operands, or that is read in a way that is not. */
export interface Opaque {
  node: Node;
  /** The operator to blame; absent for the select of a mux. */
  cause?: Node;
}

/** A sum of products of fields and of opaque nodes. It is n bits wide, and equals the original in the bits that both have. */
interface Wide {
  node: Node;
  /** Of the polynomial over the integers; absent if it is very large. */
  range?: Interval;
  /** What it was built from. */
  parts: Wide[];
  /** The node of the design that it stands for, if that is polynomial in its operands. */
  original?: Node;
  opaque?: Opaque;
  open?: Obligation;
}

export interface Widening {
  roots: Node[];
  /** For each root, bounds on an integer that equals it mod 2^n. */
  ranges: (Interval | undefined)[];
  /** The nodes of the designs that A′ holds as polynomials. */
  polynomial: Set<Node>;
  opaque: Opaque[];
  /** The wires that ranges could not show to fit. They stayed narrow and opaque. */
  open: Obligation[];
}

export interface WideningOptions {
  cuts?: ReadonlyMap<Node, readonly number[]>;
  /** May vouch for a wire that ranges cannot decide. */
  isProved?(obligation: Obligation): boolean;
  /** Only the outermost sum of products is widened. Muxes, logic and the factors of a product stay as they are. */
  outermost?: boolean;
}

/** Sums, products and what only moves their bits. */
export function isArithmetic(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  return (
    op === Op.Add ||
    op === Op.Sub ||
    op === Op.Mul ||
    op === Op.Concat ||
    (op === Op.Not && graph.width(node) > 1) ||
    (op === Op.Slice && graph.low(node) === 0)
  );
}

/** The roots are all n bits wide. */
export function widen(graph: Graph, roots: readonly Node[], options: WideningOptions): Widening {
  const widener = new Widener(graph, graph.width(roots[0]), options);
  for (const node of cone(graph, roots, (leaf) => options.outermost === true && !isArithmetic(graph, leaf)))
    widener.wide(node);
  const used = new Set(roots.map((root) => widener.wide(root)));
  for (const wide of used) wide.parts.forEach((part) => used.add(part));
  return {
    roots: roots.map((root) => widener.wide(root).node),
    ranges: roots.map((root) => widener.wide(root).range),
    polynomial: new Set([...used].flatMap(({ original }) => original ?? [])),
    opaque: [...used].flatMap(({ opaque }) => opaque ?? []),
    open: [...used].flatMap(({ open }) => open ?? []),
  };
}

class Widener {
  private readonly done = new Map<Node, Wide>();

  constructor(
    private readonly graph: Graph,
    private readonly width: number,
    private readonly options: WideningOptions,
  ) {}

  wide(node: Node): Wide {
    let wide = this.done.get(node);
    if (wide === undefined) {
      const polynomial = this.translate(node);
      wide = polynomial
        ? { node: polynomial.node, range: polynomial.range, parts: [polynomial], original: node }
        : this.leaf(node, { node, cause: node });
      this.done.set(node, wide);
    }
    return wide;
  }

  private translate(node: Node): Wide | undefined {
    const { graph } = this;
    const [a, b, c] = graph.operands(node);
    if (this.isField(node)) return this.leaf(node);
    if (this.options.outermost && graph.op(node) !== Op.Const && !isArithmetic(graph, node)) return undefined;
    switch (graph.op(node)) {
      case Op.Const:
        return this.constant(BigInt.asIntN(graph.width(node), graph.value(node)!));
      case Op.Add:
        return this.add(this.wide(a), this.wide(b));
      case Op.Sub:
        return this.subtract(this.wide(a), this.wide(b));
      case Op.Mul:
        return this.options.outermost && graph.op(b) !== Op.Const
          ? this.multiply(this.factor(a), this.factor(b))
          : this.multiply(this.wide(a), this.wide(b));
      case Op.Not:
        return this.invert(this.wide(a));
      case Op.Mux:
        return this.choose(a, this.wide(b), this.wide(c));
      case Op.Repeat:
        return this.choose(a, this.constant(-1n), this.constant(0n));
      case Op.Shl:
        return this.shift(node, this.wide(a), b);
      case Op.Slice:
        return graph.low(node) === 0 ? this.wide(a) : undefined;
      case Op.Concat:
        return this.concatenation(node);
      case Op.And:
      case Op.Or:
      case Op.Xor:
        return this.logic(node, a, b);
      default:
        return undefined;
    }
  }

  private logic(node: Node, a: Node, b: Node): Wide | undefined {
    const { graph } = this;
    if (graph.width(node) === 1) return this.leaf(node, { node });
    const [copies, other] = graph.op(a) === Op.Repeat ? [a, b] : [b, a];
    if (graph.op(copies) !== Op.Repeat) {
      const split = splitAtMasks(graph, node);
      return split === undefined || split === node ? undefined : this.wide(split);
    }
    const [select, value] = [graph.operand(copies, 0), this.wide(other)];
    if (graph.op(node) === Op.And) return this.choose(select, value, this.constant(0n));
    return this.choose(select, graph.op(node) === Op.Or ? this.constant(-1n) : this.invert(value), value);
  }

  private concatenation(node: Node): Wide {
    const { graph } = this;
    const extended = extendedPart(graph, node) !== undefined;
    const parts = graph.operands(node).slice(0, extended ? -1 : undefined);
    const offsets = graph.offsets(node);
    return parts.reduce((total, part, i) => {
      if (offsets[i] >= this.width) return total;
      const isLast = i === parts.length - 1;
      const reachesTop = offsets[i] + graph.width(part) >= Math.min(this.width, graph.width(node));
      const value = reachesTop ? this.wide(part) : this.extend(part, extended && isLast);
      return this.add(total, this.multiply(value, this.constant(pow2(offsets[i]))));
    }, this.constant(0n));
  }

  /** A narrow wire passes its polynomial on only if that is proved to fit in it. */
  private extend(node: Node, signed: boolean): Wide {
    const { graph } = this;
    const width = graph.width(node);
    const wide = this.wide(node);
    const lowest = signed ? -pow2(width - 1) : 0n;
    if (wide.range !== undefined) {
      const turns = floorDiv(wide.range.lo - lowest, pow2(width));
      if (turns === floorDiv(wide.range.hi - lowest, pow2(width)))
        return this.subtract(wide, this.constant(turns << BigInt(width)));
    }
    const range = { lo: lowest, hi: lowest + mask(width) };
    const open = { extended: graph.resize(node, this.width, signed), widened: wide.node };
    if (open.extended === open.widened) return { node: wide.node, range, parts: [wide] };
    if (signed && (this.isField(node) || wide.opaque !== undefined))
      return { node: open.extended, range, parts: [wide] };
    if (width === 1) return { node: open.extended, range, parts: [], opaque: { node } };
    if (this.options.isProved?.(open)) return { node: wide.node, range, parts: [wide] };
    return { node: open.extended, range, parts: [], opaque: { node, cause: node }, open };
  }

  private isField(node: Node): boolean {
    return this.options.cuts !== undefined && fieldsOf(this.graph, this.options.cuts, node) !== undefined;
  }

  /** An opaque word, signed if its top bits repeat its sign. */
  private factor(node: Node): Wide {
    const { graph } = this;
    const signed =
      graph.op(node) === Op.Concat &&
      (extendedPart(graph, node) !== undefined || graph.op(graph.operands(node).at(-1)!) === Op.Repeat);
    const bits = signed
      ? graph.offsets(node).at(-1)! - (extendedPart(graph, node) === undefined ? 0 : 1)
      : graph.significantWidth(node);
    return {
      node: graph.resize(node, this.width, signed),
      range: { lo: signed ? -pow2(bits) : 0n, hi: mask(bits) },
      parts: [],
      opaque: { node },
    };
  }

  private leaf(node: Node, opaque?: Opaque): Wide {
    return {
      node: this.graph.resize(node, this.width),
      range: { lo: 0n, hi: mask(this.graph.width(node)) },
      parts: [],
      opaque,
    };
  }

  private constant(value: bigint): Wide {
    return { node: this.graph.constant(value, this.width), range: point(value), parts: [] };
  }

  private add(a: Wide, b: Wide): Wide {
    return { node: this.graph.add(a.node, b.node), range: a.range && b.range && sum(a.range, b.range), parts: [a, b] };
  }

  private subtract(a: Wide, b: Wide): Wide {
    return {
      node: this.graph.sub(a.node, b.node),
      range: a.range && b.range && sum(a.range, affine(b.range, -1n)),
      parts: [a, b],
    };
  }

  private invert(a: Wide): Wide {
    return this.subtract(this.constant(-1n), a);
  }

  private multiply(a: Wide, b: Wide): Wide {
    const range = a.range && b.range && product(a.range, b.range);
    return {
      node: this.graph.mul(a.node, b.node),
      range: range && range.hi - range.lo < pow2(4 * this.width) ? range : undefined,
      parts: [a, b],
    };
  }

  private choose(select: Node, a: Wide, b: Wide): Wide {
    return {
      node: this.graph.mux(select, a.node, b.node),
      range: a.range && b.range && hull(a.range, b.range),
      parts: [a, b],
      opaque: { node: select },
    };
  }

  /** Polynomial in the value, and not in the amount. */
  private shift(cause: Node, value: Wide, amount: Node): Wide {
    const { graph } = this;
    const amountWidth = graph.significantWidth(amount);
    const range =
      value.range && mask(amountWidth) < this.width
        ? product(value.range, { lo: 1n, hi: 1n << mask(amountWidth) })
        : undefined;
    return { node: graph.shl(value.node, amount), range, parts: [value], opaque: { node: amount, cause } };
  }
}
