import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';
import { withRoom } from '../../base/collections.js';
import { hash } from '../../base/math/hash.js';
import type { SweepResult } from '../sat/sweep.js';
import type { Gate, Literal, Netlist } from './netlist.js';

/** Twice a node, plus 1 if inverted. Node 0 is the constant false. */
type Edge = number;

/** Diagrams that pass this, beyond the square of the number of variables, are not those of adders. */
const NODES_PER_GATE = 60;
const CACHE_SIZE = 1 << 16;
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
    return { outcome: 'proved' };
  });
  return result instanceof LimitReached ? { outcome: 'unknown' } : result;
}

function leavesInOrder(netlist: Netlist, roots: readonly Literal[], isFree: (gate: Gate) => boolean): Gate[] {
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

/** Reduced, ordered and with inverted edges. The highest variable is at the top, and a low edge is never inverted. */
class Diagrams {
  /** For each node: its variable, its low edge and its high edge. */
  private nodes = new Int32Array(3 << 10).fill(-1, 0, 1);
  private count = 1;
  private slots = new Int32Array(1 << 11);
  /** Two operands and their result. An and has its smaller operand first, an xor its larger. */
  private readonly cache = new Int32Array(3 * CACHE_SIZE);
  private stepsLeft: number;

  constructor(
    private readonly mostNodes: number,
    private readonly budget: Budget,
  ) {
    this.stepsLeft = 8 * mostNodes;
  }

  node(variable: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    if (low & 1) return this.node(variable, low ^ 1, high ^ 1) ^ 1;
    const { nodes, slots } = this;
    let slot = hash(variable, low, high) & (slots.length - 1);
    for (let other = slots[slot]; other !== 0; other = slots[(slot = (slot + 1) & (slots.length - 1))]) {
      if (nodes[3 * other + 1] === low && nodes[3 * other + 2] === high && nodes[3 * other] === variable)
        return 2 * other;
    }
    const node = (slots[slot] = this.count++);
    if (node > this.mostNodes) throw new LimitReached('the diagrams grew too large');
    this.nodes = withRoom(nodes, 3 * this.count);
    this.nodes[3 * node] = variable;
    this.nodes[3 * node + 1] = low;
    this.nodes[3 * node + 2] = high;
    if (2 * this.count > slots.length) this.rehash();
    return 2 * node;
  }

  apply(isXor: boolean, f: Edge, g: Edge): Edge {
    let a = f < g ? f : g;
    let b = f < g ? g : f;
    if (a <= 1 || a >> 1 === b >> 1) return isXor ? a ^ b : a === 1 || a === b ? b : 0;
    const inverted = isXor ? (a ^ b) & 1 : 0;
    if (isXor) {
      const smaller = a & ~1;
      a = b & ~1;
      b = smaller;
    }
    const { cache, nodes } = this;
    const at = 3 * (hash(0, a, b) & (CACHE_SIZE - 1));
    if (cache[at] === a && cache[at + 1] === b) return cache[at + 2] ^ inverted;
    if ((--this.stepsLeft & 0xfff) === 0) this.budget.spend(0xfff);
    if (this.stepsLeft < 0) throw new LimitReached('the diagrams took too long');
    const variable = Math.max(nodes[3 * (a >> 1)], nodes[3 * (b >> 1)]);
    const low = this.apply(isXor, this.branch(a, variable, 1), this.branch(b, variable, 1));
    const result = this.node(
      variable,
      low,
      this.apply(isXor, this.branch(a, variable, 2), this.branch(b, variable, 2)),
    );
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = result;
    return result ^ inverted;
  }

  /** The variables that are 1 on some path to true. */
  solution(root: Edge): number[] {
    const ones: number[] = [];
    for (let edge = root; edge > 1;) {
      const variable = this.nodes[3 * (edge >> 1)];
      const low = this.branch(edge, variable, 1);
      if (low === 0) ones.push(variable);
      edge = low === 0 ? this.branch(edge, variable, 2) : low;
    }
    return ones;
  }

  /** The low (1) or the high (2) cofactor. */
  private branch(edge: Edge, variable: number, side: 1 | 2): Edge {
    const at = 3 * (edge >> 1);
    return this.nodes[at] === variable ? this.nodes[at + side] ^ (edge & 1) : edge;
  }

  private rehash(): void {
    const { nodes } = this;
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    for (let node = 1; node < this.count; node++) {
      let slot = hash(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2]) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = node;
    }
  }
}
