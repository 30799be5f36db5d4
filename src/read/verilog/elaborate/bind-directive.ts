// `bind` adds checkers (IEEE 1800 §23.11). It is left out if nothing in it can reach into the design.
import { matchArguments } from '../bind/arguments.js';
import type { Scope } from '../bind/scope.js';
import { hasSideEffect, isOuter, type Seen } from '../bind/statement/side-effects.js';
import { fail, type At } from '../source-error.js';
import type { Expression, Instance, Item } from '../syntax/ast.js';
import type { Library } from '../syntax/library.js';
import type { Unit } from '../syntax/units.js';
import { namesDeclaredBy, nodesOf, type Node, type Visit } from '../syntax/walk.js';
import { shapeOf } from './module-shape.js';
import { outputsOfGate } from './primitive.js';

export function checkBind(scope: Scope, directive: Item & { kind: 'bind' }): void {
  const { library, packages, tokens } = scope.context;
  const units = new Set<Unit>();
  const refuse = (cause: string, at: At): never => {
    const { file, line } = tokens.locate(at);
    return fail(
      'unsupported',
      `a 'bind' that may change the design is not supported: ${cause} at ${file}:${line}`,
      directive.at,
    );
  };

  function check(home: Scope, visits: Visit[]): void {
    const seen: Seen = new Set();
    for (const { node, own } of visits) {
      if (node.kind === 'instantiation')
        units.add(library.find(node.module.name) ?? refuse('there is an unknown module', node.at));
      if (hasSideEffect(home, { node, own }, seen) || drivenBy(library, node).some((target) => isOuter(target, own)))
        refuse('something outside the bound module may be written', node.at);
    }
  }

  check(scope, nodesOf(directive, new Map()));
  for (const unit of units) {
    if (unit.keyword === 'primitive') continue;
    const { ports, items } = shapeOf(library.definition(unit), library);
    const own = new Map(namesDeclaredBy(items));
    // An input is one net with what it is connected to.
    for (const { name, direction } of ports) if (direction !== 'output') own.delete(name.name);
    check(packages.fileScope(unit.file), nodesOf(items, own));
  }
}

/** What a declaration, a gate or an instance drives. The assignments of `assign` and `defparam` are nodes of their own. */
function drivenBy(library: Library, node: Node): Expression[] {
  const valuesOf = (connections: Instance['connections']): Expression[] =>
    connections.flatMap(({ value }) => value ?? []);
  switch (node.kind) {
    case 'data': {
      const hasDefault = /^supply|^tri[01]/.test(node.netType ?? '');
      const isAssigned = node.netType !== undefined && node.direction !== 'input';
      return node.declarators.filter(({ value }) => hasDefault || (isAssigned && value)).map(({ name }) => name);
    }
    case 'gates':
      return node.instances.flatMap(({ connections }) =>
        valuesOf(connections.slice(0, outputsOfGate(node.gate, connections.length))),
      );
    case 'instantiation': {
      const unit = library.find(node.module.name)!;
      if (unit.keyword === 'primitive')
        return node.instances.flatMap(({ connections }) => valuesOf(connections.slice(0, 1)));
      const { ports, portNames } = shapeOf(library.definition(unit), library);
      return node.instances.flatMap(({ connections }) =>
        matchArguments(connections, portNames, `'${unit.name}'`, 'port').flatMap((connection, i) => {
          if (ports[i].direction !== 'output' && ports[i].direction !== 'inout') return [];
          return connection === undefined && connections.some(({ wildcard }) => wildcard)
            ? ports[i].name
            : (connection?.value ?? []);
        }),
      );
    }
    default:
      return [];
  }
}
