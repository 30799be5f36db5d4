// Terms as polynomials over the integers.
import { LimitReached } from '../../base/budget.js';
import { mask, pow2 } from '../../base/math/bits.js';
import { isBitwise, Op } from '../../graph/operator.js';
import type { Term } from '../terms.js';
import type { Facts } from './facts.js';
import { BIT, floor, isNegative } from './floor.js';
import { bitwise, stretchesOf } from './logic.js';
import {
  add,
  addRanges,
  affine,
  asConstant,
  balanced,
  constant,
  hull,
  keyOf,
  mapTerms,
  multiplyRanges,
  ZERO,
  type Interval,
  type Polynomial,
} from './polynomial.js';

/** Some neighbouring bits of a word, and their unsigned value. */
export interface Field {
  width: number;
  value: Polynomial;
}

/** 2^x is kept as an integer up to this x. Beyond it, only its lowest bits are. */
const LARGEST_EXPONENT = 4096n;

/** Reading recurses, and must stay within the stack. */
const DEEPEST = 4000;

export class Algebra {
  private readonly lifts = new Map<Term, Polynomial>();
  private readonly exacts = new Map<Term, Map<string, Polynomial>>();
  private depth = 0;

  /** A leaf is read as its fields, lowest first, whatever its operands are. */
  constructor(
    readonly facts: Facts,
    private readonly leaves: ReadonlyMap<Term, readonly Field[]>,
  ) {}

  /** A polynomial that equals the term mod 2^width. */
  lift(term: Term): Polynomial {
    if (!this.lifts.has(term))
      this.lifts.set(
        term,
        this.wrapped(
          this.deeper(() => this.translate(term)),
          term.width,
        ),
      );
    return this.lifts.get(term)!;
  }

  /** A polynomial that equals the unsigned value of these bits of the term. */
  exact(term: Term, low = 0, width = term.width): Polynomial {
    if (!this.exacts.has(term)) this.exacts.set(term, new Map());
    const known = this.exacts.get(term)!;
    const key = `${low},${width}`;
    if (!known.has(key))
      known.set(
        key,
        this.facts.bounded(
          this.deeper(() => this.select(term, low, width)),
          hull(0n, mask(width)),
        ),
      );
    return known.get(key)!;
  }

  /** The same mod 2^width, with the smallest coefficients. Unless forced, it keeps a form whose range shows that it cannot wrap. */
  wrapped(p: Polynomial, width: number, isForced = false): Polynomial {
    const reduced = mapTerms(p, (coefficient) => balanced(coefficient, pow2(width)));
    const fits = ({ lo, hi }: Interval): boolean => hi - lo <= mask(width);
    const isKept = !isForced && reduced.size === p.size && fits(this.facts.range(p));
    return isKept && asConstant(p) === undefined ? p : reduced;
  }

  private deeper(read: () => Polynomial): Polynomial {
    if (++this.depth > DEEPEST) throw new LimitReached('a term is nested too deeply for the algebra');
    const p = read();
    this.depth--;
    return p;
  }

  private translate(term: Term): Polynomial {
    const { op, width, operands } = term;
    const [a, b, c] = operands;
    if (this.leaves.has(term)) return this.exact(term);
    switch (op) {
      case Op.Add:
      case Op.Sub:
        return this.sum(this.lift(a), this.lift(b), op === Op.Add ? 1n : -1n);
      case Op.Mul:
        return this.product(this.lift(a), this.lift(b));
      case Op.Shl:
        return this.product(this.lift(a), this.powerOfTwo(this.exact(b), width));
      case Op.Not:
        return width === 1 ? this.exact(term) : affine(this.lift(a), -1n, -1n);
      case Op.Repeat:
        return affine(this.exact(a), -1n);
      case Op.Mux:
        return width === 1 ? this.exact(term) : this.choice(a, b, c, (arm) => this.lift(arm));
      case Op.Slice:
        if (this.leaves.has(a) || (term.low > 0 && !isArithmetic(a))) return this.exact(term);
        return floor(this.facts, this.lift(a), pow2(term.low));
      case Op.Concat:
        return this.concatenation(operands);
      default:
        return this.exact(term);
    }
  }

