import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { support } from '../../graph/cone.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { anyBit, type Word } from '../netlist/arithmetic.js';
import { decideByDiagrams } from '../netlist/bdd.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { tryRandomInputs } from '../netlist/bit-parallel.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { biasedWord, Signatures, type Signature } from '../netlist/signatures.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { sweep, type SweepResult } from '../sat/sweep.js';
import { Batch, LANES, transpose } from '../simulation/batch.js';
import { Stimulus } from '../simulation/stimulus.js';
import type { Effort } from './effort.js';
import { Window } from './final-adder/window.js';
import { Region } from './region.js';
import { mergeDuplicates } from './unmapping/duplicates.js';

/** The patterns: a word of random ones for each bias, then words of corner cases. */
const BIASES = [0, 0, 0, 0, 0, 0, 1, 1, 2, 3, -1, -2];
const SHAPED_WORDS = 4;
/** The first words may give way to patterns that were learnt. */
const LEARNT_WORDS = 5;
/** In gate evaluations. */
const RANDOM_COST = 1e8;
const MOST_LEMMAS = 24;
/** In gates. */
const LARGEST_LEMMA = 40_000;

/** One side of a miter as gates, with what the searches in it share. */
export class SimulatedNetlist {
  readonly blaster: Blaster;
  readonly netlist: Netlist;
  readonly signatures: Signatures;
  /** The side that is searched. */
  readonly region: Region;
  private readonly random = new Random();
  private learnt = 0;

  constructor(
    readonly graph: Graph,
    searched: readonly Node[],
    others: readonly Node[],
    public budget: Budget,
    largestMerged = 0,
  ) {
    this.blaster = new Blaster(graph, budget);
    this.netlist = this.blaster.netlist;
    this.blaster.blast([...searched, ...support(graph, others)]);
    this.signatures = new Signatures(this.netlist, BIASES.length + SHAPED_WORDS);
    const inputs = [...this.blaster.inputs.values()].flat();
    BIASES.forEach((bias, k) =>
      this.signatures.setWord(
        k,
        inputs.map((bit) => [bit >> 1, biasedWord(this.random, bias)]),
      ),
    );
    const stimulus = new Stimulus(graph, [...others, ...this.blaster.inputs.keys()]);
    for (let k = BIASES.length; k < this.signatures.words; k++) {
      const assignments = Array.from({ length: LANES }, () => stimulus.next());
      this.signatures.setWord(
        k,
        [...this.blaster.inputs].flatMap(([input, word]) =>
          [
            ...transpose(
              assignments.map((values) => values.get(input)!),
              word.length,
            ),
          ].map((plane, i): [Gate, number] => [word[i] >> 1, plane]),
        ),
      );
    }
    const outputs = (): Literal[] => searched.flatMap((node) => this.blaster.word(node));
    if (this.netlist.size <= largestMerged)
      this.blaster.replaceAll(mergeDuplicates(this.netlist, this.signatures, outputs(), budget));
    this.region = new Region(this.netlist, this.signatures, [...outputs(), ...inputs], budget);
  }

  /** The signature of each bit of a node that need not have gates. */
  simulate(node: Node): Signature[] {
    const { words } = this.signatures;
    const batch = new Batch(this.graph, [node]);
    const result = Array.from({ length: this.graph.width(node) }, () => new Int32Array(words));
    for (let k = 0; k < words; k++) {
      const assignments = this.patterns(k);
      batch.run(assignments);
      transpose(
        assignments.map((_, lane) => batch.value(node, lane)),
        result.length,
      ).forEach((plane, bit) => (result[bit][k] = plane));
    }
    return result;
  }

  /**
   * Decides whether a goal can be true, mostly by looking no deeper than these columns of adders. A goal that fails
   * there may rest on something deeper: if SAT proves it on the whole netlist, the others may assume it.
   */
  proveAbove(columns: readonly Word[], goals: readonly Literal[], effort: Effort): SweepResult {
    const { netlist } = this;
    let open = goals.filter((goal) => goal !== FALSE);
    if (open.length === 0) return { outcome: 'proved' };
    if (columns.length === 0) return { outcome: 'unknown' };
    const window = new Window(netlist, columns);
    const prover = new NetlistSolver(netlist, this.budget);
    const asked = new Set<Literal>();
    for (let known = TRUE, lemmas = 0, searches = 0; ;) {
      const guarded = open.map((goal) => netlist.and(goal, known));
      const result = this.decide(guarded, effort, window.isLeaf, columns);
      if (result.outcome !== 'refuted') return result;
      const goal = open[guarded.indexOf(result.goal)];
      if (netlist.evaluate(goal, result.valueOf)) return { ...result, goal };
      const isWorthAsking =
        effort.lemma > 0 && lemmas < MOST_LEMMAS && !asked.has(goal) && netlist.cone([goal]).length <= LARGEST_LEMMA;
      asked.add(goal);
      const answer = isWorthAsking ? prover.solve([goal], effort.lemma) : 'unknown';
      if (answer === 'sat') return { outcome: 'refuted', goal, valueOf: (input) => prover.value(input) ?? false };
      const found =
        answer === 'unknown' && searches++ === 0
          ? tryRandomInputs(netlist, anyBit(netlist, open), RANDOM_COST, this.random, this.budget)
          : undefined;
      if (found !== undefined) return found;
      if (answer === 'unsat')
        [known, open, lemmas] = [netlist.and(known, goal ^ 1), open.filter((other) => other !== goal), lemmas + 1];
      else if (!window.deepen(goal)) return { outcome: 'unknown' };
    }
  }

  /** Whether a goal can be true, the leaves being free. Diagrams suit adders, and sweeping suits sides that are alike. */
  decide(
    goals: readonly Literal[],
    effort: Effort,
    isLeaf: (gate: Gate) => boolean = () => false,
    columns: readonly Word[] = [],
  ): SweepResult {
    const { netlist, budget } = this;
    const result = decideByDiagrams(netlist, goals, isLeaf, columns.flat(), effort.diagram, budget);
    return result.outcome !== 'unknown'
      ? result
      : sweep(netlist, goals, isLeaf, effort.sweep, budget, (round, values) => stretchCarries(columns, round, values));
  }

  /** Adds an input and its neighbours to the patterns, if there is room. */
  learnPattern(valueOf: (input: Gate) => boolean): boolean {
    if (this.learnt === LEARNT_WORDS) return false;
    const word = (input: Gate): number => -Number(valueOf(input)) ^ (biasedWord(this.random, -3) & ~1);
    this.signatures.setWord(
      this.learnt++,
      [...this.blaster.inputs.values()].flat().map((bit) => [bit >> 1, word(bit >> 1)]),
    );
    this.region.forgetSignatures();
    return true;
  }

  private patterns(index: number): Assignment[] {
    const table = this.signatures.table();
    const { words } = this.signatures;
    return Array.from({ length: LANES }, (_, lane) =>
      this.blaster.assignment((gate) => ((table[gate * words + index] >> lane) & 1) === 1),
    );
  }
}

/** Random patterns rarely carry far, which would leave every long propagate signal looking like a constant. */
function stretchCarries(columns: readonly Word[], round: number, values: Int32Array): void {
  if (round < 4) return;
  const random = new Random(round);
  for (const [x, y] of columns.filter((column) => column.length >= 2 && column[1] >> 1 !== 0)) {
    values[y >> 1] = ~values[x >> 1] ^ -((x ^ y) & 1) ^ biasedWord(random, -2 - (round % 8));
  }
}
