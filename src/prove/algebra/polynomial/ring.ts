import { LimitReached, type Budget } from '../../../base/budget.js';
import {
  accumulate,
  addTerm,
  constantTerm,
  isConstant,
  ONE,
  reduce,
  scale,
  term,
  UNIT,
  type Monomial,
  type Polynomial,
  type Terms,
  type Variable,
} from './polynomial.js';

/** Keeps one ring within about 200 MB. */
const MOST_MONOMIALS = 600_000;
/** Degrees stay exact in a double, and values stay computable. */
const HIGHEST_DEGREE = 1 << 20;

/** Variables, their monomials, and products. Work is charged to the budget, one unit a pair of terms. */
export class Ring {
  private readonly sizes: (bigint | undefined)[] = [];
  private readonly monomials = new Map<string, Monomial>([['|', UNIT]]);

  constructor(public budget: Budget) {}

  /** A variable over 0 … size − 1, or over all integers. With size 2 it is a bit: s² = s. */
  newVariable(size?: bigint): Variable {
    return this.sizes.push(size) - 1;
  }

  size(variable: Variable): bigint | undefined {
    return this.sizes[variable];
  }

  isBit(variable: Variable): boolean {
    return this.sizes[variable] === 2n;
  }

  /** The degree without the bits. A word times a bit is only a mux. */
  wordDegree({ variables, exponents }: Monomial): number {
    return variables.reduce((degree, variable, i) => degree + (this.isBit(variable) ? 0 : exponents[i]), 0);
  }

  of(variable: Variable): Polynomial {
    return term(this.monomial([variable], [1]), 1n);
  }

  /** The variables ascend, and no exponent is 0. */
  monomial(variables: readonly Variable[], exponents: readonly number[]): Monomial {
    const key = `${variables.join()}|${exponents.join()}`;
    let monomial = this.monomials.get(key);
    if (monomial === undefined) {
      const degree = exponents.reduce((sum, exponent) => sum + exponent, 0);
      if (this.monomials.size >= MOST_MONOMIALS)
        throw new LimitReached(`the expansion passed ${MOST_MONOMIALS} monomials`);
      if (degree > HIGHEST_DEGREE) throw new LimitReached(`the degree passed ${HIGHEST_DEGREE}`);
      this.monomials.set(key, (monomial = { id: this.monomials.size, variables, exponents, degree }));
    }
    return monomial;
  }

  /** The monomial with the exponent of its index-th variable changed, to 0 if need be. */
  withExponent({ variables, exponents }: Monomial, index: number, exponent: number): Monomial {
    if (exponent === 0) return this.monomial(variables.toSpliced(index, 1), exponents.toSpliced(index, 1));
    return this.monomial(variables, exponents.with(index, exponent));
  }

  /** Exact over the integers. */
  multiply(p: Polynomial, q: Polynomial): Polynomial {
    if (isConstant(p)) return scale(q, constantTerm(p));
    if (isConstant(q)) return scale(p, constantTerm(q));
    const terms: Terms = new Map();
    for (const [a, x] of p) {
      this.budget.spend(q.size);
      for (const [b, y] of q) addTerm(terms, this.times(a, b), x * y);
    }
    return terms;
  }

  /** Square and multiply; `simplify` is applied to every product. */
  power(p: Polynomial, exponent: bigint, simplify = (product: Polynomial): Polynomial => product): Polynomial {
    let result = ONE;
    for (const digit of exponent.toString(2)) {
      result = simplify(this.multiply(result, result));
      if (digit === '1') result = simplify(this.multiply(result, p));
    }
    return result;
  }

  /** Replaces the variables for which `image` gives a polynomial, mod `modulus` if there is one. */
  substitute(p: Polynomial, image: (variable: Variable) => Polynomial | undefined, modulus?: bigint): Polynomial {
    const terms: Terms = new Map();
    this.budget.spend(p.size);
    for (const [monomial, coefficient] of p) {
      let rest = monomial;
      let product = ONE;
      for (let i = monomial.variables.length - 1; i >= 0; i--) {
        const replacement = image(monomial.variables[i]);
        if (replacement === undefined) continue;
        product = this.multiply(product, this.power(replacement, BigInt(monomial.exponents[i])));
        rest = this.withExponent(rest, i, 0);
      }
      if (rest === monomial) addTerm(terms, monomial, coefficient);
      else accumulate(terms, this.multiply(product, term(rest, coefficient)));
    }
    return modulus === undefined ? terms : reduce(terms, modulus);
  }

  private times(a: Monomial, b: Monomial): Monomial {
    if (a === UNIT) return b;
    if (b === UNIT) return a;
    const variables: Variable[] = [];
    const exponents: number[] = [];
    for (let i = 0, j = 0; i < a.variables.length || j < b.variables.length;) {
      const variable = Math.min(a.variables[i] ?? Infinity, b.variables[j] ?? Infinity);
      const exponent =
        (a.variables[i] === variable ? a.exponents[i++] : 0) + (b.variables[j] === variable ? b.exponents[j++] : 0);
      variables.push(variable);
      exponents.push(this.isBit(variable) ? 1 : exponent);
    }
    return this.monomial(variables, exponents);
  }
}
