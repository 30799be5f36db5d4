// One check, from its options to its result.
import { LimitReached, type Budget } from '../base/budget.js';
import type { Comparison } from '../base/result/check.js';
import { SIDES } from '../base/result/spec-impl.js';
import { combinationalPlan } from '../claim/miter/combinational.js';
import type { Miter } from '../claim/miter/miter.js';
import type { ProofPlan } from '../claim/miter/proof-plan.js';
import { Prover, type Outcome } from '../claim/miter/prover.js';
import { checkSideConditions } from '../claim/miter/side-conditions.js';
import type { Witness } from '../claim/miter/witness.js';
import { protocolOf } from '../claim/operation/protocol.js';
import type { TaskContext, Untimed } from './context.js';
import { readPair } from './input/read-pair.js';
import { prepareMiter } from './miter.js';
import type { ClaimRequest } from './options/claim.js';
import { checkRequest, type CheckOptions, type CheckRequest } from './options/commands.js';
import { PartialResult } from './partial-result.js';
import { stopOf, unknownOf } from './unknown.js';

export { miterOf } from './miter.js';

/** The side conditions are nearly always quick; a hard one must not keep a bug from being found. */
const SIDE_CONDITION_SHARE = 0.5;

/** Results so far are sent at most once in this many milliseconds for each output. */
const REPORT_INTERVAL = 0.02;

const DONT_CARES = "spec is x for some inputs; those bits are don't-cares and were not compared.";

type Result = Untimed<Comparison>;
type Context = TaskContext<Result>;

export async function checkTask(options: CheckOptions, context: Context): Promise<Result> {
  const request = checkRequest(options);
  const miter = await prepareMiter(await readPair(request.sources, context.fileSystem), request.claim, context.budget);
  const { result } = await compare(miter, request, context);
  return result;
}

interface Compared {
  result: Result;
  witness?: Witness;
}

export async function compare(miter: Miter, request: CheckRequest, context: Context): Promise<Compared> {
  const partial = new PartialResult(miter);
  try {
    return await conclude(miter, partial, request, context);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    if (partial.witness !== undefined) return { result: partial.result(), witness: partial.witness };
    const remaining = miter.ports.outputs.map(({ name }) => name);
    const limit = error.limit === 'time' ? 'time' : 'method';
    return { result: { ...partial.result(), unknown: unknownOf({ limit }, remaining, request.search.skip) } };
  }
}

async function conclude(
  miter: Miter,
  partial: PartialResult,
  { sources, claim, search }: CheckRequest,
  context: Context,
): Promise<Compared> {
  const { budget } = context;
  const report = throttled(REPORT_INTERVAL * miter.ports.outputs.length, () => context.sofar(partial.result()));
  const prover = new Prover(miter, search, (progress) => {
    report.ifDue();
    context.progress(progress);
  });
  report.changed();

  const plan = await choosePlan(miter, claim, budget);
  if (plan.explainedInputs !== undefined) partial.explainInputs(plan.explainedInputs);
  const conditions = await checkSideConditions(prover, plan.outputs, plan.hazards, budget.share(SIDE_CONDITION_SHARE));

  // A difference is explained while other outputs wait for Z3, which may use all the time that is left.
  let diagnosis: Promise<void> | undefined;
  const record = (outcome: Outcome): void => {
    partial.record(outcome);
    if (partial.witness === undefined) return;
    diagnosis ??= import('./diagnose.js').then(({ diagnose }) =>
      diagnose(miter, partial, sources.designs.impl, context),
    );
  };
  const conclusion = await plan.conclude(prover, budget, (outcome) => {
    record(outcome);
    report.changed();
  });
  conclusion.outcomes.forEach(record);
  partial.addNotes([...miter.parts.notes, ...(conclusion.notes ?? [])]);
  for (const warning of [...(conclusion.warnings ?? []), ...prover.warnings()]) partial.warn(warning);
  await diagnosis;

  const result = partial.result();
  if (conditions.dontCares) result.dontCares = true;
  if (conclusion.suggestedLatency !== undefined) result.suggestedLatency = conclusion.suggestedLatency;
  if (partial.witness !== undefined) return { result, witness: partial.witness };

  const open = partial.open();
  const remaining = [...open.map(({ name }) => name), ...conditions.open];
  if (conclusion.gap !== undefined) {
    return { result: { ...result, unknown: { limit: 'method', remaining, ...conclusion.gap } } };
  }
  if (remaining.length > 0) {
    const isOutOfTime = budget.secondsLeft === 0 || conditions.open.length > 0;
    return { result: { ...result, unknown: unknownOf(stopOf(open, isOutOfTime), remaining, search.skip) } };
  }
  const assumed = claim.assume.map((text) => `Only inputs that satisfy ${text} count.`);
  const proved = [
    ...conclusion.proved,
    ...miter.parts.sentences,
    ...assumed,
    ...(conditions.dontCares ? [DONT_CARES] : []),
  ];
  return { result: { ...result, verdict: 'equivalent', proved } };
}

async function choosePlan(miter: Miter, claim: ClaimRequest, budget: Budget): Promise<ProofPlan> {
  const protocol = protocolOf(claim);
  if (protocol !== undefined) {
    const { operationPlan } = await import('../claim/operation/proof-plan.js');
    return operationPlan(miter, protocol, budget);
  }
  const isClocked = SIDES.some((side) => miter.designs[side].registers.length > 0);
  if (!claim.latency && !isClocked) return combinationalPlan(miter);
  const { clockedPlan } = await import('../claim/state/proof-plan.js');
  return clockedPlan(miter, claim, budget);
}

/** Runs an action after changes, but not more often than once an interval. Timers do not fire in a busy thread, hence `ifDue`. */
function throttled(milliseconds: number, action: () => void): { changed(): void; ifDue(): void } {
  let due = 0;
  let pending = false;
  const ifDue = (): void => {
    if (!pending || performance.now() < due) return;
    [pending, due] = [false, performance.now() + milliseconds];
    action();
  };
  return {
    ifDue,
    changed() {
      pending = true;
      ifDue();
    },
  };
}