  private select(term: Term, low: number, width: number): Polynomial {
    const { op, operands } = term;
    const [a, b, c] = operands;
    const fields = this.leaves.get(term);
    if (fields !== undefined)
      return this.pieces(fields, low, width, ({ value }, ...bits) => this.bitsOf(value, ...bits));
    if (isArithmetic(term)) return this.bitsOf(this.lift(term), low, width);
    if (isBitwise(op)) {
      const stretches = stretchesOf(term);
      const logic = (from: number, count: number): Polynomial =>
        bitwise(this.facts, term, count, this.leaves, (leaf) => this.exact(leaf, from, count));
      return this.pieces(stretches, low, width, (stretch, from, count) => logic(stretch.low + from, count));
    }
    switch (op) {
      case Op.Const:
        return constant((term.value >> BigInt(low)) & mask(width));
      case Op.Slice:
        return this.exact(a, term.low + low, width);
      case Op.Concat:
        return this.pieces(operands, low, width, (part, from, count) => this.exact(part, from, count));
      case Op.Repeat:
        return affine(this.exact(a), mask(width));
      case Op.Mux:
        return this.choice(a, b, c, (arm) => this.exact(arm, low, width));
      default:
        return this.bitsOf(this.unsigned(term), low, width);
    }
  }

  /** The value of a comparison, a division, a shift to the right or an input. */
  private unsigned({ op, width, operands, node }: Term): Polynomial {
    const { facts } = this;
    if (op === Op.Input) return facts.current(facts.variable(`input ${node}`, hull(0n, mask(width))));
    const [a, b] = operands.map((operand) => this.exact(operand));
    if (op === Op.Less) return isNegative(facts, this.sum(a, b, -1n));
    if (op === Op.Eq) {
      // d = 0 exactly when d < 1 but not d < 0.
      const difference = this.sum(a, b, -1n);
      return facts.bounded(
        add(isNegative(facts, affine(difference, 1n, -1n)), isNegative(facts, difference), -1n),
        BIT,
      );
    }
    const fixed = asConstant(b);
    const atMostA = hull(0n, facts.range(a).hi);
    const opaque = (name: string): Polynomial => facts.current(facts.variable(name, atMostA, { arguments: [a, b] }));
    if (op === Op.Shr)
      return fixed === undefined ? opaque('shift') : fixed < 0n || fixed >= width ? ZERO : floor(facts, a, 1n << fixed);
    const quotient = fixed === undefined ? opaque('quotient') : fixed <= 0n ? ZERO : floor(facts, a, fixed);
    // a mod b = a − b·⌊a / b⌋. It is at most a, and below b unless b is 0.
    const remainder = facts.bounded(add(a, facts.multiply(b, quotient), -1n), atMostA);
    const { lo, hi } = facts.range(b);
    if (lo > 0n) facts.bounded(add(b, facts.bounded(remainder, hull(0n, hi - 1n)), -1n), hull(1n, hi));
    return op === Op.Div ? quotient : remainder;
  }

  /** ⌊p / 2^low⌋ mod 2^width */
  private bitsOf(p: Polynomial, low: number, width: number): Polynomial {
    const [from, above] = [low, low + width].map((position) => floor(this.facts, p, pow2(position)));
    return this.facts.bounded(add(from, above, -pow2(width)), hull(0n, mask(width)));
  }

  /** Some bits of a word that consists of parts, from the bits of each part that lie among them. */
  private pieces<Part extends { width: number }>(
    parts: readonly Part[],
    low: number,
    width: number,
    bitsOf: (part: Part, low: number, width: number) => Polynomial,
  ): Polynomial {
    let [total, start] = [ZERO, 0];
    for (const part of parts) {
      const [from, to] = [Math.max(low, start), Math.min(low + width, start + part.width)];
      if (from < to) total = this.sum(total, bitsOf(part, from - start, to - from), pow2(from - low));
      start += part.width;
    }
    return total;
  }

