// The one place that talks to Z3.
import type { init } from 'z3-solver';

export type SolverAnswer =
  | { outcome: 'unsat' }
  | { outcome: 'sat'; model: Map<string, bigint> }
  | { outcome: 'unknown'; reason: string };

type Api = Awaited<ReturnType<typeof init>>;

/** The script is copied onto Z3's own stack of 20 MB. */
const LONGEST_SCRIPT = 12_000_000;
/** Z3's heap is 2 GB and it aborts when that is full, so it is told to give up before. */
const MEMORY_MEGABYTES = 1400;
/** Z3 checks its time-out only now and then. After this long it is interrupted, and after twice as long abandoned. */
const GRACE_MILLISECONDS = 400;

let loaded: Promise<Api> | undefined;
/** Z3 takes one call at a time. */
let queue: Promise<unknown> = Promise.resolve();

/** Are the assertions of an SMT-LIB script satisfiable? Z3 is loaded on the first call. */
export function solve(script: string, seconds: number): Promise<SolverAnswer> {
  if (script.length > LONGEST_SCRIPT) return Promise.resolve({ outcome: 'unknown', reason: 'the query is too large for Z3' });
  const deadline = performance.now() + 1000 * seconds;
  const answer = queue.then(() => check(script, deadline));
  queue = answer.catch(() => undefined);
  return answer;
}

/** Loads Z3 without asking it anything, so that its start is not charged to one query. */
export function loadSolver(): Promise<Api> {
  return (loaded ??= import('z3-solver').then(async (z3) => {
    const api = await z3.init({ print: () => undefined, printErr: () => undefined });
    api.Z3.global_param_set('memory_max_size', String(MEMORY_MEGABYTES));
    return api;
  }));
}

async function check(script: string, deadline: number): Promise<SolverAnswer> {
  const { Z3, em } = await loadSolver();
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  const solver = Z3.mk_solver(context);
  Z3.solver_inc_ref(context, solver);
  Z3.solver_from_string(context, solver, script);
  if (Z3.get_error_code(context) !== 0) throw new Error(`Z3 refused a query: ${Z3.get_error_msg(context, Z3.get_error_code(context))}`);

  const milliseconds = Math.min(2 ** 30, Math.max(1, Math.round(deadline - performance.now())));
  const parameters = Z3.mk_params(context);
  Z3.params_inc_ref(context, parameters);
  Z3.params_set_uint(context, parameters, Z3.mk_string_symbol(context, 'timeout'), milliseconds);
  Z3.solver_set_params(context, solver, parameters);
  Z3.params_dec_ref(context, parameters);
  const timers = [setTimeout(() => Z3.interrupt(context), milliseconds + GRACE_MILLISECONDS)];
  const stuck = new Promise<undefined>((resolve) => timers.push(setTimeout(() => resolve(undefined), milliseconds + 2 * GRACE_MILLISECONDS)));
  const status = await Promise.race([Z3.solver_check(context, solver).catch(() => undefined), stuck]);
  timers.forEach(clearTimeout);
  if (status === undefined) {
    loaded = undefined;
    em.PThread.terminateAllThreads();
    return { outcome: 'unknown', reason: 'Z3 did not stop in time, or ran out of memory' };
  }

  let answer: SolverAnswer;
  if (status < 0) answer = { outcome: 'unsat' };
  else if (status > 0) answer = { outcome: 'sat', model: parseModel(Z3.model_to_string(context, Z3.solver_get_model(context, solver))) };
  else answer = { outcome: 'unknown', reason: /memory/.test(Z3.solver_get_reason_unknown(context, solver)) ? 'Z3 ran out of memory' : 'its share of the time ran out' };
  Z3.solver_dec_ref(context, solver);
  Z3.del_context(context);
  return answer;
}

/** Lines such as `v1 -> #x0f` and `v2 -> (- 3)`. */
function parseModel(text: string): Map<string, bigint> {
  const entries = [...text.matchAll(/^(\w+) ->\s+(\(-\s+)?(#x[0-9a-f]+|#b[01]+|\d+)/gm)];
  return new Map(entries.map(([, name, minus, digits]) => [name, BigInt(digits.replace('#', '0')) * (minus ? -1n : 1n)]));
}
