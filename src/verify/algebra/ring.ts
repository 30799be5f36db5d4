// Products of polynomials, and the polynomials that vanish mod m.
import type { Budget } from '../../base/budget.js';
import {
  add,
  addTerm,
  constant,
  gcd,
  monomialOf,
  variablesIn,
  type Monomial,
  type Polynomial,
  type Variable,
} from './polynomial.js';

export class Ring {
  /** The variables that are 0 or 1, so that s·s = s. */
  readonly bits = new Set<Variable>();

  constructor(readonly budget: Budget) {}

  multiply(p: Polynomial, q: Polynomial): Polynomial {
    const terms = new Map<Monomial, bigint>();
    const others = [...q].map(([monomial, coefficient]) => ({ variables: variablesIn(monomial), coefficient }));
    for (const [monomial, factor] of p) {
      const own = variablesIn(monomial);
      this.budget.spend(q.size * (1 + (own.length >> 3)));
      for (const { variables, coefficient } of others) {
        const more = variables.filter((variable) => !(this.bits.has(variable) && own.includes(variable)));
        addTerm(terms, monomialOf([...own, ...more]), factor * coefficient);
      }
    }
    return terms;
  }

  /** With each variable replaced by its image. */
  substitute(p: Polynomial, image: (variable: Variable) => Polynomial): Polynomial {
    const terms = new Map<Monomial, bigint>();
    for (const [monomial, coefficient] of p) {
      const product = variablesIn(monomial).reduce((q, each) => this.multiply(q, image(each)), constant(coefficient));
      for (const [other, factor] of product) addTerm(terms, other, factor);
    }
    return terms;
  }

  /**
   * The same function mod m, with coefficients as small as can be: none, if it is 0 everywhere (Singmaster).
   * The product x(x − 1)…(x − k + 1) of k neighbours is a multiple of k!, so m / gcd(m, k!) times it is 0 mod m.
   * Taking such a multiple away changes only x^k and terms of lower degree, so the highest degree goes first.
   */
  reduce(p: Polynomial, m: bigint): Polynomial {
    const terms = new Map(p);
    const degreeOf = (monomial: Monomial): number => variablesIn(monomial).length;
    for (let degree = [...p.keys()].reduce((most, each) => Math.max(most, degreeOf(each)), 0); degree >= 0; degree--) {
      this.budget.spend(1 + terms.size);
      for (const monomial of [...terms.keys()].filter((each) => degreeOf(each) === degree)) {
        // The factors of the falling factorials: a variable less the number of times that it came before.
        const factors = variablesIn(monomial).map((x, i, all) => ({ x, before: BigInt(i - all.indexOf(x)) }));
        const period = factors.reduce((rest, { before }) => rest / gcd(rest, before + 1n), m);
        const coefficient = terms.get(monomial)! % m;
        const excess = coefficient - (coefficient % period);
        addTerm(terms, monomial, coefficient - terms.get(monomial)!);
        if (excess === 0n) continue;
        const times = (q: Polynomial, { x, before }: (typeof factors)[number]): Polynomial =>
          this.multiply(q, add(variable(x), constant(-before)));
        for (const [lower, factor] of factors.reduce(times, constant(excess))) addTerm(terms, lower, -factor);
      }
    }
    return terms;
  }
}

export function variable(x: Variable): Polynomial {
  return new Map([[`${x}`, 1n]]);
}
