// Truth tables of a few variables. A set of variables is a mask, and a row's number holds their values in the same bits.
import { withRoom } from '../../../base/collections.js';
import type { Gate, Literal, Netlist } from '../netlist.js';

/** 32 rows to a word. A table of fewer than five variables repeats itself in its one word. */
export type Table = readonly number[];

const WORD_VARIABLES = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];

/** A walk that has passed the leaves by must end somewhere. */
const LARGEST_CONE = 2000;

/** For each set of the first five variables, the rows of a word in which they are all 0. */
const ZERO_ROWS = Array.from({ length: 32 }, (_, set) =>
  WORD_VARIABLES.reduce((rows, ones, i) => ((set >> i) & 1 ? rows & ~ones : rows), -1),
);

export function wordsFor(variables: number): number {
  return 1 << Math.max(0, variables - 5);
}

export function valueAt(table: Table, row: number): number {
  return (table[row >> 5] >>> row) & 1;
}

/** Whether the function is the same with the variables of the set as in row a, and as in row b. */
export function areCofactorsEqual(table: Table, set: number, a: number, b: number): boolean {
  const rows = ZERO_ROWS[set & 31];
  for (let k = 0; k < table.length; k++) {
    if ((k & (set >> 5)) === 0 && ((table[k | (a >> 5)] >>> a) ^ (table[k | (b >> 5)] >>> b)) & rows) return false;
  }
  return true;
}

export function dependsOn(table: Table, variable: number): boolean {
  return !areCofactorsEqual(table, 1 << variable, 0, 1 << variable);
}

/** The function that has, for each value of the set, the cofactor that `table` has for `source(value)`. */
export function remap(table: Table, set: number, source: (value: number) => number): Table {
  const rows = ZERO_ROWS[set & 31];
  const result = table.map(() => 0);
  let value = 0;
  do {
    const from = source(value);
    for (let k = 0; k < table.length; k++) {
      if ((k & (set >> 5)) === 0) result[k | (value >> 5)] |= ((table[k | (from >> 5)] >>> from) & rows) << value;
    }
    value = (value - set) & set;
  } while (value !== 0);
  return result;
}

export function cofactor(table: Table, variable: number, value: number): Table {
  return remap(table, 1 << variable, () => value << variable);
}

/** Leaves, and the gates above them that read only each other and the leaves, operands first. */
export interface Cone {
  leaves: readonly Gate[];
  gates: readonly Gate[];
}

/** The gates between the roots and the leaves, if those are a cut. */
export function coneOver(netlist: Netlist, roots: readonly Gate[], leaves: readonly Gate[]): Cone | undefined {
  const gates: Gate[] = [];
  const seen = new Set(leaves).add(0);
  const visit = (gate: Gate): boolean => {
    if (seen.has(gate)) return true;
    seen.add(gate);
    if (seen.size > LARGEST_CONE || !netlist.isGate(gate)) return false;
    return visit(netlist.first[gate] >> 1) && visit(netlist.second[gate] >> 1) && gates.push(gate) > 0;
  };
  return roots.every(visit) ? { leaves, gates } : undefined;
}

/** Room for the tables of a cone, and the place of each gate's in it. */
let scratch = new Int32Array(1 << 12);
let places = new Int32Array(0);

/** The tables of some literals of a cone, with the i-th leaf as variable i. */
export function tablesOver(netlist: Netlist, { leaves, gates }: Cone, roots: readonly Literal[]): Table[] {
  const words = wordsFor(leaves.length);
  const values = (scratch = withRoom(scratch, (1 + leaves.length + gates.length) * words)).fill(0, 0, words);
  places = withRoom(places, netlist.size);
  let at = words;
  for (let i = 0; i < leaves.length; i++) {
    places[leaves[i]] = at;
    for (let k = 0; k < words; k++) values[at++] = i < 5 ? WORD_VARIABLES[i] : -((k >> (i - 5)) & 1);
  }
  for (const gate of gates) {
    const first = netlist.first[gate];
    const second = netlist.second[gate];
    const a = places[first >> 1];
    const b = places[second >> 1];
    places[gate] = at;
    if (netlist.isXor(gate)) for (let k = 0; k < words; k++) values[at++] = values[a + k] ^ values[b + k];
    else
      for (let k = 0; k < words; k++) values[at++] = (values[a + k] ^ -(first & 1)) & (values[b + k] ^ -(second & 1));
  }
  return roots.map((root) => {
    const table: number[] = [];
    for (let k = 0; k < words; k++) table.push(values[places[root >> 1] + k] ^ -(root & 1));
    return table;
  });
}
