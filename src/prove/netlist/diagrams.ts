import { LimitReached, type Budget } from '../../base/budget.js';
import { withRoom } from '../../base/collections.js';
import { hash } from '../../base/math/hash.js';

/** Twice a node, plus 1 if inverted. Node 0 is the constant false. */
export type Edge = number;

/** A node is its variable, its low edge, its high edge, and the next node with its hash. */
const NODE = 4;
/** An entry of the cache is two operands, the operation and the result. */
const ENTRY = 4;
/** Most diagrams are tiny, and the tables grow when they are full. */
const FIRST_CAPACITY = 1 << 10;
/** A larger cache no longer fits the processor's, and is slower for all that it saves. */
const LARGEST_CACHE = 1 << 18;
/** Work that makes no nodes is bounded too. */
const STEPS_PER_NODE = 8;

const [AND, XOR, CONSTRAIN] = [0, 1, 2];

/** Binary decision diagrams: reduced, ordered and with inverted edges. The highest variable is at the top, and a low edge is never inverted. */
export class Diagrams {
  private nodes = new Int32Array(NODE * FIRST_CAPACITY).fill(-1, 0, 1);
  private count = 1;
  private buckets = new Int32Array(FIRST_CAPACITY);
  private cache = new Int32Array(ENTRY * FIRST_CAPACITY);
  private stepsLeft: number;

  constructor(
    private readonly mostNodes: number,
    public budget: Budget,
  ) {
    this.stepsLeft = STEPS_PER_NODE * mostNodes;
  }

  get size(): number {
    return this.count;
  }

  node(variable: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const inverted = low & 1;
    const plainLow = low ^ inverted;
    const plainHigh = high ^ inverted;
    const { nodes, buckets } = this;
    const bucket = hash(variable, plainLow, plainHigh) & (buckets.length - 1);
    for (let other = buckets[bucket]; other !== 0; other = nodes[NODE * other + 3]) {
      const at = NODE * other;
      if (nodes[at + 1] === plainLow && nodes[at + 2] === plainHigh && nodes[at] === variable)
        return 2 * other + inverted;
    }
    if (this.count > this.mostNodes) throw new LimitReached('the diagrams grew too large');
    const node = this.count++;
    nodes[NODE * node] = variable;
    nodes[NODE * node + 1] = plainLow;
    nodes[NODE * node + 2] = plainHigh;
    nodes[NODE * node + 3] = buckets[bucket];
    buckets[bucket] = node;
    if (this.count === buckets.length) this.grow();
    return 2 * node + inverted;
  }

  apply(isXor: boolean, f: Edge, g: Edge): Edge {
    const a = f < g ? f : g;
    const b = f < g ? g : f;
    if (a <= 1 || a >> 1 === b >> 1) return isXor ? a ^ b : a === 1 || a === b ? b : 0;
    return isXor ? this.expand(XOR, a & ~1, b & ~1) ^ ((a ^ b) & 1) : this.expand(AND, a, b);
  }

  /** A function that equals `f` wherever `care` holds, and is often smaller (Coudert and Madre). `care` is not false. */
  constrain(f: Edge, care: Edge): Edge {
    if (care === 1 || f <= 1) return f;
    return f >> 1 === care >> 1 ? 1 ^ f ^ care : this.expand(CONSTRAIN, f, care);
  }

  /** The variables that are 1 on some path to true. */
  solution(root: Edge): number[] {
    const ones: number[] = [];
    for (let edge = root; edge > 1;) {
      const at = NODE * (edge >> 1);
      const low = this.nodes[at + 1] ^ (edge & 1);
      if (low === 0) ones.push(this.nodes[at]);
      edge = low === 0 ? this.nodes[at + 2] ^ (edge & 1) : low;
    }
    return ones;
  }

  /** Shannon's expansion on the top variable. */
  private expand(operation: number, a: Edge, b: Edge): Edge {
    const { cache, nodes } = this;
    const entry = (ENTRY * hash(a, b, operation)) & (cache.length - 1);
    if (cache[entry] === a && cache[entry + 1] === b && cache[entry + 2] === operation) return cache[entry + 3];
    if ((--this.stepsLeft & 0xfff) === 0) this.budget.spend(0xfff);
    if (this.stepsLeft < 0) throw new LimitReached('the diagrams took too long');

    const atA = NODE * (a >> 1);
    const atB = NODE * (b >> 1);
    const variable = Math.max(nodes[atA], nodes[atB]);
    const lowA = nodes[atA] === variable ? nodes[atA + 1] ^ (a & 1) : a;
    const highA = nodes[atA] === variable ? nodes[atA + 2] ^ (a & 1) : a;
    const lowB = nodes[atB] === variable ? nodes[atB + 1] ^ (b & 1) : b;
    const highB = nodes[atB] === variable ? nodes[atB + 2] ^ (b & 1) : b;
    let result: Edge;
    if (operation !== CONSTRAIN)
      result = this.node(
        variable,
        this.apply(operation === XOR, lowA, lowB),
        this.apply(operation === XOR, highA, highB),
      );
    else if (lowB === 0) result = this.constrain(highA, highB);
    else if (highB === 0) result = this.constrain(lowA, lowB);
    else result = this.node(variable, this.constrain(lowA, lowB), this.constrain(highA, highB));
    cache[entry] = a;
    cache[entry + 1] = b;
    cache[entry + 2] = operation;
    cache[entry + 3] = result;
    return result;
  }

  private grow(): void {
    const capacity = (this.count < LARGEST_CACHE ? 4 : 2) * this.count;
    const nodes = (this.nodes = withRoom(this.nodes, NODE * capacity));
    const buckets = (this.buckets = new Int32Array(capacity));
    for (let node = 1, at = NODE; node < this.count; node++, at += NODE) {
      const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (capacity - 1);
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = node;
    }
    if (capacity <= LARGEST_CACHE) this.cache = new Int32Array(ENTRY * capacity);
  }
}
