// Port connections (IEEE 1800 §23.3). Each is a continuous assignment, into the instance or out of it.
import { matchArguments } from '../bind/arguments.js';
import { concatenation, replication } from '../bind/expression/build.js';
import { convertLeniently, readWhole } from '../bind/expression/conversion.js';
import { bindExpression } from '../bind/expression/expression.js';
import { wholePlace } from '../bind/expression/place.js';
import { selfDetermined } from '../bind/expression/sizing.js';
import type { Scope, Site } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import { bindTarget, targetOf } from '../bind/statement/assignment.js';
import type { Expr, Target } from '../code/code.js';
import { vector } from '../code/types.js';
import { isPlain, Rank, type Variable } from '../code/variable.js';
import { addContinuous } from '../netlist/continuous.js';
import { joinInput } from '../netlist/joined-ports.js';
import { fail, type At } from '../source-error.js';
import type { Expression, Instance, Name } from '../syntax/ast.js';
import type { ModulePort, ModuleShape } from './module-shape.js';
import { probed, type Origin } from './cell/probes.js';

/** What each port is connected to: null where it is left open on purpose, undefined where it is not named at all. */
export type Connection = Expression | null | undefined;

export function connectionsOf(
  scope: Scope,
  { connections }: Instance,
  shape: ModuleShape,
  module: string,
): Connection[] {
  const wildcard = connections.find((connection) => connection.wildcard);
  return matchArguments(connections, shape.portNames, `'${module}'`, 'port').map((connection, i) => {
    if (connection !== undefined) return connection.value ?? null;
    if (wildcard === undefined) return undefined;
    const name: Name = { ...shape.ports[i].name, at: wildcard.at };
    return shape.ports[i].fallback !== undefined && !scope.knows(name) ? undefined : name;
  });
}

export function variableOf(scope: Scope, { name, at }: Name): Variable {
  const meaning = scope.member(name);
  return meaning?.kind === 'variable' ? meaning.variable : fail('bad-port', `'${name}' is no net or variable`, at);
}

/** `children` is one instance, or an array of them from right to left. */
export function connect(
  scope: Scope,
  children: readonly Scope[],
  ports: readonly ModulePort[],
  connections: readonly Connection[],
  origin: Origin,
): void {
  ports.forEach(({ name, direction: declared, fallback }, i) => {
    const connection = connections[i];
    if (declared === 'interface' || connection === null) return;
    const variables = children.map((child) => variableOf(child, name));
    const direction = declared === 'inout' && connection !== undefined ? useOfInout(scope, variables) : declared;
    if (direction === 'inout') return;
    if (direction === 'output') return connection && connectOutput(siteIn(scope), variables, connection, origin);
    if (connection !== undefined) connectInput(siteIn(scope), variables, connection);
    else if (fallback !== undefined) connectInput(siteIn(children[0]), variables, fallback);
  });
}

/**
 * An inout that its module only reads is an input, one that it only drives is an output, and a supply pin is neither.
 * A hierarchical name may still add a use, so this is checked once more when all is bound.
 */
function useOfInout({ context }: Scope, ports: readonly Variable[]): ModulePort['direction'] {
  const isInput = (port: Variable): boolean => port.isRead || !isPlain(port) || port.fault !== undefined;
  const direction = ports.some(({ claims }) => claims) ? 'output' : ports.some(isInput) ? 'input' : 'inout';
  const connections = direction === 'input' ? 1 : 0;
  const isMisused = (port: Variable): boolean =>
    direction === 'output' ? isInput(port) : (port.claims?.length ?? 0) > connections;
  context.lastChecks.push(() => {
    const { name, at } = ports[0];
    if (ports.some(isMisused))
      fail('inout-port', `the inout '${name}' is both read and driven, which is not supported`, at);
  });
  return direction;
}

function connectInput(site: Site, ports: Variable[], connection: Expression): void {
  const { at } = connection;
  // Simulators would let such a driver fight the net outside.
  const inner = ports[0].claims?.find(({ driver }) => driver.rank === Rank.Logic);
  if (inner !== undefined)
    fail('multiple-drivers', `'${ports[0].name}' is an input, and is also driven inside its module`, inner.driver.at);
  const places = ports.flatMap((port) => targetOf(site, wholePlace(at, port, port.type)).places);
  const value =
    ports.length === 1
      ? convertLeniently(site, connection, ports[0].type)
      : spread(site, connection, ports[0].type.width, ports.length);
  joinInput(site.scope.context.netlist, ports[0], site.usage.reads, at);
  driveFrom(site, { places, type: ports.length === 1 ? ports[0].type : vector(value.width) }, value, at);
}

/** An array of instances shares a value that is as wide as one port, and divides one that is as wide as all. */
export function spread(site: Site, connection: Expression, width: number, count: number): Expr {
  const operand = bindExpression(site, connection);
  const isFill = connection.kind === 'number' && typeof operand.form === 'function';
  if (isFill) return convertLeniently(site, connection, vector(width * count));
  const expr = selfDetermined(operand);
  if (expr.width === width) return replication(site, connection.at, expr, count);
  return expr.width === width * count ? expr : wrongWidth(expr.width, width, count, connection.at);
}

function connectOutput(site: Site, ports: Variable[], connection: Expression, origin: Origin): void {
  const { at } = connection;
  const target = bindTarget(site, connection);
  const { type } = ports[0];
  if (ports.length > 1 && target.type.width !== type.width * ports.length)
    wrongWidth(target.type.width, type.width * ports.length, 1, at);
  if (ports.length === 1) warnOfOutputWidth(site, ports[0], target, at);
  const values = ports.map((port) => {
    const { isRead } = port;
    const value = readWhole(site, wholePlace(at, port, type), ports.length === 1 ? target.type : type);
    port.isRead = isRead;
    return probed(site.scope, { ...origin, port: port.name }, value);
  });
  driveFrom(site, target, concatenation(site, at, values.reverse()), at, ports);
}

export function warnOfOutputWidth({ scope }: Site, { name, type }: Variable, target: Target, at: At): void {
  if (target.type.width === type.width) return;
  scope.context.warn({
    code: 'port-width',
    message: `the output '${name}' has ${type.width} bit(s) and is connected to ${target.type.width}`,
    at,
  });
}

export function wrongWidth(given: number, width: number, count: number, at: At): never {
  return fail(
    'port-width',
    `this connection has ${given} bit(s), and must have ${width}${count > 1 ? ` or ${width * count}` : ''}`,
    at,
  );
}

/** Adds a continuous assignment that was bound at `site`. */
export function driveFrom(
  { scope, usage }: Site,
  target: Target,
  value: Expr,
  at: At,
  ports?: readonly Variable[],
): void {
  addContinuous(scope.context.netlist, usage, target, value, at, ports);
}
