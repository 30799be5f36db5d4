// Matches a word-level sum of products with gates: finds the two rows that the gates add last, proves by backward
// rewriting that they add up to the sum, and from then on lets a ripple adder over those rows stand for it.
import { LimitReached, withinLimits } from '../../base/budget.js';
import { append } from '../../base/collections.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { isArithmetic, widen } from '../algebra/cut/widening.js';
import { magnitudeBits } from '../algebra/polynomial/interval.js';
import { multiplyWords, sumColumns, type Word } from '../netlist/arithmetic.js';
import { FALSE, type Literal } from '../netlist/netlist.js';
import type { Effort } from './effort.js';
import { guessAdder } from './final-adder/final-adder.js';
import { sumsToZero } from './rewriting/reduction.js';
import { rowsOf, summandsOf, type Summand } from './rewriting/specification.js';
import type { SimulatedNetlist } from './simulated-netlist.js';

/** So few inputs reach the lowest columns that any gates for them will do. */
const LOW_COLUMNS = 6;

export class SumMatcher {
  matched = 0;
  /** Of every sum that was matched. */
  readonly columns: Word[] = [];
  /** Why the last sum that failed did so. */
  obstacle?: string;
  private readonly tried = new Set<Node>();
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
      const isStop = (node: Node): boolean => blaster.has(node) || (isArithmetic(graph, node) && !this.tried.has(node));
      pending = cone(graph, pending, isStop)
        .filter((node) => isStop(node) && !blaster.has(node))
        .filter((node) => {
          this.tried.add(node);
          return !this.matchSum(node);
        });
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
    const guesses = widths.flatMap(
      (width) =>
        guessAdder(
          this.simulated,
          () => this.simulated.simulate(sum).slice(0, width),
          this.effort,
          (column) => this.lowBit(summands, column),
        ) ?? [],
    );
    for (const { columns, bits: low } of guesses.sort((a, b) => depth(a.columns) - depth(b.columns))) {
      if (!this.proveSum(columns, summands)) continue;
      const bits = [...low, ...new Array<Literal>(needed - low.length).fill(signed ? low.at(-1)! : FALSE)];
      for (const user of users) blaster.set(user, bits.slice(lowOf(user), lowOf(user) + graph.width(user)));
      this.columns.push(...columns);
      this.matched++;
      return true;
    }
    return false;
  }

  private proveSum(columns: readonly Word[], summands: readonly Summand[]): boolean {
    const products = summands.map(({ coefficient, factors }) => ({
      coefficient,
      words: factors.map((factor) => this.operand(factor)),
    }));
    const operands = products.flatMap(({ words }) => words);
    const outcome = withinLimits(() =>
      sumsToZero(this.simulated, columns.length, [...rowsOf(columns, -1n), ...products], operands, this.effort),
    );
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
        this.simulated.proveAbove(this.columns, goals, this.effort).outcome === 'proved' ||
        this.simulated.decide(goals, this.effort).outcome === 'proved'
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
