// Other settings under which a difference goes away. They are only ever suggestions.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import type { Miter } from '../miter/miter.js';
import type { Prover } from '../miter/prover.js';
import { courtesy, unlessOutOfTime } from '../system/limits.js';
import { hasFailingRun } from '../system/random-runs.js';
import { Solver } from '../system/solver.js';
import { lengthOfRun, monitorsOf, withShortestReset } from './decide.js';
import { handshakeOf } from './handshake.js';
import { claimMonitor } from './monitor/caller.js';
import { afterReset, withAge, type Fault } from './monitor/monitor.js';
import { MOST_CYCLES, type Protocol, type Within } from './protocol.js';
import { Unit } from './unit.js';
import { LONGEST_RESET } from '../state/start/reset.js';
import { requireCaller } from './vacuity.js';

/** A suggestion is a courtesy: it may not hold up the answer for longer than this. A proof gets a share of that. */
const MOST_SECONDS = 6;
const PROOF_SHARE = 0.6;
/** Time enough for a radix-2 unit of 64 bits that takes two cycles a bit, with some to spare. */
export const AMPLE_CYCLES = 160;
const GAPS = [1, 2, 3, 4, 8];
/** With more inputs than this, only `all` is tried. */
const MOST_SINGLE_HOLDS = 8;

export interface Fit {
  protocol: Protocol;
  /** The ages at which its operations end. */
  ages: Within;
  /** Otherwise no difference was found in the little time that it had. */
  isProved: boolean;
}

/** The first protocol with which no difference is found. */
export async function firstFit(
  protocols: Iterable<Protocol>,
  prover: Prover,
  budget: Budget,
): Promise<Fit | undefined> {
  const all = courtesy(budget, MOST_SECONDS);
  for (const protocol of protocols) {
    if (all.isOutOfTime()) break;
    try {
      const fit = await unlessOutOfTime(() => fitOf(protocol, prover, all));
      if (fit !== undefined) return fit;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

async function fitOf(protocol: Protocol, prover: Prover, budget: Budget): Promise<Fit | undefined> {
  const { miter } = prover;
  const solver = new Solver(miter.graph, budget);
  const handshake = handshakeOf(miter, protocol, solver);
  const isOpen = requireCaller(miter, handshake, solver) !== undefined;
  const unit = new Unit(miter, handshake, budget);
  const longest = afterReset(claimMonitor(unit), protocol.reset === undefined ? 0 : LONGEST_RESET);
  if (isOpen || hasFailingRun(withAge(longest), lengthOfRun(unit), budget)) return undefined;
  const { monitor, lengths } = monitorsOf(unit);
  const { attempt, proved } = await withShortestReset(monitor, lengths, prover, budget.share(PROOF_SHARE));
  const isRefuted = attempt?.outcomes.some(({ verdict }) => verdict === 'different');
  if (attempt === undefined || isRefuted || attempt.liveness.verdict !== 'live') return undefined;
  return { protocol, ages: attempt.ages ?? { min: 0, max: 0 }, isProved: proved !== undefined };
}

/** A note on the fewest changes with which a difference goes away. Unless that `isPlain`, only a proof is worth a note. */
export async function adviceOn(
  unit: Unit,
  fault: Fault,
  isPlain: boolean,
  prover: Prover,
  budget: Budget,
): Promise<string[]> {
  const { protocol: given } = unit.handshake;
  const fit = await firstFit(variantsOf(unit, fault), prover, budget);
  if (fit === undefined || !(fit.isProved || isPlain)) return [];
  const { protocol, ages } = fit;
  const isInTime =
    given.within.min <= ages.min &&
    ages.max <= given.within.max &&
    protocol.within.min >= Math.min(given.within.min, 1);
  const changes = [
    ...(isInTime ? [] : [withinText(fit)]),
    ...protocol.hold.filter((name) => !given.hold.includes(name)).map((name) => `--hold ${name}`),
    ...(protocol.gap === given.gap ? [] : [`--gap ${protocol.gap}`]),
    ...(protocol.overlap === given.overlap ? [] : ['--overlap']),
  ];
  return changes.length === 0 ? [] : [describeFit(changes.join(' '), fit)];
}

export function withinText({ protocol, ages }: Fit): string {
  return `--within ${protocol.within.min === 0 ? '0:' : ''}${ages.max}`;
}

export function describeFit(options: string, { isProved }: Fit): string {
  return `With ${options} ${isProved ? 'the two are equivalent' : 'a short search finds no difference'}.`;
}

/** Those that ask least of the caller come first. Each allows ample time, and the proof then tells how much is used. */
function* variantsOf({ miter, handshake }: Unit, fault: Fault): Generator<Protocol> {
  const { protocol: given, operands, held } = handshake;
  const max = Math.min(MOST_CYCLES, Math.max(AMPLE_CYCLES, 2 * given.within.max));
  const ample = { ...given, within: { min: Math.min(given.within.min, 1), max } };
  if (fault === 'early' || fault === 'late' || fault === 'late at once' || fault === 'too many') yield ample;
  if (given.within.min > 0) yield { ...ample, within: { min: 0, max } };
  if (!given.overlap && given.hold.length === 0) yield { ...ample, overlap: true };

  const loose = namesOf(
    miter,
    operands.filter((operand) => !held.includes(operand)),
  );
  const singles = loose.length > MOST_SINGLE_HOLDS || loose.length < 2 ? [] : loose.map((name) => [name]);
  const hasAll = given.overlap || given.hold.includes('all');
  const holds = [...singles, ...(loose.length > 0 ? [loose] : []), ...(hasAll ? [] : [['all']])];
  const holding = holds.map((more) => ({ ...ample, hold: [...given.hold, ...more] }));
  const gaps = GAPS.filter((gap) => gap > given.gap);
  const [nearest, ...further] = gaps;
  if (nearest !== undefined) yield { ...ample, gap: nearest };
  yield* holding;
  for (const gap of further) yield { ...ample, gap };
  for (const gap of gaps) for (const protocol of holding.slice(singles.length)) yield { ...protocol, gap };
  if (given.within.min > 0 && !hasAll) yield { ...holding.at(-1)!, within: { min: 0, max } };
}

function namesOf(miter: Miter, inputs: readonly number[]): string[] {
  return miter.ports.inputs.filter((_, i) => inputs.includes(miter.inputs()[i])).map(({ name }) => name);
}
