import { limitMessage, LIMITS } from '../../../base/limits.js';
import type { Expr, If, Loop, Statement } from '../code/code.js';
import type { Context } from '../context.js';
import { checkLimit, type At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import { less } from '../values/operators.js';
import { executeCase } from './case.js';
import { defaultValue } from './default-value.js';
import { evaluate } from './evaluate.js';
import { Machine, type Branch } from './machine.js';
import { FEW_OUTCOMES } from './merge.js';
import type { World } from './state.js';

export function newMachine(context: Context, world: World): Machine {
  return new Machine(context, world, execute);
}

export function evaluateIn(context: Context, world: World, expr: Expr): Value {
  return evaluate(newMachine(context, world), expr);
}

/** Returns the machine as the statement leaves it. */
export function executeIn(context: Context, world: World, statement: Statement): Machine {
  const machine = newMachine(context, world);
  execute(machine, statement);
  return machine;
}

function execute(machine: Machine, statement: Statement): void {
  switch (statement.kind) {
    case 'evaluate':
      return void evaluate(machine, statement.expr);
    case 'sequence':
      for (const inner of statement.body) {
        execute(machine, inner);
        if (machine.state === undefined) return;
      }
      for (const local of statement.locals) machine.state!.values.set(local, undefined);
      return;
    case 'if':
      return executeIf(machine, statement);
    case 'case':
      return executeCase(machine, statement);
    case 'loop':
      return machine.labelled(statement.exit, statement.at, () => unroll(machine, statement));
    case 'labelled':
      return machine.labelled(statement.label, statement.at, () => execute(machine, statement.body));
    case 'jump':
      return machine.jump(statement.label, 1n, statement.at);
    case 'declare':
      return declare(machine, statement);
  }
}

function executeIf(machine: Machine, statement: If): void {
  const { at, condition, ifTrue, ifFalse } = statement;
  const holds = evaluate(machine, condition);
  if (typeof holds === 'bigint') {
    const taken = holds === 1n ? ifTrue : ifFalse;
    return taken && execute(machine, taken);
  }
  // A long chain of `else if` is one choice. In a short one, each multiplexer keeps the line of its own `if`.
  const isLong = hasElseIfs(statement, FEW_OUTCOMES);
  function* branches(): Generator<Branch> {
    yield { condition: holds, run: () => execute(machine, ifTrue) };
    let rest = ifFalse;
    for (; isLong && rest?.kind === 'if'; rest = rest.ifFalse) {
      const body = rest.ifTrue;
      yield { condition: evaluate(machine, rest.condition), run: () => execute(machine, body) };
    }
    yield { condition: 1n, run: () => rest && execute(machine, rest) };
  }
  machine.choose(branches(), at);
}

function hasElseIfs({ ifFalse }: If, count: number): boolean {
  return count === 0 || (ifFalse?.kind === 'if' && hasElseIfs(ifFalse, count - 1));
}

function declare(machine: Machine, { variable, value: initialiser, stale }: Statement & { kind: 'declare' }): void {
  const { width } = variable.type;
  let value: Value;
  if (stale !== undefined && !machine.world.isConstant) value = machine.logic.fault(stale, width);
  else if (initialiser !== undefined) value = evaluate(machine, initialiser);
  else value = defaultValue(machine.logic, variable.type, { low: 0, width });
  machine.state!.values.set(variable, { low: 0, width, value });
}

/** Each pass goes on with the paths that are still in the loop, so a counter stays constant after a `break`. */
function unroll(machine: Machine, loop: Loop): void {
  const { at, body, step, count, condition } = loop;
  const passes = count && evaluate(machine, count);
  const limit = step === undefined && count === undefined ? 'openWhilePasses' : 'openForPasses';
  const hasNoTest = passes === undefined && (condition === undefined || condition.kind === 'constant');
  const jumpsBefore = hasNoTest ? machine.pendingJumps : 0;

  for (let pass = 0, openPasses = 0; ; pass++) {
    let goesOn: Value = 1n;
    if (passes !== undefined) goesOn = less(machine.logic, BigInt(pass), passes, count!.width, true);
    else if (condition !== undefined && (loop.testsFirst || pass > 0)) goesOn = evaluate(machine, condition);
    if (typeof goesOn !== 'bigint') goesOn = tightened(machine, goesOn, pass);
    if (goesOn === 0n) return;
    if (goesOn !== 1n) machine.jump(loop.exit, machine.logic.not(goesOn, 1), at);
    if (goesOn !== 1n || (hasNoTest && machine.pendingJumps > jumpsBefore)) openPasses++;
    if (openPasses > LIMITS[limit].most) return giveUp(machine, limitMessage(limit), at);

    checkLimit('loopIterations', pass + 1, at);
    machine.context.spend(goesOn === 1n ? 2 : 128, at);
    execute(machine, body);
    if (machine.state === undefined) return;
    if (step !== undefined) execute(machine, step);
  }
}

/** A test that the bounds of its operands decide, such as `i > 0` after a 3-bit `i` has been lowered eight times. */
function tightened({ context, logic }: Machine, test: Value, pass: number): Value {
  const { least, most } = context.bounds.of(logic.node(test, 1), false);
  if (typeof test !== 'object') return least === most ? least : test;
  // A bound that may be x, such as a register, has been through all its values by now.
  return most === 0n && pass > 0 && logic.graph.value(test.unknown) === undefined ? 0n : test;
}

/** The loop is cut here, which is right only if no input gets this far. */
function giveUp(machine: Machine, limit: string, at: At): void {
  const { logic, context } = machine;
  const { value, unknown } = logic.signal(machine.reached(), 1);
  const message = `this loop may not end: some input makes ${limit}; give it a constant bound`;
  context.obligations.push({
    condition: logic.graph.or(value, unknown),
    problem: { code: 'unbounded-loop', message, at },
  });
}
