import type { FileSystem } from '../base/files/file-system.js';
import { didYouMean } from '../base/suggest.js';
import type { Argument } from '../claim/miter/proof-plan.js';
import { compileAssumption } from '../claim/ports/assumptions.js';
import { combinationalArgument } from '../claim/miter/combinational.js';
import { Miter } from '../claim/miter/miter.js';
import { requireMappedNames } from '../claim/ports/name-map.js';
import { pairPorts } from '../claim/ports/ports.js';
import { Prover, type Outcome } from '../claim/miter/prover.js';
import { checkSideConditions } from '../claim/miter/side-conditions.js';
import { SIDES } from '../base/spec-impl.js';
import type { Witness } from '../claim/miter/witness.js';
import { STAGES, type Stage } from '../prove/waterfall/decision.js';
import { readBindings, usageError } from './options/bindings.js';
import { Findings } from './partial-result.js';
import { listOf, type CheckOptions } from './options/options.js';
import { readSides } from './input/read-pair.js';
import type { Comparison } from '../base/result/check.js';
import type { TaskContext, Untimed } from './context.js';
import { unknownOf } from './unknown.js';

/** The side conditions are nearly always quick; a hard one must not keep a bug from being found. */
const SIDE_CONDITION_SHARE = 0.5;

/** Results so far are sent at most once in this many milliseconds for each output. */
const REPORT_INTERVAL = 0.02;

type Context = TaskContext<Untimed<Comparison>>;

export async function checkTask(options: CheckOptions, context: Context): Promise<Untimed<Comparison>> {
  const miter = await readMiter(options, context.fileSystem);
  const { result } = await compare(miter, options, context);
  return result;
}

/** Reads both sides, pairs their ports and compiles the assumptions. */
export async function readMiter(options: CheckOptions, fileSystem: FileSystem): Promise<Miter> {
  const map = readBindings('--map', options.map);
  const designs = await readSides(options, fileSystem);
  requireMappedNames(designs, map);
  const miter = new Miter(designs, pairPorts(designs, { map, byPosition: options.byPosition ?? false, output: listOf(options.output) }));
  for (const text of listOf(options.assume)) miter.addAssumption(compileAssumption(miter, text));
  return miter;
}

export async function compare(miter: Miter, options: CheckOptions, context: Context): Promise<{ result: Untimed<Comparison>; witness?: Witness }> {
  const { budget } = context;
  const findings = new Findings(miter);
  const report = throttled(REPORT_INTERVAL * miter.ports.outputs.length, () => context.sofar(findings.result()));
  const prover = new Prover(miter, stagesToSkip(options), (progress) => {
    report.ifDue();
    context.progress(progress);
  });
  report.changed();

  const argument = await chooseArgument(miter, options);
  const conditions = await checkSideConditions(prover, argument.outputs, argument.hazards, budget.share(SIDE_CONDITION_SHARE));
  // A difference is explained while other outputs wait for Z3, which may use all the time that is left.
  let diagnosis: Promise<void> | undefined;
  const record = (outcome: Outcome): void => {
    findings.record(outcome);
    if (findings.witness === undefined) return;
    diagnosis ??= import('./diagnose.js').then(({ diagnose }) => diagnose(miter, findings, options, context));
  };
  const { outcomes, proved, gap, notes = [], suggestedLatency } = await argument.conclude(prover, budget, (outcome) => {
    record(outcome);
    report.changed();
  });
  outcomes.forEach(record);
  findings.addNotes(notes);
  await diagnosis;

  const { witness } = findings;
  const result = { ...findings.result(), ...(conditions.dontCares && { dontCares: true }), ...(suggestedLatency !== undefined && { suggestedLatency }) };
  if (witness !== undefined) return { result, witness };
  const remaining = [...findings.open().map(({ name }) => name), ...conditions.open];
  if (remaining.length === 0 && gap === undefined) {
    const assumed = listOf(options.assume).map((text) => `Only inputs that satisfy ${text} count.`);
    const dontCares = conditions.dontCares ? ["spec is x for some inputs; those bits are don't-cares and were not compared."] : [];
    return { result: { ...result, verdict: 'equivalent', proved: [...proved, ...assumed, ...dontCares] } };
  }
  if (gap !== undefined) return { result: { ...result, unknown: { limit: 'method', remaining, ...gap } } };
  const longest = findings.open()[0]?.steps.toSorted((a, b) => a.seconds - b.seconds).at(-1);
  const outOfTime = budget.secondsLeft === 0 || conditions.open.length > 0 || findings.open().some((outcome) => outcome.outOfTime);
  return { result: { ...result, unknown: unknownOf({ limit: outOfTime ? 'time' : 'method', stage: longest?.stage, detail: longest?.detail }, remaining, options) } };
}

async function chooseArgument(miter: Miter, { latency, map }: CheckOptions): Promise<Argument> {
  if (latency !== undefined && !(Number.isInteger(latency) && latency >= 0)) throw usageError(`--latency takes a whole number of cycles, not ${latency}`);
  if (!latency && SIDES.every((side) => miter.designs[side].registers.length === 0)) return combinationalArgument(miter);
  const { clockedArgument } = await import('../claim/state/proof-plan.js');
  return clockedArgument(miter, readBindings('--map', map), latency);
}

function stagesToSkip({ skip }: CheckOptions): Stage[] {
  const wrong = listOf(skip).find((stage) => !STAGES.includes(stage));
  if (wrong !== undefined) throw usageError(`--skip takes ${STAGES.join(', ')}, not '${wrong}'${didYouMean(String(wrong), STAGES)}`);
  return listOf(skip);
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
