// Backward rewriting: a polynomial over gates is changed, never in its value mod 2^width, until it is plainly 0.
import type { Budget } from '../../base/budget.js';
import { bitLength, trailingZeros } from '../../base/math/bits.js';
import { monomialOf, variablesIn, type Monomial, type Polynomial } from '../algebra/polynomial.js';
import { demand, productOf } from '../step.js';
import type { Gate, Gates } from './gates.js';

/** coefficient·Π gates */
export interface Summand {
  gates: readonly Gate[];
  coefficient: bigint;
}

export function summandsOf(words: readonly string[], defined: Gates): Summand[] {
  return words.map((word) => {
    const { coefficient, factors } = productOf(word, (gate) => defined.literal(2 * gate) >> 1);
    return { gates: factors, coefficient };
  });
}

/**
 * The bits in which a relation must be 0 for its product with the multiplier to be 0 mod 2^width. A factor 2^k of the
 * multiplier saves k of them, and a relation that is nearer to 0 than 2^k is 0 if its k lowest bits are.
 */
export function neededBits(relation: readonly Summand[], multiplier: readonly Summand[], width: number): number {
  const size = relation.reduce((sum, { coefficient }) => sum + (coefficient < 0n ? -coefficient : coefficient), 0n);
  const factors = multiplier.reduce((all, { coefficient }) => all | coefficient, 0n);
  demand(factors !== 0n, 'the multiplier is 0');
  return Math.max(0, Math.min(bitLength(size), width - trailingZeros(factors)));
}

export class Rewriting {
  private readonly terms = new Map<Monomial, bigint>();
  /** For each gate, the monomials that have it, and some that have cancelled since. */
  private readonly occurrences = new Map<Gate, Monomial[]>();

  /** The variables of the polynomial are gates. */
  constructor(
    start: Polynomial,
    readonly width: number,
    private readonly budget: Budget,
  ) {
    for (const [monomial, coefficient] of start) this.addTerm(variablesIn(monomial), coefficient);
  }

  get isZero(): boolean {
    return this.terms.size === 0;
  }

  /** The caller has proved that the product is 0. */
  addProduct(multiplier: readonly Summand[], relation: readonly Summand[]): void {
    for (const a of multiplier) {
      this.budget.spend(relation.length);
      for (const b of relation) this.addTerm([...a.gates, ...b.gates], a.coefficient * b.coefficient);
    }
  }

  /** The caller has proved that the gate has this value. */
  substitute(gate: Gate, value: readonly Summand[]): void {
    const cofactor: Summand[] = [];
    for (const monomial of this.occurrences.get(gate) ?? []) {
      const coefficient = this.terms.get(monomial);
      if (coefficient === undefined) continue;
      this.terms.delete(monomial);
      cofactor.push({ gates: variablesIn(monomial).filter((other) => other !== gate), coefficient });
    }
    this.occurrences.delete(gate);
    this.addProduct(cofactor, value);
  }

  /** A gate is 0 or 1, so g·g = g. */
  private addTerm(factors: readonly Gate[], coefficient: bigint): void {
    const gates = factors.length > 1 ? [...new Set(factors)] : factors;
    const monomial = monomialOf(gates);
    const before = this.terms.get(monomial);
    const after = BigInt.asIntN(this.width, (before ?? 0n) + coefficient);
    if (after === 0n) return void this.terms.delete(monomial);
    this.terms.set(monomial, after);
    for (const gate of before === undefined ? gates : []) {
      if (!this.occurrences.has(gate)) this.occurrences.set(gate, []);
      this.occurrences.get(gate)!.push(monomial);
    }
  }
}
