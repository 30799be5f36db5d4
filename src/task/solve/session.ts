// The commands of SMT-LIB 2.6, one at a time.
import { didYouMean } from '../../base/suggest.js';
import {
  fail,
  isSymbol,
  itemsOf,
  located,
  numeralOf,
  ScriptError,
  symbolOf,
  type Command,
  type Expression,
} from '../../read/smtlib/s-expression.js';
import { changesStack } from '../../read/smtlib/script.js';
import { ForeignError } from '../../read/smtlib/sorts.js';
import { BitVectorSolver, type Satisfy } from './bit-vector-solver.js';
import { History } from './history.js';
import type { Solver, Status } from './solver.js';
import { Z3Solver } from './z3-solver.js';

export interface Settings {
  satisfy: Satisfy;
  /** Seconds for each check. */
  timeout: number;
  memory: number;
  version: string;
}

/** Each question, and the answer of the last check that it needs. */
const QUESTIONS = new Map(
  Object.entries({
    'get-model': 'sat',
    'get-value': 'sat',
    'get-assignment': 'sat',
    'get-unsat-core': 'unsat',
    'get-unsat-assumptions': 'unsat',
  }),
);
/** A declaration is not among these: Yosys's client makes some between a check and its questions. */
const ENDS_MODEL = ['assert', 'push', 'pop', 'check-sat-assuming'];
const SWITCHES = ['models', 'assignments', 'unsat-cores', 'unsat-assumptions'].map((what) => `:produce-${what}`);
const DEFAULT_OPTIONS: Record<string, string> = {
  ...Object.fromEntries([':print-success', ':global-declarations', ...SWITCHES].map((name) => [name, 'false'])),
  ':timeout': '0',
  ':random-seed': '0',
  ':verbosity': '0',
};
const COMMON_COMMANDS = [
  'assert',
  'check-sat',
  'declare-const',
  'declare-fun',
  'define-fun',
  'set-logic',
  ...QUESTIONS.keys(),
];

export class Session {
  hasExited = false;
  private options = new Map(Object.entries(DEFAULT_OPTIONS));
  private own: BitVectorSolver;
  /** Once there, it has the whole script, until a `reset`. */
  private z3?: Z3Solver;
  private history = new History();
  /** The outcome of the last check, while the stack is as it was then. */
  private status?: Status;

  constructor(private readonly settings: Settings) {
    this.own = new BitVectorSolver(settings.satisfy);
  }

  /** The response to a command, if it has one. Throws `InputError`, after which the session cannot go on. */
  async execute(command: Command): Promise<string | undefined> {
    try {
      const printedSuccess = this.isOn(':print-success');
      const response = await this.respond(command).catch(async (error: unknown) => {
        if (!(error instanceof ForeignError) || this.z3 !== undefined) throw error;
        await this.handOver(command);
        return this.respond(command);
      });
      const answer = response ?? (printedSuccess || this.isOn(':print-success') ? 'success' : undefined);
      if (answer === 'success' || this.hasExited) await this.finish();
      return answer;
    } catch (error) {
      throw error instanceof ScriptError ? located(error, command) : error;
    }
  }

  /** Throws if a command that waits for Z3 is bad. */
  async finish(): Promise<void> {
    await this.z3?.catchUp();
  }

  private get solver(): Solver {
    return this.z3 ?? this.own;
  }

  private async respond(command: Command): Promise<string | undefined> {
    const { list, text } = command;
    const name = symbolOf(list.items[0] ?? list);
    const operands = (shape: string, count: number): Expression[] =>
      itemsOf(list, `(${name}${shape})`, count + 1).slice(1);
    if (changesStack(name)) return void this.change(name, command);
    if (QUESTIONS.has(name)) return this.ask(name, command);
    switch (name) {
      case 'check-sat':
        return this.check(command, operands('', 0));
      case 'check-sat-assuming':
        return this.check(command, itemsOf(operands(' (terms)', 1)[0], 'a list of terms'));
      case 'set-logic':
        return void symbolOf(operands(' name', 1)[0]);
      case 'set-info':
        return void keywordOf(list.items[1] ?? list);
      case 'set-option':
        return this.setOption(command, operands(' :name value', 2));
      case 'get-option':
        return this.options.get(keywordOf(operands(' :name', 1)[0])) ?? 'unsupported';
      case 'get-info':
        return this.info(keywordOf(operands(' :name', 1)[0]));
      case 'echo': {
        const [string] = operands(' "text"', 1);
        return string.kind === 'string'
          ? text.slice(string.from, string.to)
          : fail('syntax', 'expected a string', string);
      }
      case 'get-assertions':
      case 'get-proof':
        return 'unsupported';
      case 'reset':
        await this.finish();
        this.options = new Map(Object.entries(DEFAULT_OPTIONS));
        return void this.restart();
      case 'reset-assertions':
        await this.finish();
        return void this.resetAssertions();
      case 'exit':
        return void (this.hasExited = true);
    }
    return fail(
      'unknown-command',
      `'${name}' is not a command of SMT-LIB${didYouMean(name, COMMON_COMMANDS)}`,
      list.items[0],
    );
  }

