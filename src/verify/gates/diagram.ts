// Binary decision diagrams (Bryant), in the order of variables that the certificate gives.
import type { Budget } from '../../base/budget.js';
import { hash } from '../../base/math/hash.js';
import { demand } from '../step.js';
import { FALSE, TRUE, type Gate, type Gates, type Literal } from './gates.js';

/** Twice a node, plus 1 for the complement of its function. Node 0 is the constant 0. */
type Edge = number;

/** Four times what a prover builds. */
const MOST_NODES = 2 ** 24;
const [LOW, HIGH] = [1, 2] as const;
const FIRST_SLOTS = 2 ** 10;
/** A larger cache no longer fits the processor's. */
const MOST_CACHED = 2 ** 18;

export interface Question {
  goals: readonly Literal[];
  /** In the order of the variables. */
  leaves: readonly Gate[];
  /** Each is proved to be 1. */
  given: readonly Literal[];
  /** Gates whose two values are taken one after the other, which keeps the diagrams of their readers small. */
  selects: readonly Gate[];
}

/** Whether each goal is 0 for all values of the leaves that make the given literals 1. Their real values are among those. */
export function areAlwaysFalse(gates: Gates, { goals, leaves, given, selects }: Question, budget: Budget): boolean {
  const areGiven = given.every((literal) => gates.areEqual(literal, TRUE));
  demand(areGiven, 'a given literal is not proved 1');
  const diagrams = new Diagrams(budget);
  const and = (a: Edge, b: Edge): Edge => diagrams.apply(false, a, b);
  const variables = new Map(leaves.map((leaf, variable) => [leaf, diagrams.node(variable, FALSE, TRUE)]));
  variables.delete(0);
  const order = [...variables.keys(), ...gates.between([...goals, ...given], leaves)].sort((a, b) => a - b);
  const edges = new Map<Gate, Edge>();
  const edgeOf = (literal: Literal): Edge => (literal <= TRUE ? literal : edges.get(literal >> 1)! ^ (literal & 1));
  const [isGiven, isSelect] = [new Set(given), new Set(selects)];

  /** `care` is 1 where the given literals so far are, and the selects so far have the values of this case. */
  const holdsFrom = (start: number, care: Edge): boolean => {
    for (let i = start; i < order.length && care !== FALSE; i++) {
      const gate = order[i];
      budget.spend(1);
      const edge =
        variables.get(gate) ??
        diagrams.apply(gates.kinds[gate] === 'xor', edgeOf(gates.first[gate]), edgeOf(gates.second[gate]));
      edges.set(gate, edge);
      for (const literal of [2 * gate, 2 * gate + 1]) if (isGiven.has(literal)) care = and(care, edgeOf(literal));
      if (!isSelect.has(gate)) continue;
      edges.set(gate, FALSE);
      if (!holdsFrom(i + 1, and(care, edge ^ 1))) return false;
      edges.set(gate, TRUE);
      care = and(care, edge);
    }
    return care === FALSE || goals.every((goal) => and(care, edgeOf(goal)) === FALSE);
  };
  return holdsFrom(0, TRUE);
}

class Diagrams {
  /** For each node its variable, its low edge and its high edge. The constant comes after every variable. */
  private nodes = new Int32Array(3 * FIRST_SLOTS).fill(2 ** 30, 0, 1);
  private count = 1;
  /** A hash table of the nodes. */
  private slots = new Int32Array(FIRST_SLOTS);
  /** Recent results, each as its operator, its two operands and itself. */
  private cache = new Int32Array(4 * FIRST_SLOTS);

  constructor(private readonly budget: Budget) {}

  /** variable ? high : low. A function has one form: no test is needless, and no low edge is a complement. */
  node(variable: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    if (low & 1) return this.node(variable, low ^ 1, high ^ 1) ^ 1;
    const slot = this.slotOf(variable, low, high);
    if (this.slots[slot] !== 0) return 2 * this.slots[slot];
    const node = (this.slots[slot] = this.count++);
    this.nodes[3 * node] = variable;
    this.nodes[3 * node + LOW] = low;
    this.nodes[3 * node + HIGH] = high;
    if (2 * node > this.slots.length) this.grow();
    return 2 * node;
  }

  /** a ∧ b, or a ⊕ b, by Shannon's expansion in the first variable of either. */
  apply(isXor: boolean, a: Edge, b: Edge): Edge {
    if (a > b) return this.apply(isXor, b, a);
    if (a <= TRUE) return isXor ? a ^ b : a * b;
    if (a >> 1 === b >> 1) return isXor ? a ^ b : a === b ? a : FALSE;
    const { cache, nodes } = this;
    const operator = isXor ? 1 : 0;
    const at = 4 * (hash(a, b, operator) & ((cache.length >> 2) - 1));
    if (cache[at] === operator && cache[at + 1] === a && cache[at + 2] === b) return cache[at + 3];
    this.budget.spend(1);
    const variable = Math.min(nodes[3 * (a >> 1)], nodes[3 * (b >> 1)]);
    const low = this.apply(isXor, this.branch(a, variable, LOW), this.branch(b, variable, LOW));
    const high = this.apply(isXor, this.branch(a, variable, HIGH), this.branch(b, variable, HIGH));
    const result = this.node(variable, low, high);
    cache[at] = operator;
    cache[at + 1] = a;
    cache[at + 2] = b;
    return (cache[at + 3] = result);
  }

  private branch(edge: Edge, variable: number, side: typeof LOW | typeof HIGH): Edge {
    const at = 3 * (edge >> 1);
    return this.nodes[at] === variable ? this.nodes[at + side] ^ (edge & 1) : edge;
  }

  /** The slot of this node, or the empty one that it would get. */
  private slotOf(variable: number, low: Edge, high: Edge): number {
    const { slots, nodes } = this;
    for (let slot = hash(variable, low, high) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot];
      if (at === 0 || (nodes[at] === variable && nodes[at + LOW] === low && nodes[at + HIGH] === high)) return slot;
    }
  }

  private grow(): void {
    const { nodes, count } = this;
    demand(count <= MOST_NODES, 'the diagram is too large');
    this.nodes = new Int32Array(3 * (this.slots.length + 2));
    this.nodes.set(nodes.subarray(0, 3 * count));
    this.slots = new Int32Array(2 * this.slots.length);
    this.cache = new Int32Array(4 * Math.min(this.slots.length, MOST_CACHED));
    for (let node = 1; node < count; node++)
      this.slots[this.slotOf(nodes[3 * node], nodes[3 * node + LOW], nodes[3 * node + HIGH])] = node;
  }
}
