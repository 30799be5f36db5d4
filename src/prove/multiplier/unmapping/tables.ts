// Finds the look-up tables of a netlist again. As a tree of multiplexers or a sum of products, one has dozens of gates
// that mean nothing by themselves.
import type { Budget } from '../../../base/budget.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';
import { coneOver, type Cone } from '../../netlist/local/truth-table.js';

/** The widest table of an FPGA. */
const MOST_LEAVES = 6;
/** A table's own cut is nearly always the cheapest of each gate in it. */
const MOST_CUTS = 3;
/** Adders over the same leaves have fewer. */
const GATES_PER_LEAF = 2;
/** In gates: that of a full adder. */
const TABLE_DEPTH = 3;

export interface Cell {
  gate: Gate;
  /** If the gate is the output of a table. */
  table?: Cone;
}

interface Cut {
  /** Ascending. */
  leaves: Gate[];
  /** The area flow: the tables under the leaves, each shared among its users. */
  cost: number;
}

/** The cone of the roots without the gates inside tables, those nearest the inputs first. */
export function coverWithTables(netlist: Netlist, roots: readonly Literal[], budget: Budget): Cell[] {
  const gates = netlist.cone(roots);
  const inner = gates.filter((gate) => netlist.isGate(gate));
  const cuts = bestCuts(netlist, inner, countUsers(netlist, inner), budget);
  const operandsOf = ({ gate, table }: Cell): readonly Gate[] =>
    table?.leaves ?? (netlist.isGate(gate) ? [netlist.first[gate] >> 1, netlist.second[gate] >> 1] : []);
  const tableUnder = (gate: Gate): Cone | undefined => {
    const cone = coneOver(netlist, [gate], cuts.get(gate)!);
    return cone !== undefined && cone.gates.length > GATES_PER_LEAF * cone.leaves.length ? cone : undefined;
  };
  const needed = new Set(roots.map((root) => root >> 1));
  const cells: Cell[] = [];
  for (const gate of gates.toReversed()) {
    if (!needed.has(gate)) continue;
    budget.spend(32);
    const cell = { gate, table: netlist.isGate(gate) ? tableUnder(gate) : undefined };
    cells.push(cell);
    for (const operand of operandsOf(cell)) needed.add(operand);
  }
  const depths = new Int32Array(netlist.size);
  for (const cell of cells.reverse())
    depths[cell.gate] =
      Math.max(0, ...operandsOf(cell).map((operand) => depths[operand])) + (cell.table ? TABLE_DEPTH : 1);
  return cells.sort((a, b) => depths[a.gate] - depths[b.gate]);
}

/** For each gate, how many of these read it. */
export function countUsers({ first, second, size }: Netlist, gates: readonly Gate[]): Int32Array {
  const users = new Int32Array(size);
  for (const gate of gates) {
    users[first[gate] >> 1]++;
    users[second[gate] >> 1]++;
  }
  return users;
}

/** Priority cuts, as a mapper finds them (Mishchenko and others). */
function bestCuts(
  { first, second, size }: Netlist,
  inner: readonly Gate[],
  users: Int32Array,
  budget: Budget,
): Map<Gate, Gate[]> {
  const flows = new Float64Array(size);
  const cuts = new Map<Gate, Cut[]>();
  const cutsOf = (gate: Gate): Cut[] => [...(cuts.get(gate) ?? []), { leaves: [gate], cost: flows[gate] }];
  for (const gate of inner) {
    budget.spend(16);
    const found: Cut[] = [];
    const others = cutsOf(second[gate] >> 1);
    for (const a of cutsOf(first[gate] >> 1)) {
      for (const b of others) {
        const leaves = union(a.leaves, b.leaves);
        if (leaves === undefined) continue;
        let cost = leaves.length / 1024;
        for (const leaf of leaves) cost += flows[leaf];
        if (!found.some((cut) => cut.cost === cost && cut.leaves.every((leaf, i) => leaf === leaves[i])))
          found.push({ leaves, cost });
      }
    }
    cuts.set(gate, found.sort((a, b) => a.cost - b.cost).slice(0, MOST_CUTS));
    flows[gate] = (1 + found[0].cost) / Math.max(1, users[gate]);
  }
  return new Map([...cuts].map(([gate, [{ leaves }]]) => [gate, leaves]));
}

function union(a: readonly Gate[], b: readonly Gate[]): Gate[] | undefined {
  const leaves: Gate[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (leaves.length === MOST_LEAVES) return undefined;
    const leaf = j === b.length || (i < a.length && a[i] <= b[j]) ? a[i] : b[j];
    leaves.push(leaf);
    if (i < a.length && a[i] === leaf) i++;
    if (j < b.length && b[j] === leaf) j++;
  }
  return leaves;
}
