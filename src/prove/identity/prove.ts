import { Budget, LimitReached, withinLimits } from '../../base/budget.js';
import { hex } from '../../base/math/bits.js';
import { coprimeFactors, type Factor } from '../../base/math/number-theory.js';
import type { ClaimResult } from '../../base/result/identity.js';
import { valueAt, type Identity, type Point } from '../../read/identity/expression.js';
import { formatIdentity } from '../../read/identity/format.js';
import { parseIdentities } from '../../read/identity/parse.js';
import { refuteByExpansion } from './expansion.js';
import { LARGE_PRIME, refuteBySampling, refuteOnGrid } from './points.js';

export interface ClaimSource {
  file: string;
  text: string;
}

export interface ProveClaimsOptions {
  /** The time for all claims together. */
  seconds: number;
  /** Called with all the results so far: after reading, when every claim is still unknown, and now and then as they are decided. */
  onResults?(results: ClaimResult[]): void;
}

type Outcome = Omit<ClaimResult, 'claim' | 'file' | 'line'>;

/** Every claim gets a short try before any gets a long one, so that a hard claim does not hide a false one. */
const ROUNDS = [300_000, 60_000_000];
/** Each report copies all the results so far. */
const REPORT_INTERVAL_MS = 50;

/** One result a claim, in order. Throws `InputError`. */
export function proveClaims(
  sources: readonly ClaimSource[],
  { seconds, onResults }: ProveClaimsOptions,
): ClaimResult[] {
  let lastReport = -Infinity;
  let unreported = true;
  const budget = Budget.seconds(seconds, report);
  const identities = sources.flatMap(({ file, text }) => parseIdentities(file, text));
  const results = identities.map((identity) => resultOf(identity, { verdict: 'unknown', reason: 'the time ran out' }));

  function report(): void {
    if (!unreported || performance.now() - lastReport < REPORT_INTERVAL_MS) return;
    [lastReport, unreported] = [performance.now(), false];
    onResults?.([...results]);
  }

  report();
  for (const work of ROUNDS) {
    const open = [...results.keys()].filter((index) => results[index].verdict === 'unknown');
    for (const [done, index] of open.entries()) {
      if (budget.secondsLeft === 0) return results;
      const share = work === ROUNDS[0] ? budget : budget.share(1 / (open.length - done));
      results[index] = resultOf(identities[index], decide(identities[index], share, work));
      unreported = true;
      report();
    }
  }
  return results;
}

function resultOf(identity: Identity, outcome: Outcome): ClaimResult {
  return { claim: formatIdentity(identity), file: identity.location.file, line: identity.location.line, ...outcome };
}

function decide(identity: Identity, budget: Budget, work: number): Outcome {
  const sampled = withinLimits(() => refuteBySampling(identity, budget.withWork(work)));
  if (sampled !== undefined && !(sampled instanceof LimitReached)) return refuted(identity, sampled, 'simulation');
  let limit: LimitReached | undefined;
  for (const factor of identity.modulus === undefined ? [undefined] : coprimeFactors(identity.modulus)) {
    const answer = refuteExactly(identity, factor, budget, work);
    if (answer instanceof LimitReached) limit = answer;
    else if (answer !== undefined) return refuted(identity, answer, 'algebra');
  }
  return limit === undefined
    ? { verdict: 'equivalent', method: 'algebra' }
    : { verdict: 'unknown', reason: limit.message };
}

/** Expansion suits many variables of low degree; the grid suits few of high degree. */
function refuteExactly(
  identity: Identity,
  factor: Factor | undefined,
  budget: Budget,
  work: number,
): Point | undefined | LimitReached {
  const onGrid = (share: Budget): Point | undefined | LimitReached =>
    withinLimits(() => refuteOnGrid(identity, factor, share.withWork(work)));
  const byExpansion = (share: Budget): Point | undefined | LimitReached =>
    withinLimits(() => refuteByExpansion(identity, factor, share.withWork(work / 4)));
  const [first, second] = work === ROUNDS[0] ? [byExpansion, onGrid] : [onGrid, byExpansion];
  const answer = first(budget.share(1 / 2));
  return answer instanceof LimitReached ? second(budget) : answer;
}

/** The witness is checked by plain arithmetic on the claim as it was written. */
function refuted(identity: Identity, point: Point, method: ClaimResult['method']): Outcome {
  const sides = (modulus: bigint | undefined): bigint[] =>
    [identity.left, identity.right].map((side) => valueAt(side, point, modulus, new Budget()));
  const exact = withinLimits(() => sides(identity.modulus));
  const [left, right] = exact instanceof LimitReached ? sides(LARGE_PRIME) : exact;
  if (left === right) {
    if (exact instanceof LimitReached) return { verdict: 'unknown', reason: exact.message };
    throw new Error(`the witness of ${formatIdentity(identity)} does not refute it`);
  }
  const inputs = Object.fromEntries([...point].map(([name, value]) => [name, hex(value)]));
  const signedHex = (value: bigint): string => (value < 0n ? `-${hex(-value)}` : hex(value));
  const values = exact instanceof LimitReached ? {} : { left: signedHex(left), right: signedHex(right) };
  return { verdict: 'different', method, counterexample: { inputs, ...values } };
}
