// Values that may hold x, and the operators that only move or combine bits (IEEE 1800 §11.4).
import { mask } from '../../../base/math/bits.js';
import { anyBit } from '../../../graph/derived.js';
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { SourceDiagnostic } from '../source-error.js';
import type { ConstantSlicer } from './constant-slicer.js';

/** Two rails, and masks that say more about some of the x bits. Only operators that move bits carry the masks on. */
export interface Rails extends Signal {
  /** The bits that are z. */
  floating?: Node;
  /** The bits of a structure that were never written, and that a two-state member reads as 0. */
  unset?: Node;
}

/** A constant without x, a node without x, or two rails. A constant does not know its width. */
export type Value = bigint | Node | Rails;

const MASKS = ['floating', 'unset'] as const;
type Mask = (typeof MASKS)[number];

/** The value as anything but a wire passes it on: a z is an x. */
export function driven(value: Value): Value {
  return typeof value === 'object' && value.floating !== undefined ? { ...value, floating: undefined } : value;
}

export interface Sized {
  value: Value;
  width: number;
}

export class Logic {
  /**
   * A fault, such as an undriven bit, is an x whose mask is an input of its own. So the rules for x also tell when
   * the fault can be seen at an output.
   */
  readonly faults = new Map<Node, SourceDiagnostic>();
  private readonly markers = new Map<string, Node>();

  constructor(
    readonly graph: Graph,
    private readonly constants: ConstantSlicer,
  ) {}

  node(value: Value, width: number): Node {
    if (typeof value === 'number') return value;
    return typeof value === 'bigint' ? this.graph.constant(value, width) : value.value;
  }

  signal(value: Value, width: number): Rails {
    return typeof value === 'object' ? value : { value: this.node(value, width), unknown: this.graph.zero(width) };
  }

  known(node: Node): Value {
    return this.graph.value(node) ?? node;
  }

  rails(value: Node, unknown: Node): Value {
    return this.graph.isZero(unknown) ? this.known(value) : { value, unknown };
  }

  unknown(width: number): Signal {
    return { value: this.graph.zero(width), unknown: this.graph.ones(width) };
  }

  fault(problem: SourceDiagnostic, width: number): Signal {
    const key = `${problem.at} ${problem.message}`;
    let marker = this.markers.get(key);
    if (marker === undefined) {
      this.markers.set(key, (marker = this.graph.input(problem.code, 1)));
      this.faults.set(marker, problem);
    }
    return { value: this.graph.zero(width), unknown: this.graph.repeat(marker, width) };
  }

  /** The fault that fills a mask, if one does. */
  faultOf(unknown: Node): SourceDiagnostic | undefined {
    return this.faults.get(this.graph.op(unknown) === Op.Repeat ? this.graph.operand(unknown, 0) : unknown);
  }

  /** One bit: some bit of the value is x. */
  anyUnknown(value: Value): Node {
    return typeof value === 'object' ? this.anyMaskBit(value.unknown) : this.graph.zero(1);
  }

  /** `result`, with every bit x if any bit of a source is. */
  spoiled(result: Value, width: number, ...sources: Value[]): Value {
    let spoiled = result;
    for (const source of sources)
      if (typeof source === 'object') spoiled = this.unknownIf(this.anyUnknown(source), spoiled, width);
    return spoiled;
  }

  unknownIf(condition: Node, result: Value, width: number): Value {
    const { value, unknown } = this.signal(result, width);
    return this.rails(value, this.graph.or(unknown, this.graph.repeat(condition, width)));
  }

  slice(a: Value, low: number, width: number): Value {
    if (typeof a === 'bigint') return this.constants.slice(a, low, width);
    if (typeof a === 'number') return this.known(this.graph.slice(a, low, width));
    const result = this.rails(this.graph.slice(a.value, low, width), this.graph.slice(a.unknown, low, width));
    return this.withMasks(result, [a], (key) => this.graph.slice(a[key]!, low, width));
  }

