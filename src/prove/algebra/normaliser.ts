import type { Budget } from '../../base/budget.js';
import { mask, pow2 } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import { asSignedShiftRight } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { Facts } from './facts.js';
import { extendedPart, fieldsOf, inputCuts } from './input-fields.js';
import {
  addLifts,
  chooseLift,
  constantLift,
  multiplyLifts,
  remainderLift,
  scaleLift,
  shiftLift,
  wrap,
  type Lift,
} from './lift.js';
import { Atoms } from './polynomial/atom.js';
import { BIT, floorOf, hull, max, meet, min } from './polynomial/interval.js';
import {
  accumulate,
  constantTerm,
  isConstant,
  subtract,
  variablesOf,
  type Polynomial,
  type Terms,
} from './polynomial/polynomial.js';
import { Ring } from './polynomial/ring.js';
import { liftLogic, splitAtMasks } from './rules/bitwise.js';
import { isNegative, isZero } from './rules/comparison.js';
import { powerOfTwo } from './rules/power-of-two.js';
import { quotient, remainderOf } from './rules/quotient.js';
import { Tables } from './rules/table.js';

/** A condition with more terms than this becomes one atom. */
const LARGEST_CONDITION = 256;
/** When products stay factored, the most terms that an arm of a mux may have. */
const LARGEST_ARM = 16;

/** What all the cases of one proof share. */
export interface Setting {
  graph: Graph;
  cuts: ReadonlyMap<Node, readonly number[]>;
  tables: Tables;
  /** The widest node. Powers of two are kept mod 2^widest, so that shifts at all widths share their atoms. */
  widest: number;
  /** Sums under a product stay atoms. That proves less, but cannot blow up. */
  factored: boolean;
}

/** Turns nodes into polynomials over atoms, under one set of facts. */
export class Normaliser {
  private readonly lifts = new Map<Node, Lift>();
  private readonly exacts = new Map<Node, Lift>();
  private readonly shifts = new Map<string, Lift>();

  constructor(
    readonly setting: Setting,
    readonly facts: Facts,
  ) {}

  /** For the cones of the roots, with nothing assumed. */
  static of(graph: Graph, roots: readonly Node[], budget: Budget, factored = false): Normaliser {
    const nodes = cone(graph, roots);
    const widest = nodes.reduce((most, node) => Math.max(most, graph.width(node)), 1);
    const cuts = inputCuts(graph, roots);
    return new Normaliser(
      { graph, cuts, tables: new Tables(graph, cuts, nodes), widest, factored },
      new Facts(new Atoms(new Ring(budget))),
    );
  }

  /** A polynomial that equals the node mod 2^width. */
  lift(node: Node): Lift {
    const known = this.lifts.get(node);
    if (known !== undefined) return known;
    const { graph } = this.setting;
    const missing = (operand: Node): boolean => !this.lifts.has(operand);
    for (const stack = [node]; stack.length > 0;) {
      const next = stack.at(-1)!;
      const waiting = this.needs(next).filter(missing);
      if (waiting.length > 0) {
        for (const operand of waiting.reverse()) stack.push(operand);
      } else if (missing(stack.pop()!)) {
        const lift = wrap(this.facts, this.translate(next), graph.width(next));
        this.facts.ring.budget.spend(1 + lift.polynomial.size);
        this.lifts.set(next, lift);
      }
    }
    return this.lifts.get(node)!;
  }

  /** A polynomial that equals the node's unsigned value: P − 2^w·⌊P / 2^w⌋. */
  exact(node: Node): Lift {
    const width = this.setting.graph.width(node);
    // Where an equation has solved a field, its lift may have wrapped like any other.
    const field = this.isField(node) ? this.lift(node) : undefined;
    if (field !== undefined && field.range.lo >= 0n && field.range.hi <= mask(width)) return field;
    let exact = this.exacts.get(node);
    if (exact === undefined) {
      const [source, low] = this.sourceOf(node);
      const { polynomial: above } = this.shifted(source, low + width);
      exact = remainderLift(this.facts, this.shifted(source, low), above, { lo: 0n, hi: mask(width) });
      this.exacts.set(node, exact);
    }
    return exact;
  }

  /** A one-bit node as a polynomial over bits, so that s² = s applies. */
  condition(node: Node): Polynomial {
    const { polynomial } = this.exact(node);
    const isOverBits = variablesOf(polynomial).every((variable) => this.facts.ring.isBit(variable));
    if (isOverBits && polynomial.size <= LARGEST_CONDITION) return polynomial;
    return this.facts.atom({ kind: 'alias', argument: polynomial, isBit: true }, BIT);
  }

