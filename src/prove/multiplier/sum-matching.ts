// Matches a word-level sum of products with gates: finds the two rows that the gates add last, proves by backward
// rewriting that they add up to the sum, and from then on lets a ripple adder over those rows stand for it.
import { LimitReached } from '../../base/budget.js';
import { append } from '../../base/collections.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { isArithmetic, widen } from '../algebra/cut/widening.js';
import { magnitudeBits } from '../algebra/polynomial/interval.js';
import { multiplyWords, sumColumns, type Word } from '../netlist/arithmetic.js';
import { FALSE, type Literal } from '../netlist/netlist.js';
import type { Signature } from '../netlist/signatures.js';
import type { Effort } from './effort.js';
import { guessAdder, proveAdder, type Adder } from './final-adder/final-adder.js';
import { decideAbove, decideGoals } from './final-adder/window-proof.js';
import { withinSize } from './limits.js';
import { Reduction } from './rewriting/reduction.js';
import { rowsOf, summandsOf, type Summand } from './rewriting/specification.js';
import type { SimulatedNetlist } from './simulated-netlist.js';
import { PROOF_LOGS } from '../netlist/proof-log.js';

/** So few inputs reach the lowest columns that any gates for them will do. */
const LOW_COLUMNS = 6;

export class SumMatcher {
  matched = 0;
  /** Of every sum that was matched. */
  readonly columns: Word[] = [];
  /** Why the last sum that failed did so. */
  obstacle?: string;
  private readonly done = new Set<Node>();
  private readonly failed = new Set<Node>();
  /** The sums that are being matched, of which a factor is being matched first. */
  private readonly active = new Set<Node>();
  /** What a sum that ran out of time has come to: its adders by width, and their proofs unless those failed. */
  private readonly guesses = new Map<string, Adder | undefined>();
  private readonly reductions = new Map<Adder, Reduction | undefined>();
  private readonly slices = new Map<Node, Node[]>();
  private readonly readWhole: Set<Node>;

  /** The roots are the word-level side. */
  constructor(
    private readonly simulated: SimulatedNetlist,
    private readonly roots: readonly Node[],
    private readonly effort: Effort,
  ) {
    const { graph } = simulated;
    this.readWhole = new Set(roots);
    for (const node of cone(graph, roots)) {
      const [source] = graph.operands(node);
      if (graph.op(node) !== Op.Slice) graph.operands(node).forEach((operand) => this.readWhole.add(operand));
      else append(this.slices, source, node);
    }
  }

  /** Tries the outermost sums under the roots, and inner ones where that fails. */
  match(roots = this.roots): void {
    const { graph, blaster } = this.simulated;
    for (let pending = roots; pending.length > 0;) {
      const isUntried = (node: Node): boolean =>
        isArithmetic(graph, node) && !this.failed.has(node) && !this.active.has(node);
      pending = cone(graph, pending, (node) => blaster.has(node) || isUntried(node))
        .filter((node) => isUntried(node) && !blaster.has(node))
        .filter((node) => !this.attempt(node));
    }
  }

  /** The nodes under the root that have no gates yet. */
  unmatchedUnder(root: Node): Node[] {
    const { graph, blaster } = this.simulated;
    return cone(graph, [root], (node) => blaster.has(node)).filter((node) => !blaster.has(node));
  }

  private attempt(node: Node): boolean {
    if (this.done.has(node)) return true;
    this.active.add(node);
    try {
      const isMatched = this.matchSum(node);
      (isMatched ? this.done : this.failed).add(node);
      return isMatched;
    } finally {
      this.active.delete(node);
    }
  }

