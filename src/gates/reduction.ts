import type { Word } from '../logic/arithmetic.js';
import type { Gate } from '../logic/netlist.js';
import type { BitPolynomial } from './bit-polynomial.js';
import { coverWithCells } from './cells.js';
import { rewrite } from './rewriting.js';
import { addColumns } from './specification.js';
import type { Effort } from './effort.js';
import { Vanishing } from './vanishing.js';
import type { Workbench } from './workbench.js';

/** Whether the polynomial plus the weighted columns is 0 on every input. Rewriting pauses at the operands, where it should be. */
export function reduceToZero(
  { netlist, signatures, budget }: Workbench, polynomial: BitPolynomial, sums: readonly { sign: bigint; columns: readonly Word[] }[], operands: ReadonlySet<Gate>, effort: Effort,
): boolean {
  for (const { sign, columns } of sums) addColumns(polynomial, sign, columns);
  const onProgress = (done: number): void => effort.onProgress?.(`backward rewriting, ${Math.round(100 * done)}%`);
  for (const stops of [operands, new Set<Gate>()]) {
    const roots = polynomial.gates().map((gate) => 2 * gate);
    const isStop = new Uint8Array(netlist.size);
    for (const gate of stops) isStop[gate] = 1;
    if (process.env.TRACE) console.error('cover', performance.now());
    const cover = coverWithCells(netlist, roots, (gate) => isStop[gate] === 1, budget);
    if (process.env.TRACE) console.error('rewrite', cover.cells.length, cover.adders, performance.now());
    rewrite(polynomial, cover, new Vanishing(netlist, signatures, budget), effort.growth, budget, onProgress);
    if (process.env.TRACE) console.error('rewritten', polynomial.size, performance.now());
    if (polynomial.size === 0) return true;
  }
  return false;
}
