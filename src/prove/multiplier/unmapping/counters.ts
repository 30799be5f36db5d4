// A counter gives the number of ones among its inputs. Inside, it may be a table, a sorter or a chain of incrementers,
// and none of that says where its adders are. So its outputs are known by their truth tables, and replaced as a whole.
import type { Budget } from '../../../base/budget.js';
import { sumColumns, type Word } from '../../netlist/arithmetic.js';
import { areCofactorsEqual, coneOver, tablesOver, type Table } from '../../netlist/local/truth-table.js';
import { FALSE, type Gate, type Literal, type Netlist } from '../../netlist/netlist.js';
import { countUsers } from './tables.js';

/** Of a (15,4) counter. */
const MOST_INPUTS = 15;
/** One of three is a full adder. */
const FEWEST_INPUTS = 4;
/** Adders that are written as such take fewer for one output. */
const GATES_PER_INPUT = 2.5;
/** The gates inside a counter meet again within this depth. Its inputs come from different counters, and do not. */
const DEPTH = 4;
/** Cuts through a table of seven inputs that is written as a case statement: how wide, and how many. */
const WIDEST_CUT = 160;
const MOST_CUTS = 400;

/** For each output of a counter under the roots, an equal one of a tree of adders. */
export function counterOutputs(netlist: Netlist, roots: readonly Literal[], budget: Budget): Map<Gate, Literal> {
  const gates = netlist.cone(roots).filter((gate) => netlist.isGate(gate));
  const users = countUsers(netlist, gates);
  const counters = findCounters(netlist, gates, users, budget);
  const replacements = new Map<Gate, Literal>();
  const readers = readersOf(netlist, gates, counters);
  counters.forEach((inputs, index) => {
    budget.spend(readers[index].length);
    // A case statement that lists every value has gates for none of them matching.
    const bits = [...countOf(netlist, inputs), FALSE];
    const leaves = inputs.map((input) => input >> 1);
    const literals = [...bits, ...readers[index].map((gate) => 2 * gate)];
    const cone = coneOver(
      netlist,
      literals.map((literal) => literal >> 1),
      leaves,
    );
    const tables = cone === undefined ? [] : tablesOver(netlist, cone, literals);
    for (let i = bits.length; i < tables.length; i++) {
      const equal = equalAmong(bits, tables, tables[i]);
      if (equal !== undefined) replacements.set(literals[i] >> 1, equal);
    }
  });
  return replacements;
}

/** The inputs of each. The last gates go first, so that the parts of a counter are not taken for counters. */
function findCounters(netlist: Netlist, gates: readonly Gate[], users: Int32Array, budget: Budget): Word[] {
  const counters: Word[] = [];
  const isInside = new Uint8Array(netlist.size);
  /** For each gate, the size of the largest counter that it feeds. */
  const feeds = new Uint8Array(netlist.size);
  for (const gate of gates.toReversed()) {
    if (users[gate] === 1 || isInside[gate] === 1) continue;
    budget.spend(32);
    const leaves = unrelatedLeaves(netlist, gate, users)?.sort((a, b) => a - b) ?? [];
    if (leaves.length < FEWEST_INPUTS || leaves.length > MOST_INPUTS) continue;
    const cone = coneOver(netlist, [gate], leaves);
    if (cone === undefined || cone.gates.length <= GATES_PER_INPUT * leaves.length) continue;
    const [table] = tablesOver(netlist, cone, [2 * gate]);
    const inputs = polarities(table, leaves).find((literals) => {
      const bits = countOf(netlist, literals);
      const adders = coneOver(
        netlist,
        bits.map((bit) => bit >> 1),
        leaves,
      );
      return adders !== undefined && equalAmong(bits, tablesOver(netlist, adders, bits), table) !== undefined;
    });
    if (inputs !== undefined || isParity(table, leaves)) for (const inner of cone.gates) isInside[inner] = 1;
    if (inputs === undefined || leaves.some((leaf) => feeds[leaf] >= leaves.length)) continue;
    for (const leaf of leaves) feeds[leaf] = leaves.length;
    counters.push(inputs);
  }
  return counters;
}