  private change(name: string, command: Command): void {
    this.solver.change(name, command);
    this.history.add(name, command, this.isOn(':global-declarations'));
    if (ENDS_MODEL.includes(name)) this.status = undefined;
  }

  private async check(command: Command, assumptions: Expression[]): Promise<string> {
    const asked = Number(this.options.get(':timeout')) / 1000 || Infinity;
    this.status = await this.solver.check(command, assumptions, Math.min(asked, this.settings.timeout));
    return this.status.status;
  }

  /** Many scripts ask for a model whatever the answer was. That is no bad input, and the script goes on. */
  private async ask(name: string, command: Command): Promise<string> {
    const needed = QUESTIONS.get(name);
    if (this.status?.status !== needed) return formatError(`${name} needs a check that answered ${needed}`);
    await this.finish();
    return this.solver.ask(name, command);
  }

  /** A model that has been given stays the model. */
  private async handOver(command: Command): Promise<void> {
    this.z3 = this.newZ3();
    if (this.status?.status === 'sat' && !ENDS_MODEL.includes(symbolOf(command.list.items[0]))) {
      const again = { text: `(check-sat-assuming (${this.own.modelEquations().join('\n')}))` };
      this.status = await this.z3.check(again, [], this.settings.timeout);
    } else {
      this.status = undefined;
    }
  }

  private newZ3(): Z3Solver {
    const wantsCores = this.isOn(':produce-unsat-cores') || this.isOn(':produce-unsat-assumptions');
    return new Z3Solver(this.history.statements, wantsCores, this.settings);
  }

  private setOption({ text }: Command, [key, value]: Expression[]): string | undefined {
    const name = keywordOf(key);
    const byDefault = DEFAULT_OPTIONS[name];
    // Other solvers' options tune a search. A client that does not wait for answers would stumble over one.
    if (byDefault === undefined) return this.isOn(':print-success') ? 'unsupported' : undefined;
    if (byDefault === '0') numeralOf(value);
    else if (!isSymbol(value, 'true') && !isSymbol(value, 'false')) fail('syntax', 'expected true or false', value);
    this.options.set(name, text.slice(value.from, value.to).replaceAll('|', ''));
    if (name !== ':global-declarations') return undefined;
    if (this.history.statements.length > 0) fail('stack', `${name} must be set before the first declaration`, key);
    this.own.script.hasGlobalDeclarations = this.isOn(name);
    return undefined;
  }

  private info(key: string): string {
    const values: Record<string, string | undefined> = {
      ':name': '"polyeq"',
      ':version': `"${this.settings.version}"`,
      ':authors': '"the polyeq project"',
      ':error-behavior': 'immediate-exit',
      ':reason-unknown': this.status?.reason,
    };
    return values[key] === undefined ? 'unsupported' : `(${key} ${values[key]})`;
  }

  private resetAssertions(): void {
    if (!this.isOn(':global-declarations')) return this.restart();
    this.own.script.clear();
    this.history = this.history.withoutAssertions();
    this.z3?.close();
    this.z3 &&= this.newZ3();
    this.status = undefined;
  }

  private restart(): void {
    this.z3?.close();
    this.own = new BitVectorSolver(this.settings.satisfy);
    [this.z3, this.history, this.status] = [undefined, new History(), undefined];
  }

  private isOn(option: string): boolean {
    return this.options.get(option) === 'true';
  }
}

function keywordOf(expression: Expression): string {
  return expression.kind === 'keyword' ? expression.text : fail('syntax', 'expected a keyword', expression);
}

export function formatError(message: string): string {
  return `(error "${message.replaceAll('"', '""')}")`;
}
