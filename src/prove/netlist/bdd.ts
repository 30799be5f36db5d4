import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';
import type { SweepResult } from '../sat/sweep.js';
import { Diagrams, type Edge } from './diagrams.js';
import type { Gate, Literal, Netlist } from './netlist.js';
import { PROOF_LOGS } from './proof-log.js';

/** Diagrams that pass this, beyond the square of the number of variables, are not those of adders. */
const NODES_PER_GATE = 60;
/** The operations recurse once for each variable. */
const MOST_VARIABLES = 3000;

/**
 * Decides the goals with binary decision diagrams, the leaves being free. The leaves are ordered as a walk from
 * `guides`, then from the goals, first meets them. That interleaves an adder's operands, which keeps it linear.
 */
export function decideByDiagrams(
  netlist: Netlist,
  goals: readonly Literal[],
  isLeaf: (gate: Gate) => boolean,
  guides: readonly Literal[],
  mostNodes: number,
  budget: Budget,
): SweepResult {
  const isFree = (gate: Gate): boolean => !netlist.isGate(gate) || isLeaf(gate);
  const leaves = leavesInOrder(netlist, [...guides, ...goals], isFree);
  if (leaves.length > MOST_VARIABLES) return { outcome: 'unknown' };
  const diagrams = new Diagrams(
    Math.min(mostNodes, NODES_PER_GATE * netlist.cone(goals, isFree).length + leaves.length ** 2),
    budget,
  );
  const edges = new Int32Array(netlist.size);
  const edgeOf = (literal: Literal): Edge => edges[literal >> 1] ^ (literal & 1);
  const isBuilt = new Uint8Array(netlist.size).fill(1, 0, 1);
  const build = (root: Gate): void => {
    for (const stack = [root]; stack.length > 0;) {
      const gate = stack.pop()!;
      if (isBuilt[gate] === 1) continue;
      const a = netlist.first[gate];
      const b = netlist.second[gate];
      if (isBuilt[a >> 1] === 0 || isBuilt[b >> 1] === 0) {
        stack.push(gate, a >> 1, b >> 1);
        continue;
      }
      edges[gate] = diagrams.apply(netlist.isXor(gate), edgeOf(a), edgeOf(b));
      isBuilt[gate] = 1;
    }
  };
  const result = withinLimits((): SweepResult => {
    leaves.forEach((leaf, variable) => {
      edges[leaf] = diagrams.node(variable, 0, 1);
      isBuilt[leaf] = 1;
    });
    for (const goal of goals) {
      build(goal >> 1);
      if (edgeOf(goal) === 0) continue;
      const ones = new Set(diagrams.solution(edgeOf(goal)).map((variable) => leaves[variable]));
      return { outcome: 'refuted', goal, valueOf: (leaf) => ones.has(leaf) };
    }
    PROOF_LOGS.get(netlist)?.diagram(goals, leaves);
    return { outcome: 'proved' };
  });
  return result instanceof LimitReached ? { outcome: 'unknown' } : result;
}

export function leavesInOrder(netlist: Netlist, roots: readonly Literal[], isFree: (gate: Gate) => boolean): Gate[] {
  const leaves: Gate[] = [];
  const seen = new Uint8Array(netlist.size).fill(1, 0, 1);
  for (const stack = roots.map((root) => root >> 1).reverse(); stack.length > 0;) {
    const gate = stack.pop()!;
    if (seen[gate] === 1) continue;
    seen[gate] = 1;
    const [a, b] = [netlist.first[gate] >> 1, netlist.second[gate] >> 1];
    if (isFree(gate)) leaves.push(gate);
    else if (netlist.level[a] > netlist.level[b]) stack.push(b, a);
    else stack.push(a, b);
  }
  return leaves;
}
