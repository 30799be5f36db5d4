// Undoes mapping to cells. Synthesis computes one signal in several ways, and hides the sums and carries of adders inside
// other cells. So each gate's truth table over the gates below it is decomposed, and the gate is built again from the parts.
import { conesUnder } from '../../netlist/local/cones.js';
import { Decomposition } from '../../netlist/local/decomposition.js';
import { tablesOver, type Cone } from '../../netlist/local/truth-table.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import { substitute } from '../../netlist/substitute.js';
import type { Simulated } from '../region.js';
import { DistinctGates } from './distinct-gates.js';
import { coverWithTables, type Cell } from './tables.js';
import { PROOF_LOGS } from '../../netlist/proof-log.js';

/** Each round takes out the adders of one level, and a cell spans three at most. */
const MOST_ROUNDS = 4;

export interface Unmapped {
  /** A literal that is equal to the given one. */
  imageOf: (literal: Literal) => Literal;
  /** The sum and the carry of each full adder that was found. */
  adderOutputs: Literal[];
}

/** One pass from the inputs up, so that the adders under a gate are known when it has its turn. */
export class UnmappingPass {
  private readonly cells: Cell[];
  private readonly gates: DistinctGates;
  private readonly images: Int32Array;
  private done = 0;

  constructor(
    private readonly simulated: Simulated,
    roots: readonly Literal[],
    private readonly mostLeaves: number,
  ) {
    const { netlist, signatures, budget } = simulated;
    this.cells = coverWithTables(netlist, roots, budget);
    this.gates = new DistinctGates(netlist, signatures);
    this.images = new Int32Array(netlist.size).map((_, gate) => 2 * gate);
  }

  /** Goes on from where the budget last ran out. */
  finish(): Unmapped {
    const { cells, gates, images } = this;
    const { netlist, budget } = this.simulated;
    for (; this.done < cells.length; this.done++) {
      budget.spend(64);
      const { gate, table } = cells[this.done];
      if (table !== undefined) images[gate] = gates.build(this.decompose(2 * gate, table, (leaf) => images[leaf]));
      else if (netlist.isGate(gate)) images[gate] = netlist.copy(netlist, gate, images);
      PROOF_LOGS.get(netlist)?.equal(2 * gate, images[gate]);
      images[gate] = gates.leaderOf(this.simplified(images[gate]));
      PROOF_LOGS.get(netlist)?.equal(2 * gate, images[gate]);
    }
    const asAdders = substitute(netlist, gates.definitions, () => false);
    return {
      imageOf: (literal) => asAdders(images[literal >> 1] ^ (literal & 1)),
      adderOutputs: [...gates.definitions.keys()].map((gate) => asAdders(2 * gate)),
    };
  }

  private simplified(start: Literal): Literal {
    const { gates } = this;
    let literal = gates.knownLeader(start) ?? start;
    for (let round = 0; round < MOST_ROUNDS && !gates.boundaries.has(literal >> 1); round++) {
      const simpler = this.simpler(literal);
      if (simpler === undefined) break;
      literal = simpler;
    }
    return literal;
  }

  /** Over the smallest cut that shows an adder, or that shows the gate to need fewer gates than it has. */
  private simpler(literal: Literal): Literal | undefined {
    for (const cone of conesUnder(this.simulated.netlist, [literal >> 1], this.mostLeaves, this.gates)) {
      if (cone.gates.length < 2) continue;
      const parts = this.decompose(literal, cone, (leaf) => 2 * leaf);
      const isSmaller = parts.isComplete && cone.gates.length >= cone.leaves.length;
      const rebuilt = parts.adders > 0 || isSmaller ? this.gates.build(parts) : literal;
      if (rebuilt !== literal) return rebuilt;
    }
    return undefined;
  }

  private decompose(literal: Literal, cone: Cone, imageOf: (leaf: Gate) => Literal): Decomposition {
    const [table] = tablesOver(this.simulated.netlist, cone, [literal]);
    return new Decomposition(this.gates, table, cone.leaves.map(imageOf));
  }
}
