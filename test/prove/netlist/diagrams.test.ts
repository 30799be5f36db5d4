import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Diagrams } from '../../../src/prove/netlist/diagrams.js';

test('a function that is constrained keeps its values where they are cared for', () => {
  const diagrams = new Diagrams(Infinity, new Budget());
  const edgeOf = (table, variables) => {
    if (variables === 0) return table & 1;
    const rows = 1 << (variables - 1);
    return diagrams.node(variables - 1, edgeOf(table, variables - 1), edgeOf(table >> rows, variables - 1));
  };
  const edges = Array.from({ length: 256 }, (_, table) => edgeOf(table, 3));
  const tables = new Map(edges.map((edge, table) => [edge, table]));
  const isKept = (table, care) => (tables.get(diagrams.constrain(edges[table], edges[care])) & care) === (table & care);
  const cares = [...edges.keys()].slice(1);
  expect([...edges.keys()].filter((table) => !cares.every((care) => isKept(table, care)))).toEqual([]);
});
