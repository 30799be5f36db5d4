// Interfaces as ports (IEEE 1800 §25.3, §25.5).
import { didYouMean } from '../../../base/suggest.js';
import { constantInteger } from '../bind/constant.js';
import { unpackedRange } from '../bind/data-type.js';
import { resolveName } from '../bind/expression/name.js';
import type { Meaning, Scope } from '../bind/scope.js';
import { indexAt, lengthOf, type Range } from '../code/types.js';
import { Rank, type Variable } from '../code/variable.js';
import { fail, refuse } from '../source-error.js';
import type { Expression, Name } from '../syntax/ast.js';
import type { Library } from '../syntax/library.js';
import type { Unit } from '../syntax/units.js';
import { shapeOf, type ModulePort } from './module-shape.js';

const DIRECTIONS = ['input', 'output', 'inout', 'ref', 'import', 'export', 'clocking'];

/** What a port means inside its module. Arrays are connected from right to left, whatever their indices. */
export function connectedInterface(outside: Scope, connection: Expression, port: ModulePort, inside: Scope): Meaning {
  const actual = interfacesOf(outside, connection);
  const range = rangeOf(inside, port);
  if (Array.isArray(actual) ? actual.length !== (range && lengthOf(range)) : range !== undefined) {
    const wanted = range === undefined ? 'one interface' : `an array of ${lengthOf(range)} interfaces`;
    fail('bad-port', `'${port.name.name}' needs ${wanted}`, connection.at);
  }
  return Array.isArray(actual) ? arrayOf(range!, actual) : { kind: 'scope', scope: actual };
}

/** One instance, or an array from right to left. A modport only restricts what a module may do, so `bus.master` means `bus`. */
function interfacesOf(scope: Scope, expression: Expression): Scope | Scope[] {
  const refuseIt = (): never => fail('bad-port', 'this port needs an interface', expression.at);
  if (expression.kind === 'member') {
    const base = expression.base.kind === 'part' ? undefined : resolveName(scope, expression.base);
    if (base?.kind !== 'scope' || !base.scope.declares(expression.member.name))
      return interfacesOf(scope, expression.base);
  }
  const meaning = resolveName(scope, expression.kind === 'part' ? expression.base : expression);
  if (meaning?.kind === 'scope' && expression.kind !== 'part') return meaning.scope;
  if (meaning?.kind !== 'scopes') return refuseIt();
  const all = [...meaning.scopes.values()];
  if (!all.every(({ instance }) => instance !== undefined)) return refuseIt();
  if (expression.kind !== 'part') return all;
  if (expression.mode !== ':') refuse('an indexed part-select of interfaces', expression.at);
  const indices = [...meaning.scopes.keys()];
  const [left, right] = [expression.left, expression.right].map((end) => indices.indexOf(constantInteger(scope, end)));
  if (right < 0 || left < right) fail('bad-select', 'this range is not within that of the array', expression.at);
  return all.slice(right, left + 1);
}

function rangeOf(inside: Scope, { declared }: ModulePort): Range | undefined {
  const [dimension, second] = declared!.dimensions;
  if (second !== undefined) refuse('an array of interfaces with several dimensions', second.at);
  return dimension && unpackedRange(inside, dimension);
}

function arrayOf(range: Range, scopes: readonly Scope[]): Meaning {
  return { kind: 'scopes', scopes: new Map(scopes.map((scope, position) => [indexAt(range, position), scope])) };
}

/** The interface that a port of the top names. */
export function interfaceOf(library: Library, { name, declared }: ModulePort): Unit {
  const { type } = declared!.data;
  const written = type.kind === 'named' && type.name.kind === 'name' ? type.name : undefined;
  if (written === undefined) refuse('a port of the top that takes any interface', name.at);
  const unit = library.find(written.name);
  if (unit?.keyword !== 'interface')
    fail('unknown-module', `there is no interface '${written.name}'; name its file with --lib`, written.at);
  const inner = shapeOf(library.definition(unit), library).items.find(
    ({ kind }) => kind === 'instantiation' || kind.startsWith('generate'),
  );
  if (inner !== undefined) refuse('an instance or a generate block in an interface of the top', inner.at);
  return unit;
}

/** The top has nothing outside it, so `instantiate` makes what its port is connected to. */
export function ownInterface(port: ModulePort, inside: Scope, instantiate: (path: string) => Scope): Meaning {
  const { name, at } = port.name;
  const range = rangeOf(inside, port);
  if (range === undefined) return { kind: 'scope', scope: instantiate(name) };
  inside.context.allocate(lengthOf(range), at);
  return arrayOf(
    range,
    Array.from({ length: lengthOf(range) }, (_, i) => instantiate(`${name}[${indexAt(range, i)}]`)),
  );
}

/**
 * The variables of a port of the top, once all logic is bound. An output is one that the modport calls so, or without
 * a modport one that is driven. Those that nothing drives are inputs.
 */
export function signalsOf(top: Scope, port: ModulePort): { direction: 'input' | 'output'; variable: Variable }[] {
  const { library } = top.context;
  const meaning = top.member(port.name.name) as Meaning & { kind: 'scope' | 'scopes' };
  const { modport } = port.declared!.data;
  const directions = modport && modportOf(library, interfaceOf(library, port), modport);
  return (meaning.kind === 'scope' ? [meaning.scope] : [...meaning.scopes.values()].reverse()).flatMap((scope) =>
    [...scope.names()].flatMap((name) => {
      const member = scope.member(name);
      if (member?.kind !== 'variable') return [];
      const { variable } = member;
      const isDriven = variable.claims?.some(({ driver }) => driver.rank === Rank.Logic) ?? false;
      const said = directions === undefined ? 'inout' : directions.get(name);
      if (said === 'output' || (isDriven && (said === 'inout' || said === 'ref')))
        return { direction: 'output' as const, variable };
      return !isDriven && (said !== undefined || variable.isRead) ? { direction: 'input' as const, variable } : [];
    }),
  );
}

/** The direction of each name in a modport. The parser has passed over it, since only the top needs it. */
function modportOf({ tokens: { texts } }: Library, unit: Unit, { name, at }: Name): Map<string, string> {
  const modports = new Map<string, Map<string, string>>();
  for (let i = texts.indexOf('modport', unit.from); i >= 0 && i < unit.to; i = texts.indexOf('modport', i)) {
    let [depth, direction, listed] = [0, '', new Map<string, string>()];
    for (i++; texts[i] !== ';' && i < unit.to; i++) {
      const text = texts[i];
      if (text === '(' || text === ')') depth += text === '(' ? 1 : -1;
      else if (depth === 0 && text !== ',') modports.set(text, (listed = new Map<string, string>()));
      else if (depth === 1 && DIRECTIONS.includes(text)) direction = text;
      else if (depth === 1) listed.set(text, direction);
    }
  }
  return (
    modports.get(name) ??
    fail('bad-port', `'${unit.name}' has no modport '${name}'${didYouMean(name, modports.keys())}`, at)
  );
}
