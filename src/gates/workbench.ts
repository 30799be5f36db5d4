import { Batch, LANES, transpose } from '../ir/batch.js';
import type { Budget } from '../ir/budget.js';
import { support } from '../ir/cone.js';
import type { Assignment } from '../ir/evaluate.js';
import type { Graph, Node } from '../ir/graph.js';
import { Random } from '../ir/random.js';
import type { Word } from '../logic/arithmetic.js';
import { decideByDiagrams } from '../logic/bdd.js';
import { Blaster } from '../logic/blaster.js';
import { FALSE, type Gate, type Literal, type Netlist } from '../logic/netlist.js';
import { biasedWord, Signatures, type Signature } from '../logic/signatures.js';
import { sweep, type SweepResult } from '../logic/sweep.js';
import type { Effort } from './effort.js';
import { Region } from './region.js';

/** How far below a final adder's inputs the attempts to prove it look, since synthesis blurs that boundary. */
const WINDOWS = [{ depth: 3, all: false }, { depth: 8, all: false }, { depth: 8, all: true }];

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
  proveNearAdders(goals: readonly Literal[], effort: Effort, isReal: (valueOf: (input: Gate) => boolean) => boolean = () => false): SweepResult {
    const open = goals.filter((goal) => goal !== FALSE);
    if (open.length === 0) return { outcome: 'proved' };
    for (const window of this.adders.length > 0 ? WINDOWS : []) {
      const result = this.decide(open, this.leavesAt(open, window), effort);
      if (process.env.TRACE) console.error(window, result.outcome, performance.now());
      if (result.outcome !== 'refuted' || isReal(result.valueOf)) return result;
    }
    return { outcome: 'unknown' };
  }

  /** Whether a goal can be true, the leaves being free. Diagrams suit adders, and sweeping suits sides that are alike. */
  decide(goals: readonly Literal[], isLeaf: (gate: Gate) => boolean, effort: Effort): SweepResult {
    const { netlist, budget } = this;
    const result = decideByDiagrams(netlist, goals, isLeaf, this.adders.flat(2), effort.diagram, budget);
    return result.outcome !== 'unknown' ? result : sweep(netlist, goals, isLeaf, effort.sweep, budget, (round, values) => this.stretchCarries(round, values));
  }

  private patterns(): Assignment[][] {
    return (this.cachedPatterns ??= Array.from({ length: this.signatures.words }, (_, k) => {
      const table = this.signatures.table();
      return Array.from({ length: LANES }, (_, lane) => this.blaster.assignment((gate) => ((table[gate * this.signatures.words + k] >> lane) & 1) === 1));
    }));
  }

  /**
   * The adders' inputs and all below them, but for some gates within `depth` steps of those inputs: all such gates,
   * or only those above a gate that the goals read too, past the inputs.
   */
  private leavesAt(goals: readonly Literal[], { depth, all }: (typeof WINDOWS)[number]): (gate: Gate) => boolean {
    const { netlist } = this;
    const bits = this.adders.flat(2);
    const isLeaf = new Uint8Array(netlist.size);
    for (const gate of netlist.cone(bits)) isLeaf[gate] = 1;
    const inputs = new Set(bits.map((bit) => bit >> 1));
    const opened = new Set(netlist.cone(goals, (gate) => isLeaf[gate] === 1).filter((gate) => isLeaf[gate] === 1 && !inputs.has(gate)));
    const near = new Set(inputs);
    for (let step = 1; step < depth; step++) {
      for (const gate of [...near]) if (netlist.isGate(gate)) near.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
    }
    for (const gate of Int32Array.from(near).sort()) {
      if (!all && !opened.has(gate) && ![netlist.first[gate] >> 1, netlist.second[gate] >> 1].some((operand) => opened.has(operand) || inputs.has(operand))) continue;
      opened.add(gate);
      isLeaf[gate] = 0;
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
