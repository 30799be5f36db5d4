// What all instances of a module share: its ports and parameters, in order.
import { fail } from '../source-error.js';
import {
  isOmitted,
  type Data,
  type Definition,
  type Dimension,
  type Expression,
  type Item,
  type Name,
} from '../syntax/ast.js';
import type { Library } from '../syntax/library.js';
import { withoutRegions } from './declare.js';

export interface ModulePort {
  name: Name;
  direction: 'input' | 'output' | 'inout' | 'interface';
  /** For an interface: as it was declared. */
  declared?: { data: Data; dimensions: Dimension[] };
  /** For an input that is not connected. */
  fallback?: Expression;
}

export interface ModuleShape {
  ports: ModulePort[];
  portNames: string[];
  /** Those that an instance can override. */
  parameters: string[];
  /** The declarations of the header, then the body. */
  items: Item[];
}

const shapes = new WeakMap<Definition, ModuleShape>();

export function shapeOf(definition: Definition, library: Library): ModuleShape {
  let shape = shapes.get(definition);
  if (shape === undefined) shapes.set(definition, (shape = findShape(definition, library)));
  return shape;
}

function findShape(definition: Definition, library: Library): ModuleShape {
  const body = withoutRegions(definition.items);
  const isInterface = ({ isInterface: isSaid, type }: Data): boolean =>
    isSaid === true ||
    (type.kind === 'named' && type.name.kind === 'name' && library.find(type.name.name)?.keyword === 'interface');
  const [first] = definition.ports;
  const isOldStyle =
    first !== undefined && first.direction === undefined && !first.isInterface && isOmitted(first.type);
  const inBody = body.filter((item): item is Data => item.kind === 'data' && item.direction !== undefined);
  if (!isOldStyle && inBody.length > 0)
    fail(
      'bad-port',
      `this port is not in the header of '${definition.name.name}', or is declared there already`,
      inBody[0].at,
    );

  const ports = isOldStyle
    ? oldStylePorts(definition, inBody)
    : definition.ports.flatMap((data) =>
        data.declarators.map(({ name, value, dimensions }): ModulePort =>
          isInterface(data)
            ? { name, direction: 'interface', declared: { data, dimensions } }
            : { name, direction: directionOf(data, name), fallback: value },
        ),
      );
  // With a list of parameters in the header, those of the body are local (§6.20.1).
  const declared = definition.parameters ?? body.filter((item) => item.kind === 'parameters');
  return {
    ports,
    portNames: ports.map((port) => port.name.name),
    parameters: declared
      .filter(({ keyword }) => keyword === 'parameter')
      .flatMap(({ declarators }) => declarators.map(({ name }) => name.name)),
    items: [
      ...definition.imports,
      ...(definition.parameters ?? []),
      ...(isOldStyle ? [] : definition.ports.filter((data) => !isInterface(data))),
      ...body,
    ],
  };
}

function oldStylePorts({ ports: [listed, other], name: module }: Definition, inBody: Data[]): ModulePort[] {
  if (other !== undefined) fail('bad-port', 'the ports before this one have no direction', other.at);
  const declared = new Map(inBody.flatMap((data) => data.declarators.map(({ name }) => [name.name, { data, name }])));
  const ports = listed.declarators.map(({ name, dimensions }): ModulePort => {
    if (dimensions.length > 0) fail('unsupported', 'a select in a list of ports is not supported', name.at);
    const declaration =
      declared.get(name.name) ??
      fail('bad-port', `the port '${name.name}' is listed twice, or is not declared as an input or an output`, name.at);
    declared.delete(name.name);
    return { name, direction: directionOf(declaration.data, declaration.name) };
  });
  for (const { name } of declared.values())
    fail('bad-port', `'${name.name}' is not in the list of ports of '${module.name}'`, name.at);
  return ports;
}

function directionOf({ direction = 'inout' }: Data, { name, at }: Name): ModulePort['direction'] {
  if (direction === 'input' || direction === 'output' || direction === 'inout') return direction;
  return fail('inout-port', `'${name}' is an alias (ref) port; only inputs and outputs can be compared`, at);
}
