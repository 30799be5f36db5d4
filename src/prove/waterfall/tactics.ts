// Every way to decide a goal, and how much time each gets.
import type { Stage } from '../../base/result/steps.js';
import { DIVISION_TACTICS } from '../division/tactics.js';
import { kindOf, type Kind } from '../tactic/kind.js';
import type { Tactic } from '../tactic/tactic.js';
import type { Schedule, ScheduledTactic } from './scheduler.js';
import { ALGEBRA } from './tactics/algebra.js';
import { CUT } from './tactics/cut.js';
import { CUTPOINTS } from './tactics/cutpoints.js';
import { DIAGRAMS } from './tactics/diagrams.js';
import { EVERY_INPUT, FEW_INPUTS } from './tactics/every-input.js';
import { GATES } from './tactics/gates.js';
import { JOINT } from './tactics/joint.js';
import { MERGING } from './tactics/merging.js';
import { PRODUCTS } from './tactics/products.js';
import { RARE_BUGS } from './tactics/rare-bugs.js';
import { RESIDUES } from './tactics/residues.js';
import { SAT } from './tactics/sat.js';
import { MORE_SIMULATION, SIMULATION } from './tactics/simulation.js';
import { GIVEN_SPLITS, MODES, SPLITTING } from './tactics/splitting.js';
import { EQUALITIES, STRUCTURE } from './tactics/structure.js';
import { Z3, Z3_ON_ABSTRACTIONS } from './tactics/z3.js';

const NEVER = undefined;
/** For the cut without the algebra, and for Z3 without the gates. */
const STAND_IN: Schedule = [0, 12];

/** Within a round they take their turns in this order. Round 0 is the waterfall that an easy goal runs down. */
// prettier-ignore
const TACTICS: readonly ScheduledTactic[] = [
  always(STRUCTURE),
  always(GIVEN_SPLITS),
  always(EQUALITIES),
  always(SIMULATION),
  byKind(JOINT,              { words: [0, 32],  netlist: NEVER,    logic: NEVER,    shifts: [0, 32]   }),
  ...DIVISION_TACTICS.map(always),
  byKind(ALGEBRA,            { words: [0, 1],   netlist: [0, 1],   logic: [0, 1],   shifts: [0, 0.05] }),
  always(FEW_INPUTS),
  byKind(MORE_SIMULATION,    { words: [0, 0.1], netlist: NEVER,    logic: NEVER,    shifts: NEVER     }),
  byKind(RESIDUES,           { words: [0, 3],   netlist: [0, 1],   logic: [1, 1],   shifts: [2, 0.5]  }),
  byKind(MODES,              { words: [0, 4],   netlist: [0, 12],  logic: NEVER,    shifts: NEVER     }),
  byKind(CUTPOINTS,          { words: [1, 4],   netlist: [1, 2],   logic: [1, 2],   shifts: [1, 2]    }),
  byKind(RARE_BUGS,          { words: [1, 2],   netlist: [1, 6],   logic: [1, 1],   shifts: [2, 1]    }),
  byKind(PRODUCTS,           { words: [1, 3],   netlist: [1, 1],   logic: NEVER,    shifts: NEVER     }),
  byKind(GATES,              { words: [1, 0.5], netlist: [0, 12],  logic: [0, 2],   shifts: [3, 0.2]  }),
  byKind(DIAGRAMS,           { words: [1, 1],   netlist: [2, 0.3], logic: [0, 2],   shifts: [0, 3]    }),
  byKind(SAT,                { words: [1, 1],   netlist: [1, 1],   logic: [0, 3],   shifts: [0, 3]    }),
  byKind(MERGING,            { words: [1, 2],   netlist: [1, 1],   logic: [2, 0.5], shifts: [3, 0.2]  }),
  byKind(SPLITTING,          { words: [1, 2],   netlist: [1, 1],   logic: [1, 3],   shifts: [0, 6]    }),
  byKind(EVERY_INPUT,        { words: [1, 4],   netlist: [1, 4],   logic: [1, 4],   shifts: [1, 4]    }),
  byKind(Z3_ON_ABSTRACTIONS, { words: [1, 1],   netlist: [3, 0.5], logic: [3, 0.5], shifts: [4, 0.2]  }),
  byKind(CUT,                { words: [2, 1],   netlist: [3, 0.5], logic: [3, 0.5], shifts: [4, 0.2]  }),
  byKind(Z3,                 { words: [3, 0.4], netlist: [4, 0.2], logic: [4, 0.3], shifts: [5, 0.2]  }),
];

/** Subgoals are of use only to a stage that can prove them. The cut ends in Z3. */
export function tacticsWithout(skip: readonly Stage[]): ScheduledTactic[] {
  const skipped = new Set<Stage | undefined>(skip);
  if (skipped.has('z3')) skipped.add('cut');
  if (skipped.has('algebra') && skipped.has('gates') && skipped.has('z3')) skipped.add(undefined);
  const standsIn = ({ stage }: Tactic): boolean =>
    (stage === 'cut' && skipped.has('algebra')) || (stage === 'z3' && skipped.has('gates'));
  const used = TACTICS.filter(({ stage }) => !skipped.has(stage));
  return used.map((tactic) => (standsIn(tactic) ? { ...tactic, scheduleFor: () => STAND_IN } : tactic));
}

function always(tactic: Tactic): ScheduledTactic {
  return { ...tactic, scheduleFor: () => [tactic.firstRound ?? 0, 1] };
}

function byKind(tactic: Tactic, schedules: Record<Kind, Schedule | undefined>): ScheduledTactic {
  return { ...tactic, scheduleFor: (goal) => schedules[kindOf(goal)] };
}
