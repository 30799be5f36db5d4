// Binary decision diagrams (Bryant), in the order of variables that the certificate gives.
import type { Budget } from '../../base/budget.js';
import { hash } from '../../base/math/hash.js';
import { demand } from '../step.js';
import { FALSE, TRUE, type Gate, type Gates, type Literal } from './gates.js';

/** Twice a node, plus 1 for the complement of its function. Node 0 is the constant 0. */
type Edge = number;

/** Four times what a prover builds. */
const MOST_NODES = 2 ** 24;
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
  /** The constant comes after every variable. */
  private readonly variables = [2 ** 30];
  private readonly lows: Edge[] = [FALSE];
  private readonly highs: Edge[] = [FALSE];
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
    const node = (this.slots[slot] = this.variables.push(variable) - 1);
    this.lows.push(low);
    this.highs.push(high);
    if (2 * node > this.slots.length) this.grow();
    return 2 * node;
  }

  /** a ∧ b, or a ⊕ b, by Shannon's expansion in the first variable of either. */
  apply(isXor: boolean, a: Edge, b: Edge): Edge {
    if (a > b) return this.apply(isXor, b, a);
    if (a <= TRUE) return isXor ? a ^ b : a * b;
    if (a >> 1 === b >> 1) return isXor ? a ^ b : a === b ? a : FALSE;
    const { cache } = this;
    const at = 4 * (hash(a, b, Number(isXor)) & (cache.length / 4 - 1));
    if (cache[at] === Number(isXor) && cache[at + 1] === a && cache[at + 2] === b) return cache[at + 3];
    this.budget.spend(1);
    const variable = Math.min(this.variables[a >> 1], this.variables[b >> 1]);
    const low = this.apply(isXor, this.branch(a, variable, this.lows), this.branch(b, variable, this.lows));
    const high = this.apply(isXor, this.branch(a, variable, this.highs), this.branch(b, variable, this.highs));
    const result = this.node(variable, low, high);
    cache[at] = Number(isXor);
    cache[at + 1] = a;
    cache[at + 2] = b;
    return (cache[at + 3] = result);
  }

  private branch(edge: Edge, variable: number, branches: readonly Edge[]): Edge {
    return this.variables[edge >> 1] === variable ? branches[edge >> 1] ^ (edge & 1) : edge;
  }

  /** The slot of this node, or the empty one that it would get. */
  private slotOf(variable: number, low: Edge, high: Edge): number {
    const { slots, variables, lows, highs } = this;
    for (let slot = hash(variable, low, high) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const node = slots[slot];
      if (node === 0 || (variables[node] === variable && lows[node] === low && highs[node] === high)) return slot;
    }
  }

  private grow(): void {
    const { variables, lows, highs } = this;
    demand(variables.length <= MOST_NODES, 'the diagram is too large');
    this.slots = new Int32Array(2 * this.slots.length);
    this.cache = new Int32Array(4 * Math.min(this.slots.length, MOST_CACHED));
    for (let node = 1; node < variables.length; node++)
      this.slots[this.slotOf(variables[node], lows[node], highs[node])] = node;
  }
}
