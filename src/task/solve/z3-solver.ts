// Z3 with its own reader of SMT-LIB, for scripts that need more than bit-vectors. It works in a thread of its own.
import type { init } from 'z3-solver';
import { lastAtOrBelow } from '../../base/collections.js';
import { InputError } from '../../base/diagnostic.js';
import { located, ScriptError, type Expression } from '../../read/smtlib/s-expression.js';
import type { Statement } from './history.js';
import type { Solver, Status } from './solver.js';

type Api = Awaited<ReturnType<typeof init>>;
type Context = ReturnType<Api['Z3']['mk_context']>;

/** The parts of Emscripten's module that are used here. */
interface Runtime {
  HEAPU8: Uint8Array;
  PThread: { terminateAllThreads(): void };
  _malloc(bytes: number): number;
  _free(address: number): void;
  _async_Z3_eval_smtlib2_string: unknown;
  async_call(call: unknown, context: Context, address: number): Promise<string>;
}

/** Z3 looks at its clock only now and then. So long after the limit it is abandoned. */
const GRACE_MILLISECONDS = 1000;
const LONGEST_MILLISECONDS = 2 ** 30;
/** Z3's heap cannot grow and it aborts when that is full, so a search is told to give up before. */
const HEAP_MEGABYTES = 2048;
const SEARCH_MEGABYTES = 1400;
const PRELUDE = ['produce-assignments', 'produce-unsat-cores', 'produce-unsat-assumptions', 'model_validate'];
const ERROR = /^\(error "(?:line (\d+) column (\d+): )?([^]*?)"\)$/m;

let loaded: Promise<Api> | undefined;

export class Z3Solver implements Solver {
  private session?: { api: Api; context: Context; lines: number };
  /** How much of the history Z3 has seen. A call costs a thread, so commands wait until an answer is due. */
  private sent = 0;

  /** `history` holds every change to the stack, and the caller adds to it. */
  constructor(
    private readonly history: readonly Statement[],
    private readonly wantsCores: boolean,
    private readonly limits: { timeout: number; memory: number },
  ) {}

  change(): void {}

  /** Has Z3 read the commands that wait. False if its time ran out. */
  async catchUp(): Promise<boolean> {
    if (this.session !== undefined && this.sent === this.history.length) return true;
    const prelude = this.session === undefined ? this.prelude() : [];
    const waiting = this.history.slice(this.sent);
    this.sent = this.history.length;
    return (await this.evaluate([...prelude, ...waiting], this.limits.timeout)) !== undefined;
  }

  async check(command: Statement, _assumptions: Expression[], seconds: number): Promise<Status> {
    const deadline = performance.now() + 1000 * seconds;
    if (!(await this.catchUp())) return { status: 'unknown', reason: 'timeout' };
    const { Z3 } = this.session!.api;
    const milliseconds = Math.min(LONGEST_MILLISECONDS, Math.max(1, Math.round(deadline - performance.now())));
    const limit = { text: `(set-option :timeout ${milliseconds})` };
    Z3.global_param_set('memory_max_size', String(Math.ceil(Math.min(SEARCH_MEGABYTES, this.limits.memory))));
    const output = await this.evaluate([limit, command], milliseconds / 1000, /canceled|memory|invalid model/);
    if (output !== undefined && /memory/.test(output)) this.abandon();
    if (this.session !== undefined) Z3.global_param_set('memory_max_size', String(HEAP_MEGABYTES));
    if (output === 'sat' || output === 'unsat') return { status: output };
    if (performance.now() >= deadline) return { status: 'unknown', reason: 'timeout' };
    return { status: 'unknown', reason: output === undefined || /memory/.test(output) ? 'memout' : 'incomplete' };
  }

  async ask(_name: string, command: Statement): Promise<string> {
    const output = await this.evaluate([command], this.limits.timeout);
    if (output !== undefined) return output;
    throw new ScriptError('limit-reached', 'Z3 did not answer in time');
  }

  close(): void {
    this.session?.api.Z3.del_context(this.session.context);
    this.session = undefined;
  }

  /** The next command starts another Z3, which is given the whole history. */
  private abandon(): void {
    (this.session!.api.em as Runtime).PThread.terminateAllThreads();
    [loaded, this.session, this.sent] = [undefined, undefined, 0];
  }

  /** Cores cost Z3 some of its tactics. */
  private prelude(): Statement[] {
    const options = PRELUDE.map((name) => [name, this.wantsCores || !name.includes('unsat')]);
    return options.map(([name, isOn]) => ({ text: `(set-option :${name} ${isOn})` }));
  }

  /** What Z3 prints; undefined if it had to be abandoned. An error is bad input, unless it is one of the `excuses`. */
  private async evaluate(
    statements: readonly Statement[],
    seconds: number,
    excuses?: RegExp,
  ): Promise<string | undefined> {
    const session = (this.session ??= await openSession());
    const runtime = session.api.em as Runtime;
    const texts = statements.map(({ text }) => `${text.replace(/\r\n?/g, '\n')}\n`);
    const firstLines = texts.map((text) => {
      const first = session.lines + 1;
      session.lines += text.split('\n').length - 1;
      return first;
    });
    // The wrapper of this call would put the text on the stack, which is reused before Z3's thread has read it.
    const bytes = Buffer.from(`${texts.join('').replaceAll('\0', '\\0')}\0`);
    const address = runtime._malloc(bytes.length);
    runtime.HEAPU8.set(bytes, address);
    const call = runtime.async_call(runtime._async_Z3_eval_smtlib2_string, session.context, address);
    const output = await within(call, Math.min(LONGEST_MILLISECONDS, 1000 * seconds) + GRACE_MILLISECONDS);
    if (output === undefined) return void this.abandon();
    runtime._free(address);
    const [, line, column, message] = ERROR.exec(output) ?? [];
    if (message === undefined || excuses?.test(message)) return output.trim();
    const index =
      line === undefined ? texts.length - 1 : lastAtOrBelow(texts.length, (i) => firstLines[i], Number(line));
    throw errorIn(
      statements[index],
      Number(line ?? firstLines[index]) - firstLines[index],
      Number(column ?? 0),
      message,
    );
  }
}

async function openSession(): Promise<NonNullable<Z3Solver['session']>> {
  try {
    const api = await (loaded ??= import('z3-solver').then((z3) => z3.init({ print() {}, printErr() {} })));
    const config = api.Z3.mk_config();
    const context = api.Z3.mk_context(config);
    api.Z3.del_config(config);
    return { api, context, lines: 0 };
  } catch (error) {
    throw new ScriptError('z3-failed', `this needs Z3, which did not start: ${(error as Error).message}`);
  }
}

/** Undefined if the call fails or is late. */
async function within(call: Promise<string>, milliseconds: number): Promise<string | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), milliseconds)));
  const output = await Promise.race([call.catch(() => undefined), late]);
  clearTimeout(timer);
  return output;
}

/** `line` and `column` count from 0, in the statement. */
function errorIn(statement: Statement | undefined, line: number, column: number, message: string): InputError {
  const said = message.replaceAll('\\"', '"').trim();
  if (statement?.start === undefined) return new InputError({ code: 'z3-error', message: said });
  const text = statement.text.replace(/\r\n?/g, '\n');
  const lineStart = text.split('\n', line).reduce((length, each) => length + each.length + 1, 0);
  return located(new ScriptError('z3-error', said, Math.min(text.length - 1, lineStart + column)), {
    text,
    start: statement.start,
  });
}
