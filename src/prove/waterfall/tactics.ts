// Every way to decide a goal. Within a round they take their turns in this order.
import type { Stage } from '../../base/result/steps.js';
import { DIVISION_TACTICS } from '../division/tactics.js';
import type { Tactic } from '../tactic/tactic.js';
import { ALGEBRA } from './tactics/algebra.js';
import { CUT } from './tactics/cut.js';
import { EVERY_INPUT, GATES, GATES_ON_RESIDUES } from './tactics/gates.js';
import { MERGING } from './tactics/merging.js';
import { SIMULATION } from './tactics/simulation.js';
import { SPLITTING } from './tactics/splitting.js';
import { EQUALITIES, STRUCTURE } from './tactics/structure.js';
import { Z3, Z3_ON_ABSTRACTIONS } from './tactics/z3.js';

const TACTICS: readonly Tactic[] = [
  STRUCTURE,
  EQUALITIES,
  SIMULATION,
  ...DIVISION_TACTICS,
  ALGEBRA,
  GATES_ON_RESIDUES,
  GATES,
  MERGING,
  SPLITTING,
  EVERY_INPUT,
  Z3_ON_ABSTRACTIONS,
  CUT,
  Z3,
];

/** Subgoals are of use only to a stage that can prove them. The cut ends in Z3. */
export function tacticsWithout(skip: readonly Stage[]): Tactic[] {
  const skipped = new Set<Stage | undefined>(skip);
  if (skipped.has('z3')) skipped.add('cut');
  if (skipped.has('algebra') && skipped.has('gates') && skipped.has('z3')) skipped.add(undefined);
  return TACTICS.filter(({ stage }) => !skipped.has(stage));
}
