import { LimitReached } from '../ir/budget.js';
import type { Gate } from '../logic/netlist.js';
import type { BitPolynomial } from './bit-polynomial.js';
import { coverWithCells } from './cells.js';
import { Cuts } from './cuts.js';
import { rewrite } from './rewriting.js';
import type { Effort } from './effort.js';
import { Vanishing } from './vanishing.js';
import type { Workbench } from './workbench.js';

/** Small circuits may grow as if they had this many more cells. */
const FEW_CELLS = 500;

/**
 * Whether a polynomial over gates is 0 on every input. Rewriting pauses at the operands, where it should be.
 * `start` makes the polynomial, again for each attempt.
 */
export function reduceToZero({ netlist, signatures, region, budget }: Workbench, start: () => BitPolynomial, operands: ReadonlySet<Gate>, effort: Effort): boolean {
  const pauses = [...operands].some((gate) => netlist.isGate(gate));
  const onProgress = (done: number): void => effort.onProgress?.(`backward rewriting, ${Math.round(100 * done)}%`);
  let polynomial = start();
  for (const cuts of pauses ? [new Cuts(netlist, (gate) => operands.has(gate)), region.cuts] : [region.cuts]) {
    const cover = coverWithCells(netlist, polynomial.gates().map((gate) => 2 * gate), cuts, budget);
    if (process.env.TRACE) console.error('rewrite', cover.cells.length, cover.adders, performance.now()); // DEBUG
    const mostGrowth = effort.growth * (cover.cells.length + FEW_CELLS);
    const rewriting = { cover, vanishing: new Vanishing(netlist, signatures, cover, budget), mostGrowth, delays: new Float64Array(cover.cells.length), budget, onProgress };
    for (let restarts = pauses && cuts === region.cuts ? 0 : effort.restarts; !rewrite(polynomial, rewriting); restarts--) {
      if (process.env.TRACE) console.error('restart', performance.now()); // DEBUG
      if (restarts === 0) throw new LimitReached(`backward rewriting grew to ${polynomial.size} terms`);
      polynomial = start();
    }
    if (polynomial.size === 0) return true;
  }
  return false;
}
