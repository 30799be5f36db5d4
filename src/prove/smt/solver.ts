// The one place that talks to Z3.
import type { init } from 'z3-solver';
import type { Budget } from '../../base/budget.js';
import type { Diagnostic } from '../../base/diagnostic.js';

export type SolverAnswer =
  | { outcome: 'unsat' }
  | { outcome: 'sat'; model: Map<string, bigint> }
  | { outcome: 'unknown'; limit: 'time' | 'size'; reason: string };

type Api = Awaited<ReturnType<typeof init>>;

/** The script is copied onto Z3's own stack of 20 MB. */
const LONGEST_SCRIPT = 12_000_000;
/** Z3's heap cannot grow and it aborts when that is full, so a search is told to give up before. */
const HEAP_MEGABYTES = 2048;
const SEARCH_MEGABYTES = 1400;
/** Z3 checks its time-out only now and then. After this long it is interrupted, and after twice as long abandoned. */
const GRACE_MILLISECONDS = 400;
/** How often it looks whether another thread has made the query needless. */
const POLL_MILLISECONDS = 50;
/** A timer of Node overflows at twice this. */
const LONGEST_MILLISECONDS = 2 ** 30;

let startFailure: string | undefined;
let loaded: Promise<Api> | undefined;
/** Z3 takes one call at a time. */
let queue: Promise<unknown> = Promise.resolve();

/** Are the assertions of an SMT-LIB script satisfiable? Z3 is loaded on the first call, which is not charged to the limit. */
export function solve(script: string, limit: Budget | number, megabytes = SEARCH_MEGABYTES): Promise<SolverAnswer> {
  if (script.length > LONGEST_SCRIPT)
    return Promise.resolve({ outcome: 'unknown', limit: 'size', reason: 'the query is too large for Z3' });
  const seconds = typeof limit === 'number' ? limit : limit.secondsLeft;
  const answer = queue.then(async (): Promise<SolverAnswer> => {
    const api = await loadSolver().catch((error: unknown) => {
      startFailure = error instanceof Error ? error.message : String(error);
      return undefined;
    });
    if (api === undefined) return { outcome: 'unknown', limit: 'size', reason: 'Z3 cannot start' };
    const isCancelled = (): boolean => typeof limit !== 'number' && limit.isCancelled();
    return check(api, script, performance.now() + 1000 * seconds, megabytes, isCancelled);
  });
  queue = answer.catch(() => undefined);
  return answer;
}

/** A warning if Z3 was needed in this thread and could not be loaded. It reserves about 10 GB of address space. */
export function solverWarnings(): Diagnostic[] {
  if (startFailure === undefined) return [];
  const message = `Z3 cannot start, so the stages cut and z3 were left out; is the address space limited, as by ulimit -v? (${startFailure})`;
  return [{ code: 'no-z3', message }];
}

/** Loads Z3 and starts the threads that it makes for its first query, so that neither is charged to a real one. */
function loadSolver(): Promise<Api> {
  return (loaded ??= import('z3-solver').then(async (z3) => {
    const api = await z3.init({ print: () => undefined, printErr: () => undefined });
    await check(api, '', Infinity, SEARCH_MEGABYTES);
    return api;
  }));
}

async function check(
  { Z3, em }: Api,
  script: string,
  deadline: number,
  megabytes: number,
  isCancelled = () => false,
): Promise<SolverAnswer> {
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  const solver = Z3.mk_solver(context);
  Z3.solver_inc_ref(context, solver);
  Z3.solver_from_string(context, solver, script);
  if (Number(Z3.get_error_code(context)) !== 0)
    throw new Error(`Z3 refused a query: ${Z3.get_error_msg(context, Z3.get_error_code(context))}`);

  const milliseconds = Math.min(LONGEST_MILLISECONDS, Math.max(1, Math.round(deadline - performance.now())));
  const parameters = Z3.mk_params(context);
  Z3.params_inc_ref(context, parameters);
  Z3.params_set_uint(context, parameters, Z3.mk_string_symbol(context, 'timeout'), milliseconds);
  Z3.solver_set_params(context, solver, parameters);
  Z3.params_dec_ref(context, parameters);
  const timers = [setTimeout(() => Z3.interrupt(context), milliseconds + GRACE_MILLISECONDS)];
  timers.push(setInterval(() => isCancelled() && Z3.interrupt(context), POLL_MILLISECONDS));
  const stuck = new Promise<undefined>((resolve) =>
    timers.push(setTimeout(() => resolve(undefined), milliseconds + 2 * GRACE_MILLISECONDS)),
  );
  // The limit holds only for the search: on meeting it, Z3's parser exits and its destructors abort.
  Z3.global_param_set('memory_max_size', String(megabytes));
  // The call throws at once if Z3 is still busy with one that was given up.
  const search = async () => Z3.solver_check(context, solver);
  const status = await Promise.race([search().catch(() => undefined), stuck]);
  timers.forEach(clearTimeout);
  const abandon = (limit: 'time' | 'size', reason: string): SolverAnswer => {
    loaded = undefined;
    (em as { PThread: { terminateAllThreads(): void } }).PThread.terminateAllThreads();
    return { outcome: 'unknown', limit, reason };
  };
  if (status === undefined) return abandon('time', 'Z3 did not stop in time, or ran out of memory');
  Z3.global_param_set('memory_max_size', String(HEAP_MEGABYTES));

  let answer: SolverAnswer;
  if (Number(status) < 0) answer = { outcome: 'unsat' };
  else if (Number(status) > 0)
    answer = { outcome: 'sat', model: parseModel(Z3.model_to_string(context, Z3.solver_get_model(context, solver))) };
  else if (/memory/.test(Z3.solver_get_reason_unknown(context, solver))) return abandon('size', 'Z3 ran out of memory');
  else answer = { outcome: 'unknown', limit: 'time', reason: 'its share of the time ran out' };
  Z3.solver_dec_ref(context, solver);
  Z3.del_context(context);
  return answer;
}

/** Lines such as `v1 -> #x0f` and `v2 -> (- 3)`. */
function parseModel(text: string): Map<string, bigint> {
  const entries = [...text.matchAll(/^(\w+) ->\s+(\(-\s+)?(#x[0-9a-f]+|#b[01]+|\d+)/gm)];
  return new Map(
    entries.map(([, name, minus, digits]) => [name, BigInt(digits.replace('#', '0')) * (minus ? -1n : 1n)]),
  );
}
