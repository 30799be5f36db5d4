// The ways to explore a unit, in the order in which they are tried.
import type { Budget } from '../../../base/budget.js';
import type { Node } from '../../../graph/graph.js';
import type { Outcome, Prover } from '../../miter/prover.js';
import { anyOf } from '../../system/formula.js';
import { hasFailingRun } from '../../system/random-runs.js';
import type { Cell } from '../../system/system.js';
import { afterReset, withAge, type Monitor } from '../monitor/monitor.js';
import { slotMonitors, stagesOf } from '../monitor/slots.js';
import type { Within } from '../protocol.js';
import { settleClaims } from '../results/claims.js';
import { controlOf } from './control.js';
import { Overflow } from './cycle.js';
import { explore, type Exploration } from './exploration.js';
import { livenessOf, type Liveness } from './liveness.js';
import { Stepper } from './stepper.js';

/** Up to so many stages, it is cheap to tell apart all the ways in which they may be full. */
const SHALLOW = 4;
/** So many registers may turn out to be data, one after the other. */
const MOST_DROPPED = 12;
/** The state machine of an arithmetic unit has no more bits, even with one for each state. */
const WIDEST_STATE = 12;

export interface Attempt {
  /** One for each claim. */
  outcomes: Outcome[];
  liveness: Liveness;
  /** It holds whenever an operation starts, over the inputs and what the unit holds. */
  starts: Node;
  ages?: Within;
}

/** The first attempt of which no claim is refuted, or else the last. Undefined if no exploration ends. */
export async function attemptProof(monitor: Monitor, prover: Prover, budget: Budget): Promise<Attempt | undefined> {
  let last: Attempt | undefined;
  for (const { exploration, stepper } of explorations(monitor, budget)) {
    const outcomes = await settleClaims(prover, exploration.goals, budget);
    const isRefuted = outcomes.some(({ verdict }) => verdict === 'different');
    // A start that reads only inputs is the caller's to give.
    const isFree = monitor.unit.handshake.start.outputs.size === 0;
    const liveness: Liveness = isFree
      ? { verdict: 'live' }
      : isRefuted
        ? { verdict: 'open' }
        : livenessOf(exploration, stepper);
    const edges = [...exploration.rests.values()].flat();
    const { graph } = stepper;
    const starts = anyOf(
      graph,
      edges.map(({ condition, events }) => graph.and(condition, events.starts)),
    );
    const attempt = { outcomes, liveness, starts, ages: exploration.ages };
    const isClaim = stepper.monitor === monitor;
    if (!isRefuted && (isClaim ? liveness.verdict !== 'open' : liveness.verdict === 'live')) return attempt;
    if (isClaim || last === undefined) last = isClaim ? attempt : { ...attempt, liveness: { verdict: 'open' } };
  }
  return last;
}

interface Explored {
  exploration: Exploration;
  stepper: Stepper;
}

function* explorations(monitor: Monitor, budget: Budget): Generator<Explored> {
  const { unit, opening } = monitor;
  const { overlap, within } = unit.handshake.protocol;
  const stages = overlap ? stagesOf(unit) : 0;
  function* bySlots(): Generator<Explored> {
    for (const guess of slotMonitors(unit).map((each) => afterReset(each, opening.cycles))) {
      if (!hasFailingRun(withAge(guess), 2 * (within.max + stages), budget))
        yield* withControl(guess, [], false, budget);
    }
  }
  if (stages > SHALLOW) yield* bySlots();
  const control = controlOf(monitor, budget);
  for (const keepsStale of [false, true]) yield* withControl(monitor, control, keepsStale, budget);
  if (stages > 0 && stages <= SHALLOW) yield* bySlots();
}

/**
 * A register that makes the search overflow is data, such as a quotient or the last bit of a Booth digit, and is then
 * left symbolic. If it may be a state machine that branches on data, its branches are merged first.
 */
function* withControl(
  monitor: Monitor,
  cells: readonly Cell[],
  keepsStale: boolean,
  budget: Budget,
): Generator<Explored> {
  const attempt = (control: ReadonlySet<Cell>, merges: boolean): Explored | Cell | undefined => {
    const stepper = new Stepper(monitor, { control, keepsStale }, budget);
    try {
      return { exploration: explore(stepper, merges, budget), stepper };
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
      return error.word === undefined ? undefined : stepper.words[error.word].cell;
    }
  };
  for (const merges of [false, true]) {
    const control = new Set(cells);
    let result = attempt(control, merges);
    while (result !== undefined && 'state' in result && cells.length - control.size < MOST_DROPPED) {
      if ((!merges && mayBeState(result)) || !control.delete(result)) break;
      result = attempt(control, merges);
    }
    if (result === undefined || 'state' in result) continue;
    yield result;
    if (control.size === cells.length) return;
  }
}

function mayBeState({ width }: Cell): boolean {
  return width > 1 && width <= WIDEST_STATE;
}