  /** The operands to lift first. Only one arm of a mux is needed where the facts decide it. */
  private needs(node: Node): Node[] {
    const { graph } = this.setting;
    const operands = [...graph.operands(node)];
    if (this.isField(node) || this.setting.tables.has(node)) return [];
    const shift = asSignedShiftRight(graph, node);
    if (shift !== undefined) return [shift.value, shift.amount];
    if (graph.op(node) !== Op.Mux) return operands;
    if (!this.lifts.has(operands[0])) return [operands[0]];
    const select = this.condition(operands[0]);
    return isConstant(select) ? [operands[constantTerm(select) === 1n ? 1 : 2]] : operands;
  }

  private translate(node: Node): Lift {
    const { graph } = this.setting;
    const { facts } = this;
    if (this.setting.tables.has(node)) return this.setting.tables.lift(facts, node);
    const [a, b, c] = graph.operands(node);
    const width = graph.width(node);
    switch (graph.op(node)) {
      case Op.Const:
        return constantLift(graph.value(node)!);
      case Op.Input:
        return this.sumOfFields(node);
      case Op.Slice:
        return this.isField(node) ? this.sumOfFields(node) : this.shifted(a, graph.low(node));
      case Op.Concat:
        return this.concatenation(node);
      case Op.Repeat:
        return scaleLift(this.bit(this.condition(a)), -1n);
      case Op.Not:
        return width === 1 ? scaleLift(this.exact(a), -1n, 1n) : scaleLift(this.lift(a), -1n, -1n);
      case Op.And:
      case Op.Or:
      case Op.Xor:
        return this.logic(node, a, b);
      case Op.Add:
        return addLifts(this.lift(a), this.lift(b));
      case Op.Sub:
        return addLifts(this.lift(a), this.lift(b), -1n);
      case Op.Mul:
        return this.product(this.lift(a), this.lift(b));
      case Op.Shl:
        return this.product(this.lift(a), powerOfTwo(facts, this.exact(b), this.setting.widest));
      case Op.Shr:
        return this.shiftRight(this.exact(a), this.exact(b), width);
      case Op.Div:
        return quotient(facts, this.exact(a), this.exact(b));
      case Op.Rem:
        return remainderOf(facts, this.exact(a), this.exact(b));
      case Op.Eq:
        return this.equality(a, b);
      case Op.Less: {
        const difference = addLifts(this.exact(a), this.exact(b), -1n);
        return this.bit(isNegative(facts, difference.polynomial, difference.range));
      }
      case Op.Mux: {
        const select = this.condition(a);
        if (isConstant(select)) return this.lift(constantTerm(select) === 1n ? b : c);
        const [ifOne, ifZero] = [b, c].map((arm) =>
          width === 1 ? this.exact(arm) : this.factor(this.lift(arm), LARGEST_ARM),
        );
        return chooseLift(facts, select, ifOne, ifZero);
      }
    }
  }

  private bit(polynomial: Polynomial): Lift {
    return isConstant(polynomial) ? constantLift(constantTerm(polynomial)) : { polynomial, range: BIT };
  }

  /** The floors of a slice are those of its source, so that neighbouring slices cancel when they are put together. */
  private sourceOf(node: Node): [source: Node, low: number] {
    const { graph, tables } = this.setting;
    return graph.op(node) === Op.Slice && !tables.has(node) ? [graph.operand(node, 0), graph.low(node)] : [node, 0];
  }

  private isField(node: Node): boolean {
    return fieldsOf(this.setting.graph, this.setting.cuts, node) !== undefined;
  }

  private sumOfFields(node: Node): Lift {
    const { graph, cuts } = this.setting;
    const fields = fieldsOf(graph, cuts, node)!;
    const terms: Terms = new Map();
    for (const field of fields) {
      const atom = this.facts.atom({ kind: 'field', ...field }, { lo: 0n, hi: mask(field.width) });
      accumulate(terms, atom, pow2(field.low - fields[0].low));
    }
    return { polynomial: terms, range: meet({ lo: 0n, hi: mask(graph.width(node)) }, this.facts.range(terms)) };
  }

  /** ⌊lift / 2^position⌋ */
  private shifted(node: Node, position: number): Lift {
    const key = `${node},${position}`;
    if (!this.shifts.has(key)) this.shifts.set(key, shiftLift(this.facts, this.lift(node), position));
    return this.shifts.get(key)!;
  }