/** The two ways to invert the leaves so that the function is symmetric in them. An xor allows any, and says nothing. */
function polarities(table: Table, leaves: readonly Gate[]): Word[] {
  const inputs = [2 * leaves[0]];
  for (let i = 1; i < leaves.length; i++) {
    const both = 1 | (1 << i);
    const isInverted = areCofactorsEqual(table, both, 0, both);
    if (isInverted === areCofactorsEqual(table, both, 1, 1 << i)) return [];
    inputs.push(2 * leaves[i] + Number(isInverted));
  }
  return [inputs, inputs.map((input) => input ^ 1)];
}

function isParity(table: Table, leaves: readonly Gate[]): boolean {
  return leaves.every((_, i) => i === 0 || areCofactorsEqual(table, 1 | (1 << i), 0, 1 | (1 << i)));
}

/** For each counter, the gates that read nothing but its inputs. */
function readersOf({ first, second, size }: Netlist, gates: readonly Gate[], counters: readonly Word[]): Gate[][] {
  const owners = new Int32Array(size).fill(-1);
  counters.forEach((inputs, index) => inputs.forEach((input) => (owners[input >> 1] = index)));
  const readers = counters.map((): Gate[] => []);
  for (const gate of gates) {
    const owner = owners[first[gate] >> 1];
    if (owner < 0 || owner !== owners[second[gate] >> 1]) continue;
    readers[owner].push(gate);
    if (owners[gate] < 0) owners[gate] = owner;
  }
  return readers;
}

function countOf(netlist: Netlist, inputs: Word): Word {
  const width = 32 - Math.clz32(inputs.length);
  return sumColumns(
    netlist,
    Array.from({ length: width }, (_, i) => (i === 0 ? inputs : [])),
  );
}

/** The literal, or its inverse, that has the table. `tables` begins with those of the literals. */
function equalAmong(literals: Word, tables: readonly Table[], table: Table): Literal | undefined {
  for (const [i, literal] of literals.entries()) {
    const inverted = (tables[i][0] ^ table[0]) & 1;
    if (table.every((word, k) => word === (tables[i][k] ^ -inverted))) return literal ^ inverted;
  }
  return undefined;
}

/** The first cut under the gate whose leaves have several users each, and no gate but inputs in common just below them. */
function unrelatedLeaves({ first, second, level }: Netlist, root: Gate, users: Int32Array): Gate[] | undefined {
  let leaves = new Set([first[root] >> 1, second[root] >> 1]);
  const opened = new Set<Gate>();
  for (let cuts = 0; cuts < MOST_CUTS && leaves.size <= WIDEST_CUT; cuts++) {
    const owners = new Map<Gate, Gate>();
    const related = new Set([...leaves].filter((leaf) => users[leaf] === 1 && level[leaf] > 0));
    const visit = (gate: Gate, owner: Gate, depth: number): void => {
      const other = owners.get(gate);
      if (leaves.has(gate) || opened.has(gate)) related.add(owner);
      else if (level[gate] === 0) return;
      else if (other !== undefined && other !== owner) related.add(owner).add(other);
      else if (other === undefined) {
        owners.set(gate, owner);
        visitUnder(gate, owner, depth);
      }
    };
    const visitUnder = (gate: Gate, owner: Gate, depth: number): void => {
      if (depth === 0 || level[gate] === 0) return;
      visit(first[gate] >> 1, owner, depth - 1);
      visit(second[gate] >> 1, owner, depth - 1);
    };
    for (const leaf of leaves) visitUnder(leaf, leaf, DEPTH);
    if (related.size === 0) return [...leaves];
    for (const gate of related) opened.add(gate);
    const below = [...related].flatMap((gate) => [first[gate] >> 1, second[gate] >> 1]);
    leaves = new Set([...leaves, ...below].filter((gate) => !opened.has(gate)));
  }
  return undefined;
}