  /** Least significant part first. */
  concat(parts: readonly Sized[]): Value {
    if (parts.length === 1) return parts[0].value;
    if (parts.every((part) => typeof part.value === 'bigint')) return joinConstants(parts, 0, parts.length).value;
    const value = this.graph.concat(parts.map((part) => this.node(part.value, part.width)));
    if (parts.every((part) => typeof part.value !== 'object')) return value;
    const signals = parts.map((part) => this.signal(part.value, part.width));
    const result = this.rails(value, this.graph.concat(signals.map(({ unknown }) => unknown)));
    return this.withMasks(result, signals, (key) =>
      this.graph.concat(parts.map((part) => this.maskOf(part.value, key, part.width))),
    );
  }

  replicate(a: Value, width: number, count: number): Value {
    if (width === 1 && count > 1) return this.resize(a, 1, count, true);
    return this.concat(new Array<Sized>(count).fill({ value: a, width }));
  }

  resize(a: Value, from: number, to: number, signed: boolean): Value {
    if (to === from) return a;
    if (to < from) return this.slice(a, 0, to);
    if (typeof a === 'bigint') return signed ? BigInt.asUintN(to, BigInt.asIntN(from, a)) : a;
    const extend = (node: Node): Node => this.graph.resize(node, to, signed);
    if (typeof a === 'number') return extend(a);
    return this.withMasks({ value: extend(a.value), unknown: extend(a.unknown) }, [a], (key) => extend(a[key]!));
  }

  not(a: Value, width: number): Value {
    if (typeof a === 'bigint') return a ^ mask(width);
    return typeof a === 'number' ? this.graph.not(a) : { value: this.graph.not(a.value), unknown: a.unknown };
  }

  /** A known 0 decides. */
  and(a: Value, b: Value, width: number): Value {
    if (typeof a === 'bigint' && typeof b === 'bigint') return a & b;
    const value = this.graph.and(this.node(a, width), this.node(b, width));
    return this.undecided(value, a, b, width, (node) => node);
  }

  /** A known 1 decides. */
  or(a: Value, b: Value, width: number): Value {
    if (typeof a === 'bigint' && typeof b === 'bigint') return a | b;
    const value = this.graph.or(this.node(a, width), this.node(b, width));
    return this.undecided(value, a, b, width, (node) => this.graph.not(node));
  }

  xor(a: Value, b: Value, width: number): Value {
    if (typeof a === 'bigint' && typeof b === 'bigint') return a ^ b;
    const value = this.graph.xor(this.node(a, width), this.node(b, width));
    if (typeof a !== 'object' && typeof b !== 'object') return this.known(value);
    return this.rails(value, this.graph.or(this.signal(a, width).unknown, this.signal(b, width).unknown));
  }

  /** With x for a condition, the bits in which the arms agree stay known. */
  mux(condition: Value, ifOne: Value, ifZero: Value, width: number): Value {
    if (typeof condition === 'bigint') return condition === 1n ? ifOne : ifZero;
    if (ifOne === ifZero) return typeof condition === 'object' ? driven(ifOne) : ifOne;
    const { graph } = this;
    const select = this.node(condition, 1);
    // An arm that is all x may take any value, and the other arm's saves the multiplexer.
    const one = this.node(this.isAllUnknown(ifOne) ? ifZero : ifOne, width);
    const zero = this.isAllUnknown(ifZero) ? one : this.node(ifZero, width);
    const value = graph.mux(select, one, zero);
    if (typeof condition !== 'object' && typeof ifOne !== 'object' && typeof ifZero !== 'object')
      return this.known(value);

    const [oneUnknown, zeroUnknown] = [this.signal(ifOne, width).unknown, this.signal(ifZero, width).unknown];
    const chosen = graph.mux(
      select,
      this.maskWhere(select, oneUnknown),
      this.maskWhere(graph.not(select), zeroUnknown),
    );
    const maskOf = (key: Mask): Node =>
      graph.mux(select, this.maskOf(ifOne, key, width), this.maskOf(ifZero, key, width));
    if (typeof condition !== 'object') return this.withMasks(this.rails(value, chosen), [ifOne, ifZero], maskOf);
    const floats = graph.or(this.maskOf(ifOne, 'floating', width), this.maskOf(ifZero, 'floating', width));
    const merged = graph.or(graph.or(graph.or(oneUnknown, zeroUnknown), graph.xor(one, zero)), floats);
    const result = this.rails(value, graph.mux(condition.unknown, merged, chosen));
    return this.withMasks(result, [ifOne, ifZero], (key) =>
      graph.mux(condition.unknown, graph.zero(width), maskOf(key)),
    );
  }

