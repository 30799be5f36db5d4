// Lists the nodes of a syntax tree, for checks of text that is never bound.
import type { DataType, Expression, Item, Routine, Statement } from './ast.js';

export type Node = Expression | Statement | Item | DataType;
/** The variables and routines that a tree itself declares around a node. Only a routine has a value here. */
export type OwnNames = ReadonlyMap<string, Routine | undefined>;

export interface Visit {
  node: Node;
  own: OwnNames;
}

/** Fields whose names are declared there, or are not looked up in the scope. */
const LABELS = new Set(['name', 'names', 'member', 'scope', 'module', 'genvar', 'indices']);

/** `tree` is a node, or any array or record that holds nodes. Each node comes before those inside it. */
export function nodesOf(tree: unknown, own: OwnNames, visits: Visit[] = []): Visit[] {
  if (typeof tree !== 'object' || tree === null) return visits;
  const node = 'kind' in tree ? (tree as Node) : undefined;
  if (node !== undefined) visits.push({ node, own });
  const inner = node === undefined ? own : namesInside(node, own);
  for (const [field, value] of Object.entries(tree)) if (!LABELS.has(field)) nodesOf(value, inner, visits);
  return visits;
}

export function namesDeclaredBy(items: readonly Node[]): [string, Routine | undefined][] {
  return items.flatMap((item): [string, Routine | undefined][] => {
    if (item.kind === 'generateRegion') return namesDeclaredBy(item.items);
    if (item.kind === 'routine') return [[item.name.name, item]];
    return item.kind === 'data' ? item.declarators.map(({ name }) => [name.name, undefined]) : [];
  });
}

function namesInside(node: Node, own: OwnNames): OwnNames {
  const adding = (items: readonly Node[]): OwnNames => new Map([...own, ...namesDeclaredBy(items)]);
  switch (node.kind) {
    case 'block':
      return adding(node.body);
    case 'routine':
      return adding([node, ...node.ports, ...node.body]);
    case 'generateBlock':
      return adding(node.items);
    case 'generateFor':
      return new Map(own).set(node.genvar.name, undefined);
    case 'bind':
      // Its connections stand in another module.
      return new Map();
    default:
      return own;
  }
}
