import { areLocallyEqual, type Guide } from '../../netlist/local/cones.js';
import type { Decomposition, FullAdder, GateMaker } from '../../netlist/local/decomposition.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../../netlist/netlist.js';
import { hashSignature, type Signatures } from '../../netlist/signatures.js';

/** Makes gates, with one leader for all that are proved to be the same function, and remembers its full adders. */
export class DistinctGates implements GateMaker, Guide {
  /** For each leader that is the sum or the carry of a full adder, the adder's own gate for it. */
  readonly definitions = new Map<Gate, Literal>();
  /** The inputs and the outputs of the adders. */
  readonly boundaries = new Set<Gate>();
  readonly tables = new Map<Gate, Gate[]>();
  private readonly leaders = new Map<Gate, Literal>([[0, FALSE]]);
  /** The last leader with each signature. */
  private readonly byHash = new Map<number, Gate>([[0, 0]]);
  /** By their inputs, of which the first is not inverted. */
  private readonly adders = new Map<string, FullAdder>();
  /** The xor of three gates, where that is an adder's sum. */
  private readonly sums = new Map<string, Literal>();

  constructor(
    private readonly netlist: Netlist,
    private readonly signatures: Signatures,
  ) {}

  and(a: Literal, b: Literal): Literal {
    return this.leaderOf(this.netlist.and(a, b));
  }

  xor(a: Literal, b: Literal): Literal {
    return this.leaderOf(this.netlist.xor(a, b));
  }

  /** Inverting all its inputs inverts both outputs. */
  fullAdder(...inputs: Literal[]): FullAdder {
    const { operands, inverted } = normalised(inputs);
    const { sum, carry } = this.adders.get(operands.join()) ?? this.newAdder(operands);
    return { sum: sum ^ inverted, carry: carry ^ inverted };
  }

  hasAdder(...inputs: Literal[]): boolean {
    return this.adders.has(normalised(inputs).operands.join());
  }

  knownSum(x: Literal, y: Literal, z: Literal): Literal | undefined {
    const sum = this.sums.get(gatesKey([x, y, z]));
    return sum === undefined ? undefined : sum ^ ((x ^ y ^ z) & 1);
  }

  /** The gates for what is left of a table mean nothing by themselves, so they lead no class and make no known adder. */
  build(parts: Decomposition): Literal {
    const literal = parts.literal(this.netlist);
    const operands = parts.operandsLeft.map((operand) => operand >> 1);
    const isNew = !this.leaders.has(literal >> 1) && operands.every((operand) => operand < literal >> 1);
    if (isNew && !parts.isComplete) this.tables.set(literal >> 1, operands);
    return literal;
  }

  knownLeader(literal: Literal): Literal | undefined {
    const leader = this.leaders.get(literal >> 1);
    return leader === undefined ? undefined : leader ^ (literal & 1);
  }

  leaderOf(literal: Literal): Literal {
    if (!this.leaders.has(literal >> 1)) this.leaders.set(literal >> 1, this.findLeader(literal >> 1));
    return this.knownLeader(literal)!;
  }

  /** Signatures suggest a twin, and truth tables prove it. */
  private findLeader(gate: Gate): Literal {
    const { netlist, signatures, tables } = this;
    const hash = hashSignature(signatures.table(), gate * signatures.words, signatures.words);
    const other = this.byHash.get(hash);
    if (other !== undefined) {
      const twin = 2 * other + Number(signatures.value(2 * other, 0) !== signatures.value(2 * gate, 0));
      if ([this, { tables }].some((guide) => areLocallyEqual(netlist, 2 * gate, twin, guide))) return twin;
    }
    if (other !== 0) this.byHash.set(hash, gate);
    return 2 * gate;
  }

  private newAdder(operands: readonly Literal[]): FullAdder {
    const [x, y, z] = operands;
    const made = this.netlist.fullAdder(x, y, z);
    const adder = { sum: this.define(made.sum), carry: this.define(made.carry) };
    this.adders.set(operands.join(), adder);
    this.sums.set(gatesKey(operands), adder.sum ^ ((x ^ y ^ z) & 1));
    for (const operand of operands) this.boundaries.add(operand >> 1);
    return adder;
  }

  private define(output: Literal): Literal {
    const leader = this.leaderOf(output);
    if (leader > TRUE && !this.definitions.has(leader >> 1)) this.definitions.set(leader >> 1, output ^ (leader & 1));
    this.boundaries.add(leader >> 1);
    return leader;
  }
}

function normalised(inputs: readonly Literal[]): { operands: Literal[]; inverted: number } {
  const sorted = inputs.toSorted((a, b) => a - b);
  const inverted = sorted[0] & 1;
  return { operands: sorted.map((input) => input ^ inverted), inverted };
}

function gatesKey(literals: readonly Literal[]): string {
  return literals
    .map((literal) => literal >> 1)
    .sort((a, b) => a - b)
    .join();
}
