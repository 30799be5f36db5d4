import { isVariable, type Call, type Expr, type Place, type Routine, type Target } from '../code/code.js';
import { canFloat } from '../code/types.js';
import type { Variable } from '../code/variable.js';
import { checkLimit, fail, guardStack } from '../source-error.js';
import { driven, type Value } from '../values/logic.js';
import { divide, multiply, productCost, remainder } from '../values/operators.js';
import { readPlace, writePlace } from './access.js';
import type { Machine } from './machine.js';
import { dereferenced, enterReferences } from './references.js';
import type { Reference } from './state.js';

export function evaluate(machine: Machine, expr: Expr): Value {
  const { logic } = machine;
  let value: Value;
  switch (expr.kind) {
    case 'constant':
      return expr.value;
    case 'read':
      value = read(machine, expr.place);
      return typeof value === 'object' ? asRead(machine, expr.place, value) : value;
    case 'resize':
      return logic.resize(evaluate(machine, expr.operand), expr.operand.width, expr.width, expr.signed);
    case 'call':
      return driven(call(machine, expr));
    case 'shortCircuit': {
      const left = evaluate(machine, expr.left);
      if (left === expr.decisive) return left;
      const right = evaluate(machine, expr.right);
      return expr.decisive === 0n ? logic.and(left, right, 1) : logic.or(left, right, 1);
    }
    case 'assign':
      value = evaluate(machine, expr.value);
      writeTarget(machine, expr.target, value, expr.nonblocking);
      value = driven(value);
      break;
    case 'binary':
      value = driven(
        expr.operator(logic, evaluate(machine, expr.left), evaluate(machine, expr.right), expr.left.width, expr.signed),
      );
      break;
    case 'apply':
      value = expr.compute(
        logic,
        expr.operands.map((operand) => evaluate(machine, operand)),
      );
      if (!expr.keepsZ) value = driven(value);
      break;
    case 'conditional':
      value = conditional(machine, expr);
      break;
  }
  if (typeof value !== 'bigint') machine.context.noteOrigin(expr.at);
  machine.context.spend(expr.width <= 1024 ? 2 : wideCost(expr), expr.at);
  return value;
}

function wideCost(expr: Expr): number {
  return expr.kind === 'binary' && [multiply, divide, remainder].includes(expr.operator)
    ? productCost(expr.width)
    : expr.width >> 9;
}

function read(machine: Machine, place: Place): Value {
  const { base } = place;
  if (!isVariable(base)) return readPlace(machine, place, evaluate(machine, base), indicesOf(machine, place));
  if (place.steps.length === 0 && !machine.references?.has(base)) return machine.read(base, place.extent, place.at);
  const found = referenceTo(machine, place as Place<Variable>);
  return readPlace(machine, found.place, 0n, found.indices);
}

/** A two-state member of a packed structure converts what it reads (§7.2.1). */
function asRead({ logic }: Machine, { base, type }: Place, value: Value): Value {
  if (type.twoState) return driven(logic.zeroed(value, 'unset'));
  return !isVariable(base) || canFloat(base.type) ? value : driven(value);
}

function writeTarget(machine: Machine, { places }: Target, value: Value, nonblocking: boolean): void {
  // All indices are read before any part is written.
  const parts = places.map((place) => referenceTo(machine, place));
  let low = 0;
  for (const { place, indices } of parts) {
    writePlace(
      machine,
      place,
      indices,
      parts.length === 1 ? value : machine.logic.slice(value, low, place.type.width),
      nonblocking,
    );
    low += place.type.width;
  }
}

function referenceTo(machine: Machine, place: Place<Variable>): Reference {
  return dereferenced(machine, { place, indices: indicesOf(machine, place) });
}

function indicesOf(machine: Machine, { steps }: Place): Value[] {
  return steps.map((step) => evaluate(machine, step.index));
}

function conditional(machine: Machine, expr: Expr & { kind: 'conditional' }): Value {
  const condition = evaluate(machine, expr.condition);
  if (typeof condition === 'bigint') return evaluate(machine, condition === 1n ? expr.ifTrue : expr.ifFalse);
  const values: Value[] = [];
  const branches = [expr.ifTrue, expr.ifFalse].map((arm, i) => ({
    condition: i === 0 ? condition : 1n,
    run: () => values.push(evaluate(machine, arm)),
  }));
  if (expr.writes) machine.choose(branches, expr.at);
  else for (const { run } of branches) run();
  return machine.logic.mux(condition, values[0], values[1], expr.width);
}

function call(machine: Machine, { at, routine, inputs, outputs, references }: Call): Value {
  const { body, usage, result, locals } = routine;
  if (body === undefined)
    fail('circular-definition', `'${routine.name}' is needed to work out its own declarations`, at);
  const args = inputs.map((input) => input && evaluate(machine, input));
  const actuals = references.map(({ formal, actual }) => ({ formal, ...referenceTo(machine, actual) }));
  const isPure = usage.reads.length + usage.writes.length + outputs.length === 0;
  const key =
    isPure && args.every((arg) => typeof arg === 'bigint')
      ? `${machine.world.isConstant} ${args.map((arg) => arg.toString(32)).join()}`
      : undefined;
  const remembered = key === undefined ? undefined : routine.results.get(key);
  if (remembered !== undefined) return remembered;

  checkLimit('callDepth', ++machine.callDepth, at);
  machine.context.spend(32 + 4 * locals.length, at);
  // A recursive call has the same variables as its caller.
  const saved = locals.map((variable) => machine.state!.values.get(variable));
  if (!routine.isAutomatic && !machine.world.isConstant && saved.some(Boolean)) {
    fail(
      'static-recursion',
      `'${routine.name}' calls itself, and its calls share their variables; declare it 'automatic'`,
      at,
    );
  }
  const leave = enterReferences(machine, routine, actuals);
  routine.formals.forEach(({ variable }, i) => {
    const value = args[i];
    if (value !== undefined) machine.state!.values.set(variable, { low: 0, width: variable.type.width, value });
  });
  if (routine.prelude !== undefined) guardStack(at, () => runPrelude(machine, routine), 'callDepth');
  guardStack(at, () => machine.execute(machine, body), 'callDepth');
  let value = result === undefined ? 0n : machine.read(result, { low: 0, width: result.type.width }, at);
  const copied = outputs.map((output) => evaluate(machine, output.value));
  const { values } = machine.state!;
  locals.forEach((variable, i) => values.set(variable, saved[i]));
  leave();
  outputs.forEach((output, i) => writeTarget(machine, output.target, copied[i], false));
  machine.callDepth--;

  if (usage.fault !== undefined && result !== undefined) value = machine.logic.fault(usage.fault, result.type.width);
  if (key !== undefined && typeof value === 'bigint') routine.results.set(key, value);
  return value;
}

/** A loop that was cut short leaves an obligation about this one call, and is not remembered. */
function runPrelude(machine: Machine, { prelude, locals, formals }: Routine): void {
  const { statement, results } = prelude!;
  const { context, world } = machine;
  const known = results.get(world.isConstant);
  if (known !== undefined) return known.forEach(([variable, pieces]) => machine.state!.values.set(variable, pieces));
  const obligations = context.obligations.length;
  machine.execute(machine, statement);
  if (context.obligations.length > obligations) return;
  const own = locals.filter((local) => !formals.some(({ variable }) => variable === local));
  results.set(
    world.isConstant,
    own.map((variable) => [variable, machine.state!.values.get(variable)]),
  );
}
