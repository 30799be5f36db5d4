import { LimitReached } from '../../../base/budget.js';
import type { Word } from '../../netlist/arithmetic.js';
import { Cuts } from '../../netlist/local/cuts.js';
import { TRUE, type Gate, type Literal, type Netlist } from '../../netlist/netlist.js';
import { substitute } from '../../netlist/substitute.js';
import { provedTwins } from '../adder-recovery/candidate-adder.js';
import { regroupXors } from '../adder-recovery/compressors.js';
import { Cover } from '../adder-recovery/cover.js';
import { findInnerAdders } from '../adder-recovery/inner-adders.js';
import { findMultiples } from '../adder-recovery/multiples.js';
import type { Effort } from '../effort.js';
import { withinSize } from '../limits.js';
import type { SimulatedNetlist } from '../simulated-netlist.js';
import { Polynomial } from './polynomial.js';
import { Rewriting } from './rewriting.js';
import { addProduct, type Product } from './specification.js';
import { PROOF_LOGS } from '../../netlist/proof-log.js';

/** Small circuits may grow as if they had this many more cells. */
const FEW_CELLS = 500;
/** For each cell, the searches for a relation and the proofs of one that may fail. Gates as they are get few, since unmapping serves them better. */
const AS_THEY_ARE = { misses: 0.02, failures: 0 };
const UNMAPPED = { misses: 0.3, failures: 0.02 };
/** A top column or two that is out of shape. */
const FEW_FAILURES = 8;

/** The products, with the cells under them. */
interface Covered {
  products: readonly Product[];
  cover: Cover;
}

interface Attempt {
  covered: Covered;
  rewriting: Rewriting;
  hasRippleAdders: boolean;
  /** A limit on size may cut a step short, so the rewriting never goes on after one. */
  limit?: LimitReached | void;
}

/** Finds out whether some products add up to 0 mod 2^width on every input. */
export class Reduction {
  /** It first looks no further than the operands, where the polynomial should cancel. */
  private stops: Set<Gate>;
  private attempt?: Attempt;

  constructor(
    private readonly simulated: SimulatedNetlist,
    private readonly width: number,
    private readonly products: readonly Product[],
    private readonly operands: readonly Word[],
    private readonly effort: Effort,
  ) {
    const rows = products.flatMap(({ words }) => words).filter((word) => !operands.includes(word));
    this.stops = sharedBelow(simulated.netlist, operands.flat(), rows.flat());
  }

  /** Goes on from where the budget last ran out. It throws if the polynomial grows too large. */
  isZero(): boolean {
    const { simulated, effort } = this;
    for (;;) {
      const attempt = (this.attempt ??= this.begin(this.tidied(), false));
      const { covered, rewriting, hasRippleAdders } = attempt;
      const report = (done: number): void => effort.onProgress?.(`backward rewriting, ${Math.round(100 * done)}%`);
      const limit = (attempt.limit ??= withinSize(() => rewriting.finish(report)));
      if (limit instanceof LimitReached) {
        if (hasRippleAdders || effort.plain) throw limit;
        const rippled = this.replaced(
          covered,
          provedTwins(simulated, findInnerAdders(simulated, covered.cover), effort),
        );
        if (rippled === covered) throw limit;
        this.attempt = this.begin(rippled, true);
      } else if (rewriting.polynomial.size === 0 || this.stops.size === 0) {
        if (rewriting.polynomial.size === 0 && this.operands.length === 0) this.logRows();
        return rewriting.polynomial.size === 0;
      } else {
        this.stops = new Set();
        this.attempt = undefined;
      }
    }
  }

  /** Without operands, the products are the rows of two sums. Mod 2 the second has the sign of the first. */
  private logRows(): void {
    const rows = this.products.map(({ words }) => words[0]);
    const added = this.products.filter(({ coefficient }) => coefficient > 0n).length;
    const count = added === rows.length ? 1 : added;
    if (count === 0 || count >= rows.length || this.products.some(({ words }) => words.length === 0)) return;
    PROOF_LOGS.get(this.simulated.netlist)?.cancelled(rows.slice(0, count), rows.slice(count));
  }

  /** With the gates rebuilt so that as many as can be are plain adders. */
  private tidied(): Covered {
    const { simulated, stops, effort } = this;
    const { netlist, signatures } = simulated;
    let covered = this.covered(
      this.products,
      stops.size > 0 ? new Cuts(netlist, (gate) => stops.has(gate)) : simulated.region.cuts,
    );
    if (effort.plain) return covered;
    if (simulated.unmapping === undefined) covered = this.replaced(covered, regroupXors(covered.cover));
    const multiples = [...new Set(this.operands)].flatMap((word) => findMultiples(signatures, covered.cover, word));
    return this.replaced(covered, provedTwins(simulated, multiples, effort));
  }

  /** Each gate is proved equal to its replacement. */
  private replaced(covered: Covered, replacements: ReadonlyMap<Gate, Literal>): Covered {
    if (replacements.size === 0) return covered;
    const { cuts } = covered.cover;
    const image = substitute(this.simulated.netlist, replacements, cuts.isLeaf);
    const products = covered.products.map(({ coefficient, words }) => ({
      coefficient,
      words: words.map((word) => word.map(image)),
    }));
    return this.covered(products, cuts);
  }

  private covered(products: readonly Product[], cuts: Cuts): Covered {
    const { netlist, budget } = this.simulated;
    const roots = products.flatMap(({ words }) => words.flat()).filter((bit) => bit > TRUE);
    return { products, cover: new Cover(netlist, roots, cuts, budget) };
  }

  private begin(covered: Covered, hasRippleAdders: boolean): Attempt {
    const { simulated, effort } = this;
    const { products, cover } = covered;
    const polynomial = new Polynomial(this.width, cover.gates.length - 1);
    for (const product of products) addProduct(polynomial, cover, product, simulated.budget);
    PROOF_LOGS.get(simulated.netlist)?.beginRewriting({
      given: this.products.flatMap(({ words }) => words),
      used: products.flatMap(({ words }) => words),
      gatesOf: (monomial) => polynomial.variablesOf(monomial).map((variable) => cover.gates[variable]),
      operandsOf: (gate) => cover.operands(gate),
    });
    const cells = cover.gates.length + FEW_CELLS;
    const { misses, failures } = simulated.unmapping ? UNMAPPED : AS_THEY_ARE;
    const limits = {
      misses: misses * cells,
      failures: Math.max(FEW_FAILURES, failures * cells),
      conflicts: effort.lemma,
    };
    const relations = effort.plain ? undefined : limits;
    const rewriting = new Rewriting(simulated, cover, polynomial, { growth: effort.growth * cells, relations });
    return { covered, rewriting, hasRippleAdders };
  }
}

/**
 * The first gates under the operands that the rows read too. Those are the operands' own bits, or, where the netlist
 * multiplies by a sum that it never adds up, the bits of that sum's rows.
 */
function sharedBelow(netlist: Netlist, operands: Word, rows: Word): Set<Gate> {
  if (!operands.some((bit) => netlist.isGate(bit >> 1))) return new Set();
  const underRows = new Set(netlist.cone(rows));
  const isShared = (gate: Gate): boolean => underRows.has(gate);
  return new Set(netlist.cone(operands, isShared).filter((gate) => isShared(gate) && netlist.isGate(gate)));
}
