import { withinLimits, type Budget } from '../../base/budget.js';
import { leftOpen, proved, type Claim, type Outcome } from '../../graph/claim.js';
import { cone, coneSize } from '../../graph/cone.js';
import type { Graph } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Word } from '../netlist/arithmetic.js';
import { isMajority } from '../netlist/cuts.js';
import { exhaustGoals } from '../netlist/exhaustive.js';
import { conclude, miterOutputs } from '../netlist/miter-outputs.js';
import type { Effort } from './effort.js';
import { guessAdder } from './final-adder/final-adder.js';
import { tryRareSignals } from './rare-signals.js';
import { Region } from './region.js';
import { sumsToZero } from './rewriting/reduction.js';
import { rowsOf } from './rewriting/specification.js';
import { SimulatedNetlist } from './simulated-netlist.js';
import { SumMatcher } from './sum-matching.js';

/** Above this many gates, SAT is unlikely to be the quicker way. */
const SMALL_NETLIST = 8000;

/** The gates of several claims, which share the sums that were matched. */
export class BitLevelMiter {
  private readonly simulated: SimulatedNetlist;
  private readonly matcher: SumMatcher;
  private readonly isLeftSearched: boolean;

  constructor(
    graph: Graph,
    claims: readonly Claim[],
    private readonly effort: Effort,
    budget: Budget,
  ) {
    const [lefts, rights] = [claims.map(({ left }) => left), claims.map(({ right }) => right)];
    this.isLeftSearched = coneSize(graph, lefts) > coneSize(graph, rights);
    const [searched, wordLevel] = this.isLeftSearched ? [lefts, rights] : [rights, lefts];
    const hasProduct = cone(graph, wordLevel).some((node) => graph.op(node) === Op.Mul);
    this.simulated = new SimulatedNetlist(
      graph,
      searched,
      [...wordLevel, ...claims.map(({ assume }) => assume)],
      budget,
      hasProduct ? effort.merge : 0,
    );
    this.matcher = new SumMatcher(this.simulated, wordLevel, effort);
  }

  decide(claim: Claim, budget: Budget): Outcome {
    const { simulated, effort, matcher } = this;
    simulated.budget = simulated.blaster.budget = budget;
    if (!effort.plain) matcher.match([this.isLeftSearched ? claim.right : claim.left]);
    const sums =
      matcher.matched === 0
        ? ''
        : `backward rewriting matched ${matcher.matched} sum${matcher.matched > 1 ? 's' : ''}; `;
    const outcome =
      this.decideRest(claim, budget) ??
      leftOpen(budget.secondsLeft === 0 ? 'time' : 'size', matcher.obstacle ?? 'SAT sweeping met its limit');
    return { ...outcome, detail: sums + outcome.detail };
  }

  /** With ripple adders standing for the sums that were matched. */
  private decideRest(claim: Claim, budget: Budget): Outcome | undefined {
    const { simulated, effort, matcher } = this;
    const { blaster, netlist } = simulated;
    const goals = miterOutputs(blaster, claim);
    if (goals.length === 0) return proved('the gates are the same');
    const solve = (): Outcome | undefined => conclude(blaster, simulated.decide(goals, effort), 'by diagrams and SAT');
    const trigger = (): Outcome | undefined =>
      conclude(
        blaster,
        tryRareSignals(netlist, simulated.signatures, goals, budget),
        'by setting a signal that is nearly constant',
      );
    const rewrite = (): Outcome | undefined =>
      matcher.matched === 0 && !effort.plain
        ? this.rewriteBothSides(blaster.word(claim.left), blaster.word(claim.right))
        : undefined;

    effort.onProgress?.('SAT sweeping');
    return (
      conclude(
        blaster,
        simulated.proveAbove(matcher.columns, goals, effort),
        'by diagrams and SAT above the adder trees',
      ) ??
      exhaustGoals(blaster, goals, effort.exhaustive, budget) ??
      (netlist.size < SMALL_NETLIST ? (solve() ?? rewrite()) : (trigger() ?? rewrite() ?? solve()))
    );
  }

  private rewriteBothSides(a: Word, b: Word): Outcome | undefined {
    if (this.haveEqualParities(a, b)) return proved('backward rewriting mod 2, bit by bit');
    return this.haveEqualRows(a, b) ? proved('backward rewriting through both adder trees') : undefined;
  }

  /** Carry-less arithmetic has a small polynomial mod 2 for each bit. Anything else fails soonest in the middle. */
  private haveEqualParities(a: Word, b: Word): boolean {
    const effort = { ...this.effort, growth: 1, restarts: 0, plain: true };
    const agree = (i: number): boolean =>
      a[i] === b[i] ||
      withinLimits(() =>
        sumsToZero(
          this.simulated,
          1,
          [a, b].map((word) => ({ coefficient: 1n, words: [[word[i]]] })),
          [],
          effort,
        ),
      ) === true;
    const { netlist, region } = this.simulated;
    const hasCarries = netlist
      .cone([a[a.length >> 1], b[a.length >> 1]])
      .some((gate) => region.cuts.matching(gate, isMajority).length > 0);
    return !hasCarries && agree(a.length >> 1) && a.every((_, i) => agree(i));
  }

  /** Both words are gates: each must equal the sum of its own rows, and the rows must have one sum. */
  private haveEqualRows(a: Word, b: Word): boolean {
    const { simulated, effort } = this;
    const { netlist, signatures } = simulated;
    if (a.length < 2 || a.some((bit, i) => signatures.patternFor(netlist.xor(bit, b[i])) !== undefined)) return false;
    const [first, second] = [a, b].map((word) =>
      guessAdder(simulated, () => word.map((bit) => signatures.of(bit)), effort, undefined, {
        own: word,
        region: new Region(netlist, signatures, word, simulated.budget),
      }),
    );
    if (!first?.bits.every((bit, i) => bit === a[i]) || !second?.bits.every((bit, i) => bit === b[i])) return false;
    return (
      withinLimits(() =>
        sumsToZero(simulated, a.length, [...rowsOf(first.columns, 1n), ...rowsOf(second.columns, -1n)], [], effort),
      ) === true
    );
  }
}
