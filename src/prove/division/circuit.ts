import type { Budget } from '../../base/budget.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { Word } from '../netlist/arithmetic.js';
import { Blaster } from '../netlist/bit-blaster.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import type { NetlistSolver } from '../sat/netlist-solver.js';
import type { Operation } from './proof/recurrence.js';

/** A value for each input. */
export type Pattern = (input: Gate) => boolean;

/** One side of a claim as gates, beside the operands and the assumption. A gate that is a bit of a node is named. */
export class Circuit {
  readonly netlist: Netlist;
  /** The side's own gates and inputs, operands first. */
  readonly gates: Gate[];
  readonly nodes: Node[];
  readonly dividend: Word;
  readonly divisor: Word;
  /** The bits of both. */
  readonly operands: Word;
  readonly assumed: Literal;
  private readonly names = new Map<Gate, { node: Node; index: number }>();

  constructor(
    readonly graph: Graph,
    readonly roots: readonly Node[],
    { dividend, divisor }: Partial<Operation>,
    assume: Node,
    budget: Budget,
    readonly blaster = new Blaster(graph, budget),
  ) {
    this.netlist = blaster.netlist;
    [this.dividend, this.divisor] = [dividend, divisor].map((word) => (word === undefined ? [] : this.name(word)));
    this.operands = [...this.dividend, ...this.divisor];
    [this.assumed] = blaster.word(assume);
    blaster.blast(roots);
    this.nodes = cone(graph, roots).filter((node) => blaster.has(node));
    for (const node of this.nodes) this.name(node);
    this.gates = this.netlist.cone(roots.flatMap((root) => blaster.word(root)));
  }

  /** The bits of a node, which from now on name their gates. */
  name(node: Node): Word {
    const word = this.blaster.word(node);
    word.forEach((bit, index) => this.names.has(bit >> 1) || this.names.set(bit >> 1, { node, index }));
    return word;
  }

  bitsOf(words: readonly Node[]): Literal[] {
    return words.flatMap((word) => this.name(word));
  }

  isNamed(gate: Gate): boolean {
    return this.names.has(gate);
  }

  /** The one-bit node for a literal of a named gate. */
  nodeOf(literal: Literal): Node {
    const { graph } = this;
    if (literal >> 1 === 0) return graph.constant(BigInt(literal), 1);
    const { node, index } = this.names.get(literal >> 1)!;
    const bit = graph.bit(node, index);
    return this.blaster.word(node)[index] === literal ? bit : graph.not(bit);
  }

  literalOf(bit: Node): Literal {
    return this.blaster.word(bit)[0];
  }

  /** The inputs of the solver's last solution. */
  patternOf(solver: NetlistSolver): Pattern {
    const inputs = [...this.blaster.inputs.values()].flat().map((bit) => bit >> 1);
    const ones = new Set(inputs.filter((input) => solver.value(input)));
    return (input) => ones.has(input);
  }

  evaluate(literals: readonly Literal[], pattern: Pattern): boolean[] {
    const { netlist } = this;
    const gates = netlist.cone(literals);
    const values = new Int32Array(netlist.size);
    for (const gate of gates) values[gate] = Number(!netlist.isGate(gate) && pattern(gate));
    simulate(netlist, gates, values);
    return literals.map((literal) => ((values[literal >> 1] ^ literal) & 1) === 1);
  }

  /** Marks the side's gates that depend on one of these. */
  readersOf(sources: Iterable<Gate>): Uint8Array {
    const { netlist } = this;
    const isSource = new Uint8Array(netlist.size);
    for (const gate of sources) isSource[gate] = 1;
    const reads = new Uint8Array(netlist.size);
    for (const gate of this.gates) {
      const [a, b] = [netlist.first[gate] >> 1, netlist.second[gate] >> 1];
      if (netlist.isGate(gate)) reads[gate] = reads[a] | reads[b] | isSource[a] | isSource[b];
    }
    return reads;
  }

  /** None for an input. */
  operandsOf(gate: Gate): Gate[] {
    const { netlist } = this;
    return netlist.isGate(gate) ? [netlist.first[gate] >> 1, netlist.second[gate] >> 1] : [];
  }
}

/** How many of these gates read each gate. */
export function fanOuts(netlist: Netlist, gates: readonly Gate[]): Int32Array {
  const counts = new Int32Array(netlist.size);
  for (const gate of gates) {
    if (!netlist.isGate(gate)) continue;
    counts[netlist.first[gate] >> 1]++;
    counts[netlist.second[gate] >> 1]++;
  }
  return counts;
}

/** Works out these gates, 32 patterns at once, from the values of the inputs. */
export function simulate(netlist: Netlist, gates: readonly Gate[], values: Int32Array): void {
  const { first, second } = netlist;
  for (const gate of gates) {
    if (!netlist.isGate(gate)) continue;
    const a = values[first[gate] >> 1] ^ -(first[gate] & 1);
    const b = values[second[gate] >> 1] ^ -(second[gate] & 1);
    values[gate] = netlist.isXor(gate) ? a ^ b : a & b;
  }
}
