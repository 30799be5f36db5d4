// Where the gates are no plain adders, the signals around them still keep a weighted sum. Such a relation is guessed from
// signatures and then proved. Adding a multiple of a proved one never changes the polynomial's value.
import { LimitReached } from '../../../base/budget.js';
import { trailingZeros } from '../../../base/math/bits.js';
import { gcd } from '../../../base/math/number-theory.js';
import { NetlistSolver } from '../../sat/netlist-solver.js';
import type { Cover } from '../adder-recovery/cover.js';
import type { Simulated } from '../region.js';
import { ONE, type Monomial, type Polynomial, type Terms, type Variable } from './polynomial.js';
import { RelationFinder } from './relations.js';
import { isZeroBySat, isZeroByTable, widthOf, type SmallSum } from './small-sum.js';
import { isZeroByWeight } from './weight-bound.js';
import { PROOF_LOGS } from '../../netlist/proof-log.js';

/** Products in such numbers come from a fast adder, and have never been seen to cancel. */
const MOST_PRODUCTS = 4000;
/** Of terms that are asked about together: the coefficients of an xor of twelve signals. */
const LARGEST_RATIO = 4096n;
/** A gate has few neighbours that it could exclude. */
const MOST_PAIRS = 8;
/** With more terms, the adders that build the sum are harder for SAT than the relation. */
const LONGEST_FOR_SAT = 80;

/** A (7,3) counter's. A longer one would multiply the terms more than the gate's own polynomial. */
const LONGEST_FOR_PRODUCTS = 11;

export interface RelationLimits {
  /** The searches that may come to nothing. */
  misses: number;
  /** The relations that may turn out false, or too hard. Each costs as much as fifty searches. */
  failures: number;
  /** For the proof of one relation. */
  conflicts: number;
}

/** A monomial, times a coefficient. */
type Multiple = readonly [Monomial, bigint];

export class RelationSteps {
  private readonly finder: RelationFinder;
  private misses = 0;
  private failures = 0;
  private solver?: { budget: unknown; own: NetlistSolver };

  constructor(
    private readonly simulated: Simulated,
    private readonly cover: Cover,
    private readonly polynomial: Polynomial,
    private readonly limits: RelationLimits,
  ) {
    this.finder = new RelationFinder(simulated, cover, polynomial);
  }

  /** Replaces the variable, in all its terms, by a sum of lower ones. */
  removeVariable(variable: Variable, terms: readonly Monomial[]): boolean {
    const { polynomial, finder } = this;
    const multiples = terms.map((term): Multiple => [polynomial.rest(term), polynomial.coefficient(term)]);
    return (
      this.subtract([{ monomial: variable, factor: 1 }], finder.around(variable, [variable]), multiples) || this.miss()
    );
  }

  /** Replaces its products with other gates before they multiply: all together, or else those of two that exclude each other. */
  removeProducts(variable: Variable, terms: readonly Monomial[]): boolean {
    const { polynomial, cover } = this;
    if (terms.length === 1 && terms[0] === variable) return false;
    const products = terms.filter((term) => polynomial.top(polynomial.rest(term)) > cover.lastLeaf);
    if (products.length === 0) return false;
    if (products.length > MOST_PRODUCTS) throw new LimitReached(`backward rewriting grew to ${polynomial.size} terms`);
    if (this.removeTogether(variable, products, terms)) return true;
    const others = new Set(products.flatMap((product) => polynomial.variablesOf(polynomial.rest(product))));
    const removed = [...others].slice(0, MOST_PAIRS).filter((other) => this.removePair(variable, other));
    return removed.length > 0 || this.miss();
  }

  private removeTogether(variable: Variable, products: readonly Monomial[], terms: readonly Monomial[]): boolean {
    const { polynomial, finder } = this;
    const unit = products.map((product) => polynomial.coefficient(product)).reduce(gcd, 0n);
    const ratios = products.map((product) => polynomial.coefficient(product) / unit);
    if (ratios.some((ratio) => ratio > LARGEST_RATIO || ratio < -LARGEST_RATIO)) return false;
    const target = products.map((monomial, i) => ({ monomial, factor: Number(ratios[i]) }));
    const seeds = products.flatMap((product) => polynomial.variablesOf(product));
    const asked = new Set(products);
    const kept = [variable, ...terms.filter((term) => !asked.has(term))];
    return this.subtract(target, finder.around(variable, seeds, kept), [[ONE, unit]]);
  }

  /** If x = α and y = β never hold together, then (x − ¬α)(y − ¬β) = 0, so x·y is linear in x and y. */
  private removePair(x: Variable, y: Variable): boolean {
    const { polynomial } = this;
    const multiples = polynomial.termsUnder(x).flatMap((term): Multiple[] => {
      const variables = polynomial.variablesOf(term);
      const others = variables.filter((variable) => variable !== x && variable !== y);
      return variables.includes(y) ? [[polynomial.productOf(others), polynomial.coefficient(term)]] : [];
    });
    return (
      multiples.length > 0 && this.subtract([{ monomial: polynomial.times(x, y), factor: 1 }], [ONE, x, y], multiples)
    );
  }

  /** Takes the multiples of the target out of the polynomial, if it is a combination of the candidates. */
  private subtract(target: Terms, candidates: Iterable<Monomial>, multiples: readonly Multiple[]): boolean {
    const { polynomial, finder } = this;
    // 2^k·R = 0 mod 2^n needs only R = 0 mod 2^(n − k).
    const width = polynomial.width - Math.min(...multiples.map(([, coefficient]) => trailingZeros(coefficient)));
    const relation = finder.find(target, candidates, width);
    if (relation === undefined) return false;
    if (multiples.length > 1 && relation.terms.length > LONGEST_FOR_PRODUCTS) return false;
    const divisor = BigInt(relation.divisor);
    if (multiples.some(([, coefficient]) => coefficient % divisor !== 0n)) return false;
    if (!this.isZero(finder.overGates(relation.terms), width + trailingZeros(divisor))) return false;
    const multiplier = multiples.map(([monomial, coefficient]): Multiple => [monomial, -coefficient / divisor]);
    for (const [monomial, coefficient] of multiplier) polynomial.addProduct(coefficient, monomial, relation.terms);
    PROOF_LOGS.get(this.simulated.netlist)?.related(multiplier, relation.terms);
    return true;
  }

  /** Mod 2^mostBits. */
  private isZero(sum: SmallSum, mostBits: number): boolean {
    const { netlist, budget } = this.simulated;
    const width = Math.min(mostBits, widthOf(sum));
    if (isZeroByTable(netlist, sum, width, budget) || isZeroByWeight(this.simulated, this.cover, sum)) return true;
    if (sum.length > LONGEST_FOR_SAT || this.failures >= this.limits.failures) return false;
    if (this.solver?.budget !== budget) this.solver = { budget, own: new NetlistSolver(netlist, budget) };
    const isProved = isZeroBySat(netlist, sum, width, this.solver.own, this.limits.conflicts);
    if (!isProved) this.failures++;
    return isProved;
  }

  private miss(): false {
    if (++this.misses > this.limits.misses)
      throw new LimitReached('backward rewriting met too many gates that are no adders');
    return false;
  }
}