  /** Every part counts with its exact value but the top one, whose excess falls off the end. */
  private concatenation(node: Node): Lift {
    const { graph } = this.setting;
    const parts = graph.operands(node);
    const offsets = graph.offsets(node);
    const top = parts.length - 1;
    const isExtension = extendedPart(graph, node) !== undefined;
    let total = constantLift(0n);
    for (let i = 0; i <= (isExtension ? top - 1 : top); i++) {
      const value =
        i === top ? this.lift(parts[i]) : isExtension && i === top - 1 ? this.signed(parts[i]) : this.exact(parts[i]);
      total = addLifts(total, value, pow2(offsets[i]));
    }
    return total;
  }

  /** The value in two's complement: P − 2^w·(⌊P / 2^(w−1)⌋ − ⌊P / 2^w⌋). */
  private signed(node: Node): Lift {
    const { graph } = this.setting;
    const width = graph.width(node);
    const within = { lo: -pow2(width - 1), hi: mask(width - 1) };
    if (this.isField(node))
      return remainderLift(this.facts, this.exact(node), this.exact(graph.topBit(node)).polynomial, within);
    const [source, low] = this.sourceOf(node);
    const lift = this.shifted(source, low);
    if (lift.range.lo >= within.lo && lift.range.hi <= within.hi) return lift;
    const turns = subtract(
      this.shifted(source, low + width - 1).polynomial,
      this.shifted(source, low + width).polynomial,
    );
    return remainderLift(this.facts, lift, turns, within);
  }

  private logic(node: Node, a: Node, b: Node): Lift {
    const { graph } = this.setting;
    const op = graph.op(node);
    const shift = asSignedShiftRight(graph, node);
    if (shift !== undefined)
      return this.shiftRight(this.signed(shift.value), this.exact(shift.amount), graph.width(node));
    const isBit = graph.width(node) === 1;
    const [maskSide, other] = graph.op(a) === Op.Repeat ? [a, b] : [b, a];
    if (isBit || graph.op(maskSide) === Op.Repeat) {
      // Logic with copies of one bit is a mux on that bit.
      const select = this.condition(isBit ? maskSide : graph.operand(maskSide, 0));
      const value = isBit ? this.bit(this.condition(other)) : this.lift(other);
      const ones = isBit ? 1n : -1n;
      if (op === Op.And) return chooseLift(this.facts, select, value, constantLift(0n));
      return chooseLift(this.facts, select, op === Op.Or ? constantLift(ones) : scaleLift(value, -1n, ones), value);
    }
    const split = splitAtMasks(graph, node);
    return split === undefined || split === node
      ? liftLogic(graph, this.facts, node, (leaf) => this.lift(leaf))
      : this.lift(split);
  }

  private product(a: Lift, b: Lift): Lift {
    if (isConstant(a.polynomial) || isConstant(b.polynomial)) return multiplyLifts(this.facts, a, b);
    return multiplyLifts(this.facts, this.factor(a, 1), this.factor(b, 1));
  }

  private factor(lift: Lift, mostTerms: number): Lift {
    if (!this.setting.factored || lift.polynomial.size <= mostTerms) return lift;
    return {
      polynomial: this.facts.atom({ kind: 'alias', argument: lift.polynomial, isBit: false }, lift.range),
      range: lift.range,
    };
  }

  /** The value lies within ±2^width, so larger amounts all give the same. */
  private shiftRight(value: Lift, amount: Lift, width: number): Lift {
    // The range of a constant polynomial can be wider than a point: terms cancel, and their ranges do not.
    const least = min(
      BigInt(width),
      isConstant(amount.polynomial) ? max(0n, constantTerm(amount.polynomial)) : amount.range.lo,
    );
    if (isConstant(amount.polynomial) || least === BigInt(width)) return shiftLift(this.facts, value, Number(least));
    const range = hull(floorOf(value.range, 1n << least), floorOf(value.range, pow2(width)));
    return {
      polynomial: this.facts.atom({ kind: 'shift', operands: [value.polynomial, amount.polynomial] }, range),
      range,
    };
  }

  /** Words are equal when the difference of their lifts is a multiple of 2^width. */
  private equality(a: Node, b: Node): Lift {
    const width = this.setting.graph.width(a);
    const fits = ({ range }: Lift): boolean => range.lo >= -mask(width) && range.hi <= mask(width);
    const wrapped = wrap(this.facts, addLifts(this.lift(a), this.lift(b), -1n), width);
    const difference = fits(wrapped) ? wrapped : addLifts(this.exact(a), this.exact(b), -1n);
    return this.bit(isZero(this.facts, difference.polynomial, difference.range));
  }
}
