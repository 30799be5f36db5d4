import { Batch, LANES, transpose } from '../ir/batch.js';
import type { Budget } from '../ir/budget.js';
import { support } from '../ir/cone.js';
import type { Assignment } from '../ir/evaluate.js';
import type { Graph, Node } from '../ir/graph.js';
import { Random } from '../ir/random.js';
import type { Word } from '../logic/arithmetic.js';
import { Blaster } from '../logic/blaster.js';
import { FALSE, type Gate, type Literal, type Netlist } from '../logic/netlist.js';
import { biasedWord, Signatures, type Signature } from '../logic/signatures.js';
import { sweep, type SweepLimits, type SweepResult } from '../logic/sweep.js';
import { Region } from './region.js';

/** How far below a final adder's inputs the attempts to prove it look, since synthesis blurs that boundary. */
const DEPTHS = [0, 3, 8];

/** One side of a miter as gates, with what the searches in it share. */
export class Workbench {
  readonly blaster: Blaster;
  readonly netlist: Netlist;
  readonly signatures: Signatures;
  /** The side that is searched. */
  readonly region: Region;
  /** The columns of every sum that was matched. */
  readonly adders: (readonly Word[])[] = [];
  private cachedPatterns?: Assignment[][];

  constructor(readonly graph: Graph, searched: readonly Node[], others: readonly Node[], public budget: Budget) {
    this.blaster = new Blaster(graph, budget);
    this.netlist = this.blaster.netlist;
    this.blaster.blast([...searched, ...support(graph, others)]);
    this.signatures = Signatures.random(this.netlist, new Random());
    const roots = [...searched, ...this.blaster.inputs.keys()].flatMap((node) => this.blaster.word(node));
    this.region = new Region(this.netlist, this.signatures, roots, budget);
  }

  /** The signature of each bit of a node that need not have gates. */
  simulate(node: Node): Signature[] {
    const { words } = this.signatures;
    const batch = new Batch(this.graph, [node]);
    const result = Array.from({ length: this.graph.width(node) }, () => new Int32Array(words));
    this.patterns().forEach((assignments, k) => {
      batch.run(assignments);
      transpose(assignments.map((_, lane) => batch.value(node, lane)), result.length).forEach((plane, bit) => (result[bit][k] = plane));
    });
    return result;
  }

  /**
   * Proves that no goal can be true, looking no deeper than just below the adders that were matched.
   * A refutation may then be spurious; `isReal` tests one, and ends the search if it is.
   */
  proveNearAdders(goals: readonly Literal[], limits: SweepLimits, isReal: (valueOf: (input: Gate) => boolean) => boolean = () => false): SweepResult {
    const open = goals.filter((goal) => goal !== FALSE);
    if (open.length === 0) return { outcome: 'proved' };
    for (const depth of this.adders.length > 0 ? DEPTHS : []) {
      const result = sweep(this.netlist, open, this.leavesAt(depth), limits, this.budget, (round, values) => this.stretchCarries(round, values));
      if (process.env.TRACE) console.error('depth', depth, result.outcome, performance.now());
      if (result.outcome !== 'refuted' || isReal(result.valueOf)) return result;
    }
    return { outcome: 'unknown' };
  }

  private patterns(): Assignment[][] {
    return (this.cachedPatterns ??= Array.from({ length: this.signatures.words }, (_, k) => {
      const table = this.signatures.table();
      return Array.from({ length: LANES }, (_, lane) => this.blaster.assignment((gate) => ((table[gate * this.signatures.words + k] >> lane) & 1) === 1));
    }));
  }

  /** The adders' inputs and all below them, but for the gates within `depth` steps of those inputs. */
  private leavesAt(depth: number): (gate: Gate) => boolean {
    const { netlist } = this;
    const bits = this.adders.flat(2);
    const isLeaf = new Uint8Array(netlist.size);
    for (const gate of netlist.cone(bits)) isLeaf[gate] = 1;
    let frontier = bits.map((bit) => bit >> 1);
    for (let step = 0; step < depth; step++) {
      frontier = [...new Set(frontier)].filter((gate) => isLeaf[gate] === 1 && netlist.isGate(gate));
      for (const gate of frontier) isLeaf[gate] = 0;
      frontier = frontier.flatMap((gate) => [netlist.first[gate] >> 1, netlist.second[gate] >> 1]);
    }
    return (gate) => isLeaf[gate] === 1;
  }

  /** Random patterns rarely carry far, which would leave every long propagate signal looking like a constant. */
  private stretchCarries(round: number, values: Int32Array): void {
    if (round < 4) return;
    const random = new Random(round);
    for (const [x, y] of this.adders.flat().filter((column) => column.length >= 2 && column[1] >> 1 !== 0)) {
      values[y >> 1] = ~values[x >> 1] ^ -((x ^ y) & 1) ^ biasedWord(random, -2 - (round % 8));
    }
  }
}