  maskOf(value: Value, key: Mask, width: number): Node {
    return (typeof value === 'object' ? value[key] : undefined) ?? this.graph.zero(width);
  }

  /** `word` with the bits of a mask taken from `other`. A mask of equal bits makes a multiplexer, which keeps words whole. */
  replaced(word: Node, mask: Node, other: Node): Node {
    const { graph } = this;
    if (graph.width(mask) === 1 || graph.op(mask) === Op.Repeat) {
      return graph.mux(graph.bit(mask, 0), other, word);
    }
    return graph.or(graph.and(word, graph.not(mask)), graph.and(other, mask));
  }

  /** The value with known zeros in the bits of one of its masks. */
  zeroed(value: Value, key: Mask): Value {
    if (typeof value !== 'object' || value[key] === undefined) return value;
    const mask = value[key];
    const zero = this.graph.zero(this.graph.width(mask));
    return this.rails(this.replaced(value.value, mask, zero), this.replaced(value.unknown, mask, zero));
  }

  private withMasks(result: Value, sources: readonly Value[], compute: (key: Mask) => Node): Value {
    if (typeof result !== 'object') return result;
    for (const key of MASKS) {
      const mask = sources.some((source) => typeof source === 'object' && source[key] !== undefined)
        ? compute(key)
        : undefined;
      if (mask !== undefined && !this.graph.isZero(mask)) result[key] = mask;
    }
    return result;
  }

  private isAllUnknown(value: Value): boolean {
    return typeof value === 'object' && (this.graph.isOnes(value.unknown) || this.faultOf(value.unknown) !== undefined);
  }

  /** Where `holds` is 1, a mask made of its complement is 0, as in `b == 0 ? 0 : a / b`. */
  private maskWhere(holds: Node, unknown: Node): Node {
    const { graph } = this;
    const bit = graph.op(unknown) === Op.Repeat ? graph.operand(unknown, 0) : unknown;
    return bit === graph.not(holds) ? graph.zero(graph.width(unknown)) : unknown;
  }

  /** A bit is x if one operand's is, unless the other's decides. `isNeutral` marks the bits that do not. */
  private undecided(value: Node, a: Value, b: Value, width: number, isNeutral: (node: Node) => Node): Value {
    if (typeof a !== 'object' && typeof b !== 'object') return this.known(value);
    const { graph } = this;
    const [x, y] = [this.signal(a, width), this.signal(b, width)];
    const fromA = graph.and(x.unknown, graph.or(y.unknown, isNeutral(y.value)));
    return this.rails(value, graph.or(fromA, graph.and(y.unknown, isNeutral(x.value))));
  }

  private anyMaskBit(unknown: Node): Node {
    const { graph } = this;
    if (graph.op(unknown) === Op.Repeat) return graph.operand(unknown, 0);
    if (graph.op(unknown) !== Op.Concat) return anyBit(graph, unknown);
    return graph
      .operands(unknown)
      .map((part) => this.anyMaskBit(part))
      .reduce((a, b) => graph.or(a, b));
  }
}

/** By halves, so that a long table is not shifted once for each entry. */
function joinConstants(parts: readonly Sized[], from: number, to: number): { value: bigint; width: number } {
  if (to - from === 1) return { value: parts[from].value as bigint, width: parts[from].width };
  const middle = (from + to) >> 1;
  const [low, high] = [joinConstants(parts, from, middle), joinConstants(parts, middle, to)];
  return { value: low.value | (high.value << BigInt(low.width)), width: low.width + high.width };
}
