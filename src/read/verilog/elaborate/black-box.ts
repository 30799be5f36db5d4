// Modules that are known only by their ports.
import { isSupplyName } from '../../formats.js';
import type { Elaboration, Scope } from '../bind/scope.js';
import type { Type } from '../code/types.js';
import { driveInput } from '../netlist/design.js';
import { fail, type At } from '../source-error.js';
import type { Item } from '../syntax/ast.js';
import type { Unit } from '../syntax/units.js';
import { variableOf } from './connect.js';
import { shapeOf, type ModuleShape } from './module-shape.js';

const DECLARATIONS = new Set([
  'data',
  'parameters',
  'typedef',
  'import',
  'let',
  'routine',
  'genvars',
  'class',
  'nothing',
]);

/** A module that the user names, or one that is marked and has no body. */
export function isBlackBox({ blackBoxes, library }: Elaboration, unit: Unit): boolean {
  if (unit.keyword !== 'module') return false;
  if (blackBoxes.has(unit.name)) return true;
  return unit.isMarked && shapeOf(library.definition(unit), library).items.every(drivesNothing);
}

function drivesNothing(item: Item): boolean {
  return item.kind === 'data'
    ? item.declarators.every(({ value }) => value === undefined)
    : DECLARATIONS.has(item.kind);
}

/** `scope` is the instance, with its names declared and nothing bound. */
export function addBlackBox(scope: Scope, module: string, shape: ModuleShape, at: At): void {
  const { ports, parameters } = shape;
  const { netlist } = scope.context;
  const variables = (wanted: string) =>
    ports.filter(({ direction }) => direction === wanted).map(({ name }) => variableOf(scope, name));
  if (ports.some(({ direction }) => direction === 'interface'))
    fail('unsupported', `the black box '${module}' has an interface as a port, which is not supported`, at);
  const supplies = scope.context.library.find(module)!.translation?.supplies ?? [];
  const inout = ports.find(
    ({ name, direction }) => direction === 'inout' && !supplies.includes(name.name) && !isSupplyName(name.name),
  );
  if (inout !== undefined)
    fail('inout-port', `the black box '${module}' may read or drive its inout '${inout.name.name}'`, inout.name.at);
  netlist.boxes.push({
    name: scope.path,
    module,
    at,
    parameters: Object.fromEntries(parameters.map((name) => [name, parameterText(scope, name, at)])),
    parameterTypes: parameterTypes(scope, shape),
    inputs: variables('input'),
    outputs: variables('output').map((variable) => driveInput(netlist, variable)),
  });
}

/** Equal texts mean equal values. */
function parameterText(scope: Scope, name: string, at: At): string {
  const meaning = scope.member(name);
  if (meaning?.kind === 'type') return typeText(meaning.type);
  if (meaning?.kind !== 'constant') return fail('unsupported', `'${name}' is no parameter that can be compared`, at);
  const { graph, logic } = scope.context;
  const { width, signed, kind } = meaning.type;
  const signal = logic.signal(meaning.value, width);
  const [value, unknown] = [graph.value(signal.value), graph.value(signal.unknown)];
  if (value === undefined || unknown === undefined)
    return fail('not-constant', `the parameter '${name}' of this black box has no value that can be compared`, at);
  if (unknown !== 0n) return `0x${(value & ~unknown).toString(16)} with x in 0x${unknown.toString(16)}`;
  if (kind === 'real') return `the real ${new Float64Array(BigUint64Array.of(value).buffer)[0]}`;
  return String(signed ? BigInt.asIntN(width, value) : value);
}

/** A body may read the width and the sign that a parameter takes from its value. */
function parameterTypes(scope: Scope, { items, parameters }: ModuleShape): Record<string, string> {
  const types = parameters.flatMap((name) => {
    const meaning = scope.member(name);
    return meaning?.kind === 'constant' ? [[name, typeText(meaning.type)] as const] : [];
  });
  return items.every(drivesNothing) ? {} : Object.fromEntries(types);
}

function typeText(type: Type): string {
  const sign = type.signed ? ' signed' : '';
  if (type.kind === 'array') return `${typeText(type.element)}${sign} [${type.left}:${type.right}]`;
  if (type.kind !== 'struct') return type.kind === 'real' ? 'real' : `logic${sign}`;
  const fields = type.fields.map((field) => `${typeText(field.type)} ${field.name};`);
  return `${type.isUnion ? 'union' : 'struct'}${sign} {${fields.join(' ')}}`;
}
