import type { Gate, Literal, Netlist } from './netlist.js';

const MOST_LEAVES = 8;
const MOST_STEPS = 40;

const ALL = (1n << BigInt(2 ** MOST_LEAVES)) - 1n;
const LEAF_TABLES = Array.from({ length: MOST_LEAVES }, (_, i) => ALL / ((1n << BigInt(2 ** i)) + 1n));

/** Whether two literals are the same function of a few gates just below them. False says nothing. */
export function areLocallyEqual(netlist: Netlist, a: Literal, b: Literal): boolean {
  const { first, second, level } = netlist;
  const frontier = new Set([a >> 1, b >> 1].filter((gate) => gate !== 0));
  const opened: Gate[] = [];
  let deepest = { leaves: [...frontier], steps: 0 };
  while (opened.length < MOST_STEPS) {
    let top = 0;
    for (const gate of frontier) if (level[gate] > level[top]) top = gate;
    if (top === 0) break;
    frontier.delete(top);
    frontier.add(first[top] >> 1).add(second[top] >> 1);
    opened.push(top);
    if (frontier.size <= MOST_LEAVES) deepest = { leaves: [...frontier], steps: opened.length };
  }
  const tables = new Map([[0, 0n], ...deepest.leaves.map((leaf, i) => [leaf, LEAF_TABLES[i]] as const)]);
  const tableOf = (literal: Literal): bigint => tables.get(literal >> 1)! ^ (literal & 1 ? ALL : 0n);
  for (const gate of opened.slice(0, deepest.steps).reverse()) {
    const [x, y] = [tableOf(first[gate]), tableOf(second[gate])];
    tables.set(gate, netlist.isXor(gate) ? x ^ y : x & y);
  }
  return tableOf(a) === tableOf(b);
}
