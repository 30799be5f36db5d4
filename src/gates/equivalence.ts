import { withinLimits, type Budget } from '../ir/budget.js';
import { cone } from '../ir/cone.js';
import type { Assignment } from '../ir/evaluate.js';
import type { Graph, Node } from '../ir/graph.js';
import { anyBit, type Word } from '../logic/arithmetic.js';
import { FALSE } from '../logic/netlist.js';
import type { SweepResult } from '../logic/sweep.js';
import { isMajority } from './cuts.js';
import type { Effort } from './effort.js';
import { exhaustiveCost, tryAllInputs } from './trial.js';
import { guessAdder } from './final-adder.js';
import { sumsToZero } from './reduction.js';
import { Region } from './region.js';
import { rowsOf } from './specification.js';
import { SumMatcher } from './sums.js';
import { Workbench } from './workbench.js';

/** Above this many gates, SAT is unlikely to be the quicker way. */
const SMALL_NETLIST = 8000;
/** In gate evaluations, 32 inputs each. */
const COST_PER_SECOND = 8e8;

interface Pair {
  left: Node;
  right: Node;
  assume: Node;
}

export type BitLevelResult =
  | { outcome: 'proved' | 'open'; detail: string }
  | { outcome: 'refuted'; detail: string; inputs: Assignment };

/** The gates of several pairs, which share the sums that were matched. */
export class BitLevelMiter {
  private readonly bench: Workbench;
  private readonly matcher: SumMatcher;
  private readonly isLeftSearched: boolean;

  constructor(graph: Graph, pairs: readonly Pair[], private readonly effort: Effort, budget: Budget) {
    const [lefts, rights] = [pairs.map(({ left }) => left), pairs.map(({ right }) => right)];
    this.isLeftSearched = cone(graph, lefts).length > cone(graph, rights).length;
    const [searched, wordLevel] = this.isLeftSearched ? [lefts, rights] : [rights, lefts];
    this.bench = new Workbench(graph, searched, [...wordLevel, ...pairs.map(({ assume }) => assume)], budget);
    this.matcher = new SumMatcher(this.bench, wordLevel, effort);
  }

  decide({ left, right, assume }: Pair, budget: Budget): BitLevelResult {
    const { bench, effort, matcher } = this;
    const { blaster, netlist } = bench;
    bench.budget = blaster.budget = budget;
    if (!effort.plain) matcher.match([this.isLeftSearched ? right : left]);
    const [a, b, [assumed]] = [left, right, assume].map((node) => blaster.word(node));
    const goals = a.map((bit, i) => netlist.and(netlist.xor(bit, b[i]), assumed)).filter((goal) => goal !== FALSE);
    const anyGoal = anyBit(netlist, goals);
    const sums = matcher.matched === 0 ? '' : `backward rewriting matched ${matcher.matched} sum${matcher.matched > 1 ? 's' : ''}; `;
    const conclude = (result: SweepResult, how: string): BitLevelResult | undefined => {
      if (result.outcome === 'refuted') return { outcome: 'refuted', detail: sums + how, inputs: blaster.assignment(result.valueOf) };
      return result.outcome === 'proved' ? { outcome: 'proved', detail: sums + how } : undefined;
    };
    const mostCost = Math.min(COST_PER_SECOND * budget.secondsLeft, effort.exhaustive);
    const exhaust = (): BitLevelResult | undefined =>
      (exhaustiveCost(netlist, anyGoal) > mostCost ? undefined : conclude(tryAllInputs(netlist, anyGoal, budget), 'every input was tried'));
    const decide = (): BitLevelResult | undefined => conclude(bench.decide(goals, effort), 'by diagrams and SAT');
    const rewrite = (): BitLevelResult | undefined =>
      (matcher.matched === 0 && !effort.plain ? this.rewriteBothSides(a, b) : undefined);

    effort.onProgress?.('SAT sweeping');
    return conclude(bench.proveAbove(matcher.columns, goals, effort), goals.length === 0 ? 'the gates are the same' : 'by diagrams and SAT above the adder trees')
      ?? exhaust()
      ?? (netlist.size < SMALL_NETLIST ? decide() ?? rewrite() : rewrite() ?? decide())
      ?? { outcome: 'open', detail: `${sums}${matcher.obstacle ?? 'SAT sweeping met its limit of conflicts'}` };
  }

  private rewriteBothSides(a: Word, b: Word): BitLevelResult | undefined {
    if (this.haveEqualParities(a, b)) return { outcome: 'proved', detail: 'backward rewriting mod 2, bit by bit' };
    return this.haveEqualRows(a, b) ? { outcome: 'proved', detail: 'backward rewriting through both adder trees' } : undefined;
  }

  /** Carry-less arithmetic has a small polynomial mod 2 for each bit. Anything else fails soonest in the middle. */
  private haveEqualParities(a: Word, b: Word): boolean {
    const effort = { ...this.effort, growth: 1, restarts: 0, plain: true };
    const agree = (i: number): boolean =>
      a[i] === b[i] || withinLimits(() => sumsToZero(this.bench, 1, [a, b].map((word) => ({ coefficient: 1n, words: [[word[i]]] })), [], effort)) === true;
    const { netlist, region } = this.bench;
    const hasCarries = netlist.cone([a[a.length >> 1], b[a.length >> 1]]).some((gate) => region.cuts.matching(gate, isMajority).length > 0);
    return !hasCarries && agree(a.length >> 1) && a.every((_, i) => agree(i));
  }

  /** Both words are gates: each must equal the sum of its own rows, and the rows must have one sum. */
  private haveEqualRows(a: Word, b: Word): boolean {
    const { bench, effort } = this;
    const { netlist, signatures } = bench;
    if (a.length < 2 || a.some((bit, i) => signatures.patternFor(netlist.xor(bit, b[i])) !== undefined)) return false;
    const [first, second] = [a, b].map((word) =>
      guessAdder(bench, () => word.map((bit) => signatures.of(bit)), effort, undefined, { own: word, region: new Region(netlist, signatures, word, bench.budget) }));
    if (!first?.bits.every((bit, i) => bit === a[i]) || !second?.bits.every((bit, i) => bit === b[i])) return false;
    return withinLimits(() => sumsToZero(bench, a.length, [...rowsOf(first.columns, 1n), ...rowsOf(second.columns, -1n)], [], effort)) === true;
  }
}
