// A sequential primitive (IEEE 1800 §29.5) becomes the process that does the same.
import { apply } from '../../bind/expression/build.js';
import { readWhole } from '../../bind/expression/conversion.js';
import { wholePlace } from '../../bind/expression/place.js';
import type { Scope } from '../../bind/scope.js';
import { siteIn } from '../../bind/site.js';
import { assignWhole } from '../../bind/statement/assignment.js';
import type { Expr, Statement } from '../../code/code.js';
import { addCombinational } from '../../netlist/combinational.js';
import { addClocked } from '../../netlist/storage/clocked.js';
import { fail, refuse } from '../../source-error.js';
import type { Definition } from '../../syntax/ast.js';
import type { Logic, Value } from '../../values/logic.js';
import { variableOf } from '../connect.js';
import type { ModulePort } from '../module-shape.js';
import { behaviourOf, type Behaviour, type Entry } from './behaviour.js';
import { rowsOf } from './rows.js';

/** The standard asks for nine. Every setting of them is tried. */
const MOST_INPUTS = 10;

const behaviours = new WeakMap<Definition, Behaviour>();

/** `scope` is one instance of the primitive. */
export function addSequentialTable(scope: Scope, definition: Definition, ports: readonly ModulePort[]): void {
  const { netlist, tokens } = scope.context;
  const { name, at } = definition.name;
  const site = siteIn(scope);
  const variables = ports.map((port) => variableOf(scope, port.name));
  if (
    variables.some(({ type }) => type.width > 1) ||
    ports.some(({ direction }, i) => (direction === 'output') !== (i === 0))
  )
    fail('bad-port', `the primitive '${name}' needs one output and then its inputs, each of one bit`, at);
  const [state, ...inputs] = variables.map((variable) =>
    readWhole(site, wholePlace(at, variable, variable.type), variable.type),
  );
  if (inputs.length > MOST_INPUTS) refuse(`a sequential primitive with more than ${MOST_INPUTS} inputs`, at);
  const behaviour =
    behaviours.get(definition) ??
    behaviourOf(rowsOf(tokens, definition, inputs.length), inputs.length) ??
    refuse(`the primitive '${name}', which is neither a latch nor a flip-flop on one edge,`, at);
  behaviours.set(definition, behaviour);
  const { forced, clock, steady } = behaviour;

  const fault = (cause: string): Value =>
    scope.context.logic.fault({ code: 'unsupported', message: `the primitive '${name}' ${cause}`, at }, 1);
  const noRow = fault('can be given inputs for which its table has x');
  const tableOf = (entries: readonly (Entry | undefined)[], operands: readonly Expr[]): Expr => {
    const tree = decisionTree(entries);
    const used = [...new Set(variablesOf(tree))];
    const compute = (logic: Logic, values: Value[]): Value =>
      valueOf(logic, tree, (i) => values[used.indexOf(i)], noRow);
    return apply(
      site,
      at,
      1,
      used.map((i) => operands[i]),
      compute,
    );
  };
  const assign = (value: Expr): Statement => {
    const checked = apply(site, at, 1, [value, ...steady.map((i) => inputs[i])], (logic, [result, ...levels]) =>
      levels.every((level) => neverChanges(logic, level)) ? result : fault('gives x when one of its inputs changes'),
    );
    return assignWhole(site, variables[0], checked, at);
  };

  netlist.sealed.add(variables[0]);
  const isForced = tableOf(
    forced.map((entry) => (entry === '-' ? '0' : '1')),
    inputs,
  );
  const ifTrue = assign(
    tableOf(
      forced.map((entry) => (entry === '-' ? undefined : entry)),
      inputs,
    ),
  );
  const force = { kind: 'if', at, condition: isForced, ifTrue } as const;
  if (clock === undefined) return addCombinational(netlist, { statement: force, usage: site.usage, at });
  const atEdge = clock.next.flatMap((entries) => entries.map((entry, i) => (forced[i] === '-' ? entry : undefined)));
  const statement = { ...force, ifFalse: assign(tableOf(atEdge, [...inputs, state])) };
  addClocked(netlist, { statement, usage: site.usage, at }, [
    { edge: 'posedge', signal: isForced },
    { edge: clock.rises ? 'posedge' : 'negedge', signal: inputs[clock.input] },
  ]);
}

/** A constant, or a notifier that only timing checks write. */
function neverChanges(logic: Logic, value: Value): boolean {
  return (
    typeof value === 'bigint' || (typeof value === 'object' && logic.faultOf(value.unknown)?.code === 'undriven-net')
  );
}

type Tree = Entry | { variable: number; ifOne: Tree; ifZero: Tree };

/** Shannon expansion from the last variable down. A variable is left out where only undefined entries depend on it. */
function decisionTree(entries: readonly (Entry | undefined)[]): Tree {
  if (entries.length === 1) return entries[0] ?? '0';
  const [low, high] = [entries.slice(0, entries.length / 2), entries.slice(entries.length / 2)];
  if (low.every((entry, i) => (entry ?? high[i]) === (high[i] ?? entry)))
    return decisionTree(low.map((entry, i) => entry ?? high[i]));
  return { variable: Math.log2(low.length), ifOne: decisionTree(high), ifZero: decisionTree(low) };
}

function variablesOf(tree: Tree): number[] {
  return typeof tree === 'string' ? [] : [tree.variable, ...variablesOf(tree.ifOne), ...variablesOf(tree.ifZero)];
}

function valueOf(logic: Logic, tree: Tree, read: (variable: number) => Value, noRow: Value): Value {
  if (typeof tree === 'string') return tree === 'x' ? noRow : BigInt(tree);
  const [ifOne, ifZero] = [tree.ifOne, tree.ifZero].map((branch) => valueOf(logic, branch, read, noRow));
  return logic.mux(read(tree.variable), ifOne, ifZero, 1);
}
