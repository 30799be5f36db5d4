// Proofs by diagrams and SAT, over a whole netlist or over the part of it above some adders' inputs.
import type { Word } from '../../netlist/arithmetic.js';
import { decideByDiagrams } from '../../netlist/bdd.js';
import { FALSE, TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import { NetlistSolver } from '../../sat/netlist-solver.js';
import { sweep, type SweepResult } from '../../sat/sweep.js';
import type { Effort } from '../effort.js';
import type { Simulated } from '../region.js';
import { Window } from './window.js';

/** Of the effort's conflicts, each time that one goal fails. What a deeper window does not settle, synthesis found by SAT. */
const LEMMA_SHARES = [1, 0, 0, 8, 32];
/** More facts than this are a sign that the columns are wrong. */
const MOST_LEMMAS = 24;
/** In gates. SAT takes longer to read a larger cone than the window takes to grow. */
const LARGEST_LEMMA = 40_000;
/** In nodes. Without columns to order the variables by, a diagram that passes this waits until sweeping has failed. */
const QUICK_DIAGRAM = 60_000;

/**
 * Decides whether a goal can be true, mostly by looking no deeper than these columns of adders. A goal that fails
 * there may rest on something deeper: if SAT proves it on the whole netlist, the others may assume it.
 */
export function decideAbove(
  simulated: Simulated,
  columns: readonly Word[],
  goals: readonly Literal[],
  effort: Effort,
  mostFailures = Infinity,
): SweepResult {
  const { netlist, budget } = simulated;
  let open = goals.filter((goal) => goal !== FALSE);
  if (open.length === 0) return { outcome: 'proved' };
  if (columns.length === 0) return { outcome: 'unknown' };
  const window = new Window(netlist, columns);
  const solver = new NetlistSolver(netlist, budget);
  const failures: Literal[] = [];
  for (let known = TRUE, lemmas = 0; ;) {
    const guarded = open.map((goal) => netlist.and(goal, known));
    const result = decideGoals(simulated, guarded, effort, window.isLeaf, columns);
    if (result.outcome !== 'refuted') return result;
    const goal = open[guarded.indexOf(result.goal)];
    if (netlist.evaluate(goal, result.valueOf)) return { ...result, goal };
    if (failures.length === 0 && window.close(open)) continue;

    const conflicts = effort.lemma * (LEMMA_SHARES[failures.filter((failed) => failed === goal).length] ?? 0);
    const isWorthAsking = conflicts > 0 && lemmas < MOST_LEMMAS && netlist.cone([goal]).length <= LARGEST_LEMMA;
    const answer = isWorthAsking ? solver.solve([goal], conflicts) : 'unknown';
    if (answer === 'sat') return { outcome: 'refuted', goal, valueOf: (input) => solver.value(input) ?? false };
    if (answer === 'unsat') {
      known = netlist.and(known, goal ^ 1);
      open = open.filter((other) => other !== goal);
      lemmas++;
      continue;
    }
    failures.push(goal);
    if (failures.length > mostFailures || !window.deepen(goal)) return { outcome: 'unknown' };
  }
}

/** Whether a goal can be true, the leaves being free. Diagrams suit adders, and sweeping suits sides that are alike. */
export function decideGoals(
  { netlist, budget }: Simulated,
  goals: readonly Literal[],
  effort: Effort,
  isLeaf: (gate: Gate) => boolean = () => false,
  columns: readonly Word[] = [],
): SweepResult {
  const byDiagrams = (nodes: number): SweepResult =>
    decideByDiagrams(netlist, goals, isLeaf, columns.flat(), nodes, budget);
  const firstNodes = columns.length > 0 ? effort.diagram : Math.min(effort.diagram, QUICK_DIAGRAM);
  let result = byDiagrams(firstNodes);
  if (result.outcome !== 'unknown') return result;
  result = sweep(netlist, goals, isLeaf, effort.sweep, budget);
  if (result.outcome === 'unknown' && firstNodes < effort.diagram) result = byDiagrams(effort.diagram);
  // For want of time it is not unknown, but still to be asked.
  if (result.outcome === 'unknown') budget.checkClock();
  return result;
}