  /** The top part counts only mod 2^(its width). If it repeats the bit below it, the part below counts with its sign. */
  private concatenation(parts: readonly Term[]): Polynomial {
    const [below, top] = parts.slice(-2);
    const sign = top.op === Op.Repeat ? top.operands[0] : top;
    const mayExtend = sign.width === 1 && sign.op !== Op.Const;
    const isExtension = mayExtend && keyOf(this.exact(sign)) === keyOf(this.exact(below, below.width - 1, 1));
    const lower = parts.slice(0, isExtension ? -2 : -1);
    const width = lower.reduce((sum, part) => sum + part.width, 0);
    const value = this.pieces(lower, 0, width, (part) => this.exact(part));
    return this.sum(value, isExtension ? this.signed(below) : this.lift(top), pow2(width));
  }

  /** The value in two's complement: the one number from −2^(width − 1) to 2^(width − 1) − 1 that equals the term mod 2^width. */
  private signed(term: Term): Polynomial {
    const { width } = term;
    const within = hull(-pow2(width - 1), mask(width - 1));
    const { lo, hi } = this.facts.tightRange(this.lift(term));
    if (lo >= within.lo && hi <= within.hi) return this.facts.bounded(this.lift(term), { lo, hi });
    return this.facts.bounded(add(this.exact(term), this.exact(term, width - 1, 1), -pow2(width)), within);
  }

  /** p + factor·q */
  private sum(p: Polynomial, q: Polynomial, factor: bigint): Polynomial {
    return this.facts.bounded(add(p, q, factor), addRanges(this.facts.range(p), this.facts.range(q), factor));
  }

  /** A square is not negative. */
  private product(p: Polynomial, q: Polynomial): Polynomial {
    const { facts } = this;
    const { lo, hi } = multiplyRanges(facts.range(p), facts.range(q));
    return facts.bounded(facts.multiply(p, q), { lo: p === q && lo < 0n ? 0n : lo, hi });
  }

  /** s ? a : b = b + s·(a − b) */
  private choice(select: Term, ifOne: Term, ifZero: Term, valueOf: (arm: Term) => Polynomial): Polynomial {
    const { facts } = this;
    const s = this.exact(select);
    if (asConstant(s) !== undefined) return valueOf(asConstant(s) === 1n ? ifOne : ifZero);
    const [a, b] = [valueOf(ifOne), valueOf(ifZero)];
    const [x, y] = [facts.range(a), facts.range(b)];
    return facts.bounded(add(b, facts.multiply(s, add(a, b, -1n))), hull(x.lo, x.hi, y.lo, y.hi));
  }

  /** 2^amount mod 2^width. 2^(P + Q) = 2^P·2^Q where neither is negative, and 2^(c·s) = 1 + (2^c − 1)·s for a bit s. */
  private powerOfTwo(amount: Polynomial, width: number): Polynomial {
    const { facts } = this;
    const terms = [...amount].map((term): Polynomial => new Map([term]));
    const factorOf = (exponent: Polynomial): Polynomial => {
      const [[monomial, coefficient]] = exponent;
      const { lo, hi } = facts.monomialRange(monomial);
      if (exponent.size === 1 && coefficient > 0n && lo >= 0n && hi <= 1n)
        return affine(new Map([[monomial, 1n]]), (coefficient < width ? 1n << coefficient : 0n) - 1n, 1n);
      const highest = facts.range(exponent).hi;
      const isSmall = highest <= LARGEST_EXPONENT;
      const [name, range] = isSmall ? ['power', hull(1n, 1n << highest)] : [`power ${width}`, hull(0n, mask(width))];
      return facts.current(facts.variable(name, range, { arguments: [exponent] }));
    };
    const exponents = terms.every((term) => facts.range(term).lo >= 0n) ? terms : [amount];
    return exponents.reduce((power, exponent) => this.product(power, factorOf(exponent)), constant(1n));
  }
}

/** Its value is a polynomial in its operands, cut to its width. */
function isArithmetic({ op }: Term): boolean {
  return op === Op.Add || op === Op.Sub || op === Op.Mul || op === Op.Shl;
}