  private matchSum(node: Node): boolean {
    const { graph, blaster } = this.simulated;
    const users = this.readWhole.has(node) ? [node] : (this.slices.get(node) ?? [node]);
    const lowOf = (user: Node): number => (user === node ? 0 : graph.low(user));
    const needed = Math.max(...users.map((user) => lowOf(user) + graph.width(user)));
    const sum = graph.slice(node, 0, needed);
    if (!isWorthMatching(graph, sum)) return false;
    const {
      roots: [widened],
      ranges: [range],
    } = widen(graph, [sum], { outermost: true });
    const summands = summandsOf(graph, widened);
    if (summands.some(({ factors }) => factors.includes(node))) return false;

    // The gates may compute only the bits that the sum can fill, and extend those.
    const signed = range !== undefined && range.lo < 0n;
    const filled = range === undefined ? needed : Math.max(1, Math.min(needed, magnitudeBits(range) + Number(signed)));
    const widths = [...new Set([needed, filled])];
    const depth = (columns: readonly Word[]): number => {
      const bits = columns.slice(0, filled).flat();
      return bits.reduce((total, bit) => total + this.simulated.netlist.level[bit >> 1], 0) / Math.max(1, bits.length);
    };
    const adders = widths.flatMap((width) => this.adderFor(sum, width, summands) ?? []);
    adders.sort((a, b) => depth(a.columns) - depth(b.columns));
    for (const adder of [...adders, ...adders.flatMap(({ otherwise }) => otherwise ?? [])]) {
      if (!this.proveSum(adder, summands)) continue;
      const { columns } = adder;
      const low = proveAdder(this.simulated, adder, this.effort) ? adder.own : adder.rippled;
      const bits = [...low, ...new Array<Literal>(needed - low.length).fill(signed ? low.at(-1)! : FALSE)];
      const factors = summands.flatMap((summand) => summand.factors);
      PROOF_LOGS.get(blaster.netlist)?.matched(node, needed, factors, columns);
      for (const user of users) blaster.set(user, bits.slice(lowOf(user), lowOf(user) + graph.width(user)));
      this.columns.push(...columns);
      this.reductions.delete(adder);
      this.matched++;
      return true;
    }
    return false;
  }

  private adderFor(sum: Node, width: number, summands: readonly Summand[]): Adder | undefined {
    const { simulated, guesses } = this;
    const key = `${sum},${width}`;
    if (!guesses.has(key)) {
      const simulate = (): Signature[] => simulated.simulate(sum).slice(0, width);
      guesses.set(
        key,
        guessAdder(simulated, simulate, this.effort, (column) => this.lowBit(summands, column)),
      );
    }
    return guesses.get(key);
  }

  private proveSum(adder: Adder, summands: readonly Summand[]): boolean {
    if (this.reductions.has(adder) && this.reductions.get(adder) === undefined) return false;
    const { columns } = adder;
    const products = summands.map(({ coefficient, factors }) => ({
      coefficient,
      words: factors.map((factor) => this.operand(factor)),
    }));
    const operands = products.flatMap(({ words }) => words);
    const difference = [...rowsOf(columns, -1n), ...products];
    const reduction =
      this.reductions.get(adder) ?? new Reduction(this.simulated, columns.length, difference, operands, this.effort);
    this.reductions.set(adder, reduction);
    const outcome = withinSize(() => reduction.isZero());
    if (outcome !== true) this.reductions.set(adder, undefined);
    this.obstacle =
      outcome instanceof LimitReached ? outcome.message : outcome ? undefined : 'backward rewriting left a remainder';
    return outcome === true;
  }

  /** The bits of a factor: the searched side's own, where those are proved equal. */
  private operand(node: Node): Word {
    const { blaster, netlist, region, signatures } = this.simulated;
    if (blaster.has(node)) return blaster.word(node);
    this.match([node]);
    const word = blaster.word(node);
    const twins = word.map((bit) => {
      const found =
        netlist.isGate(bit >> 1) && bit >> 1 > region.gates.at(-1)! ? region.index.find(signatures.of(bit)) : [];
      return found.length > 0 && signatures.patternFor(bit) !== undefined ? found.at(-1)! : bit;
    });
    const areEqual = (positions: readonly number[]): boolean => {
      const goals = positions.map((i) => netlist.xor(word[i], twins[i]));
      return (
        decideAbove(this.simulated, this.columns, goals, this.effort).outcome === 'proved' ||
        decideGoals(this.simulated, goals, this.effort).outcome === 'proved'
      );
    };
    const adopted = areEqual([...word.keys()]) ? twins : word;
    blaster.set(node, adopted);
    return adopted;
  }

  private lowBit(summands: readonly Summand[], column: number): Literal | undefined {
    if (column >= LOW_COLUMNS) return undefined;
    const { netlist } = this.simulated;
    const lowBits = (word: Word): Word => Array.from({ length: column + 1 }, (_, i) => word[i] ?? FALSE);
    const rows = summands.map(({ coefficient, factors }) =>
      factors.reduce(
        (product: Word, factor) => multiplyWords(netlist, product, lowBits(this.operand(factor))),
        lowBits([]).map((_, i) => Number((coefficient >> BigInt(i)) & 1n)),
      ),
    );
    return sumColumns(
      netlist,
      lowBits([]).map((_, i) => rows.map((row) => row[i])),
    )[column];
  }
}

/** A sum of two words is a single adder, which needs no algebra. */
function isWorthMatching(graph: Graph, sum: Node): boolean {
  const ops = cone(graph, [sum], (node) => !isArithmetic(graph, node)).map((node) => graph.op(node));
  return ops.includes(Op.Mul) || ops.filter((op) => op === Op.Add || op === Op.Sub).length > 1;
}
