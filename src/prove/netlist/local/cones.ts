// Small cones under a gate, for questions that a truth table can answer.
import type { Gate, Literal, Netlist } from '../netlist.js';
import { coneOver, tablesOver, type Cone } from './truth-table.js';

/** A (15,4) counter is eleven full adders of five gates each, and mapping may double that. */
const MOST_STEPS = 120;
/** A cut may pass its limit by this much on the way to a deeper one that meets it. */
const OVERSHOOT = 4;
/** The gates between a full adder's carry and its inputs. */
const ADDER_DEPTH = 3;
/** 4,096 rows take about as long as the search for the cut. */
const MOST_LEAVES_FOR_PROOF = 12;

/** What is known of the netlist's structure. It only steers the search. */
export interface Guide {
  /** A cut passes one of these only if the cone reads what lies just under it. */
  boundaries?: ReadonlySet<Gate>;
  /** A cut passes one of these in one step, to the leaves of its table. */
  tables?: ReadonlyMap<Gate, readonly Gate[]>;
}

/**
 * Cones under the roots, each inside the next: the deepest for each number of leaves. The cut moves down through the
 * leaf that adds the fewest others (a reconvergence-driven cut).
 */
export function* conesUnder(
  netlist: Netlist,
  roots: readonly Gate[],
  mostLeaves: number,
  guide: Guide = {},
): Generator<Cone> {
  const { first, second, level } = netlist;
  const seen = new Set([0, ...roots]);
  const leaves = [...seen].slice(1);
  const isBoundary = (gate: Gate): boolean => guide.boundaries?.has(gate) === true;
  const operandsOf = (gate: Gate): readonly Gate[] => guide.tables?.get(gate) ?? [first[gate] >> 1, second[gate] >> 1];
  const reachesCone = (gate: Gate, depth: number): boolean => {
    if (depth === 0 || !netlist.isGate(gate)) return false;
    return operandsOf(gate).some((operand) =>
      seen.has(operand) ? netlist.isGate(operand) : !isBoundary(operand) && reachesCone(operand, depth - 1),
    );
  };
  const cheapest = (): number => {
    let [best, bestCost] = [-1, Infinity];
    for (let i = 0; i < leaves.length; i++) {
      const gate = leaves[i];
      if (!netlist.isGate(gate) || (isBoundary(gate) && !roots.includes(gate))) continue;
      let cost = 0;
      for (const operand of operandsOf(gate)) cost += Number(!seen.has(operand));
      if (cost < bestCost || (cost === bestCost && level[gate] > level[leaves[best]])) [best, bestCost] = [i, cost];
    }
    return best >= 0 ? best : leaves.findIndex((gate) => reachesCone(gate, ADDER_DEPTH));
  };

  const cuts: Gate[][] = [];
  for (
    let steps = 0;
    steps < MOST_STEPS + roots.length && leaves.length <= Math.max(mostLeaves, roots.length) + OVERSHOOT;
    steps++
  ) {
    const next = cheapest();
    if (next < 0) break;
    for (const operand of operandsOf(leaves.splice(next, 1)[0])) {
      if (!seen.has(operand)) leaves.push(operand);
      seen.add(operand);
    }
    if (leaves.length > mostLeaves) continue;
    while (cuts.length > 0 && cuts.at(-1)!.length >= leaves.length) cuts.pop();
    cuts.push([...leaves]);
  }
  for (const cut of cuts) {
    const cone = coneOver(netlist, roots, cut);
    if (cone !== undefined) yield cone;
  }
}

/** Whether two literals are the same function of a few gates just below them. False says nothing. */
export function areLocallyEqual(netlist: Netlist, a: Literal, b: Literal, guide?: Guide): boolean {
  for (const cone of conesUnder(netlist, [a >> 1, b >> 1], MOST_LEAVES_FOR_PROOF, guide)) {
    const [x, y] = tablesOver(netlist, cone, [a, b]);
    if (x.every((word, k) => word === y[k])) return true;
  }
  return false;
}
