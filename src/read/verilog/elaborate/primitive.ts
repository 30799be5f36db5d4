// Gates (IEEE 1800 §28) and combinational user-defined primitives (§29).
import { mask } from '../../../base/math/bits.js';
import { unpackedRange } from '../bind/data-type.js';
import { apply, replication } from '../bind/expression/build.js';
import { convertLeniently } from '../bind/expression/conversion.js';
import { highImpedance } from '../bind/expression/literal.js';
import type { Scope, Site } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import { bindTarget } from '../bind/statement/assignment.js';
import type { Expr } from '../code/code.js';
import { lengthOf, LOGIC } from '../code/types.js';
import { checkLimit, fail, type At } from '../source-error.js';
import type { Definition, Expression, Instance } from '../syntax/ast.js';
import { driven, type Logic, type Value } from '../values/logic.js';
import { driveFrom, spread, wrongWidth } from './connect.js';
import { probed, type Origin } from './cell/probes.js';
import { rowsOf, type Row } from './table/rows.js';

/** Works on all the gates of an array at once. */
type Behaviour = (logic: Logic, inputs: Value[], width: number) => Value;

export function addGate(scope: Scope, gate: string, instance: Instance): void {
  const terminals = terminalsOf(instance);
  const [least, most] = gate.startsWith('pull') ? [1, 1] : gate.includes('if') ? [3, 3] : [2, Infinity];
  if (terminals.length < least || terminals.length > most)
    fail('bad-port', `'${gate}' needs ${least}${most > least ? ' or more' : ''} terminal(s)`, instance.at);
  const outputs = outputsOfGate(gate, terminals.length);
  for (const output of terminals.slice(0, outputs))
    drive(scope, { instance, module: gate }, output, terminals.slice(outputs), behaviourOf(gate, instance.at));
}

/** How many of the first terminals are outputs. */
export function outputsOfGate(gate: string, terminals: number): number {
  return gate === 'buf' || gate === 'not' ? terminals - 1 : 1;
}

function behaviourOf(gate: string, at: At): Behaviour {
  const inverts = /^n|xnor/.test(gate);
  const operator = gate.endsWith('and') ? 'and' : gate.startsWith('x') ? 'xor' : 'or';
  return (logic, inputs, width) => {
    if (gate.startsWith('pull')) return gate === 'pullup' ? mask(width) : 0n;
    const joined = gate.includes('if') ? inputs[0] : inputs.reduce((a, b) => logic[operator](a, b, width));
    const result = inverts ? logic.not(joined, width) : driven(joined);
    if (!gate.includes('if')) return result;
    const enabled = gate.endsWith('1') ? inputs[1] : logic.not(inputs[1], width);
    return bitByBit(logic, [enabled, result], width, ([enable, data]) =>
      logic.mux(enable, data, highImpedance(logic, 1, at), 1),
    );
  };
}

export function addPrimitive(scope: Scope, definition: Definition, instance: Instance): void {
  const [output, ...inputs] = terminalsOf(instance);
  const ports = definition.ports.reduce((count, port) => count + port.declarators.length, 0);
  if (inputs.length + 1 !== ports) fail('bad-port', `'${definition.name.name}' needs ${ports} terminals`, instance.at);
  const rows = rowsOf(scope.context.tokens, definition, inputs.length);
  const spend = (): void => scope.context.spend(4 * rows.length, instance.at);
  drive(scope, { instance, module: definition.name.name }, output, inputs, (logic, values, width) =>
    bitByBit(logic, values, width, (bits) => lookUp(logic, rows, bits, 0, spend)),
  );
}

/** Shannon expansion from input `next` on. Where no row applies, the output is x. */
function lookUp(logic: Logic, rows: Row[], inputs: Value[], next: number, spend: () => void): Value {
  spend();
  if (rows.length === 0) return logic.unknown(1);
  const decided = rows.find((row) => row.levels.slice(next).every((levels) => levels.includes('01')));
  if (decided !== undefined) return decided.output === 'x' ? logic.unknown(1) : BigInt(decided.output);
  const [ifOne, ifZero] = ['1', '0'].map((level) =>
    lookUp(
      logic,
      rows.filter((row) => row.levels[next].includes(level)),
      inputs,
      next + 1,
      spend,
    ),
  );
  return logic.mux(inputs[next], ifOne, ifZero, 1);
}

function bitByBit(logic: Logic, inputs: Value[], width: number, compute: (bits: Value[]) => Value): Value {
  return logic.concat(
    Array.from({ length: width }, (_, i) => ({
      value: compute(inputs.map((input) => logic.slice(input, i, 1))),
      width: 1,
    })),
  );
}

function terminalsOf({ connections }: Instance): Expression[] {
  return connections.map(
    ({ name, value, at }) =>
      (name ? undefined : value) ?? fail('bad-port', 'a gate needs all its terminals, by position', at),
  );
}

function drive(scope: Scope, origin: Origin, output: Expression, inputs: Expression[], behaviour: Behaviour): void {
  const { at, dimensions } = origin.instance;
  const site = siteIn(scope);
  const width = dimensions.reduce((count, dimension) => count * lengthOf(unpackedRange(scope, dimension)), 1);
  checkLimit('width', width, at);
  const target = bindTarget(site, output);
  if (target.type.width !== width) wrongWidth(target.type.width, width, 1, output.at);
  const operands = inputs.map((input) => terminal(site, input, width));
  const value = apply(site, at, width, operands, (logic, values) => behaviour(logic, values, width), true);
  driveFrom(site, target, probed(scope, origin, value), at);
}

/** A plain `0` or `1` is one bit here. */
function terminal(site: Site, input: Expression, width: number): Expr {
  const isLevel = input.kind === 'number' && /^[01]$/.test(input.text);
  return isLevel
    ? replication(site, input.at, convertLeniently(site, input, LOGIC), width)
    : spread(site, input, 1, width);
}
