import { LimitReached } from '../../../base/budget.js';
import type { Word } from '../../netlist/arithmetic.js';
import { Cuts } from '../../netlist/cuts.js';
import { TRUE, type Literal } from '../../netlist/netlist.js';
import { substitute } from '../../netlist/substitute.js';
import { provedTwins } from '../adder-recovery/candidate-adder.js';
import { coverWithCells, type Cover } from '../adder-recovery/cells.js';
import { regroupXors } from '../adder-recovery/compressors.js';
import { findInnerAdders } from '../adder-recovery/inner-adders.js';
import { findMultiples } from '../adder-recovery/multiples.js';
import { orientSelects } from '../adder-recovery/orientation.js';
import type { Effort } from '../effort.js';
import type { SimulatedNetlist } from '../simulated-netlist.js';
import { BitPolynomial } from './bit-polynomial.js';
import { rewrite } from './rewriting.js';
import { addProduct, type Product } from './specification.js';
import { Vanishing } from './vanishing.js';

/** Small circuits may grow as if they had this many more cells. */
const FEW_CELLS = 500;
const MOST_RECORDS = 7;

/**
 * Whether the products add up to 0 mod 2^width on every input.
 * The first attempt looks no further than the operands, where the polynomial should cancel.
 */
export function sumsToZero(
  simulated: SimulatedNetlist,
  width: number,
  products: readonly Product[],
  operands: readonly Word[],
  effort: Effort,
): boolean {
  const { netlist, region } = simulated;
  const stops = new Set(
    operands
      .flat()
      .map((bit) => bit >> 1)
      .filter((gate) => netlist.isGate(gate)),
  );
  const attempts = stops.size > 0 ? [new Cuts(netlist, (gate) => stops.has(gate)), region.cuts] : [region.cuts];
  return attempts.some((cuts) => {
    const tidy = tidyUp(simulated, products, operands, cuts, effort);
    return reduce(simulated, width, tidy.products, tidy.cover, effort);
  });
}

/** Rebuilds the gates under the products so that as many as can be are plain adders. */
function tidyUp(
  simulated: SimulatedNetlist,
  original: readonly Product[],
  operands: readonly Word[],
  cuts: Cuts,
  effort: Effort,
): { products: readonly Product[]; cover: Cover } {
  const { netlist, budget } = simulated;
  let products = original;
  const roots = (): Literal[] => products.flatMap(({ words }) => words.flat()).filter((bit) => bit > TRUE);
  let cover = coverWithCells(netlist, roots(), cuts, budget);
  const repairs = [
    () => regroupXors(netlist, cover),
    () =>
      provedTwins(
        simulated,
        [...new Set(operands)].flatMap((word) => findMultiples(netlist, simulated.signatures, cover, word)),
        effort,
      ),
    () => provedTwins(simulated, findInnerAdders(simulated, cover), effort),
  ];
  for (const repair of effort.plain ? [] : repairs) {
    const replacements = repair();
    if (replacements.size === 0) continue;
    const image = substitute(netlist, replacements, cuts.isLeaf);
    products = products.map(({ coefficient, words }) => ({ coefficient, words: words.map((word) => word.map(image)) }));
    cover = coverWithCells(netlist, roots(), cuts, budget);
  }
  orientSelects(cover, roots(), simulated.signatures);
  return { products, cover };
}

function reduce(
  { netlist, signatures, budget }: SimulatedNetlist,
  width: number,
  products: readonly Product[],
  cover: Cover,
  effort: Effort,
): boolean {
  const rewriting = {
    netlist,
    cover,
    budget,
    vanishing: new Vanishing(netlist, signatures, cover, budget),
    mostGrowth: effort.growth * (cover.cells.length + FEW_CELLS),
    delays: new Float64Array(cover.cells.length),
    onProgress: (done: number) => effort.onProgress?.(`backward rewriting, ${Math.round(100 * done)}%`),
  };
  for (let restarts = effort.restarts; ; restarts--) {
    const polynomial = new BitPolynomial(width);
    for (const product of products) addProduct(polynomial, product, budget);
    // The last attempt is the first again, with more patience.
    if (restarts === 0) rewriting.delays.fill(0);
    if (rewrite(polynomial, { ...rewriting, mostRecords: restarts === 0 ? Infinity : MOST_RECORDS }))
      return polynomial.size === 0;
    if (restarts === 0) throw new LimitReached(`backward rewriting grew to ${polynomial.size} terms`);
  }
}
