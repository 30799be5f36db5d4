// Finds steps for claims that the waterfall has proved, with those methods alone whose steps the checker knows.
import { withinLimits, type Budget } from '../../base/budget.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { casesOf, merged, statedBy } from '../../verify/claims.js';
import { promisingSelectors } from '../cases/promising.js';
import { modesOf } from '../cases/selectors.js';
import { EFFORTS, type Effort } from '../multiplier/effort.js';
import { goalOf } from '../tactic/goal.js';
import { kindOf } from '../tactic/kind.js';
import { mergeInnerWords } from '../waterfall/tactics/merging.js';
import { certifyByAlgebra } from './by-algebra.js';
import { certifyByGates } from './by-gates.js';
import type { Writer } from './writer.js';

/** In products of terms. Nearly every claim that suits the algebra needs no more than the first. */
const QUICK_WORK = 150_000;
const THOROUGH_WORK = 20_000_000;
/** Each round gives a method this many times the time of the last, which then was at most a small part of the whole. */
const GROWTH = 4;
const FIRST_SECONDS = 1.5;
/** More cases than this are never all proved in time. */
const MOST_CASES = 300;
const DEEPEST_SPLIT = 3;
/** The first efforts end by their own limits, and one that the clock ends has to begin again. */
const GATES_SHARE = 0.85;
const HARD = [Op.Mul, Op.Div, Op.Rem];

/** Each way to read the gates, the cheapest first. */
const READINGS: readonly Effort[] = EFFORTS.flatMap((effort) =>
  effort.readings.map((reading) => ({ ...effort, readings: [reading] })),
);

export class Certifier {
  private readonly refuted = new Set<string>();

  constructor(private readonly writer: Writer) {}

  isRefuted(claim: Claim): boolean {
    return this.refuted.has(rootsOf(claim).join());
  }

  /** `byAlgebra` are those of the claims that the waterfall proved so. */
  async certifyAll(claims: readonly Claim[], byAlgebra: readonly Claim[], budget: Budget): Promise<void> {
    const { writer } = this;
    const open = (among: readonly Claim[]): Claim[] => among.filter((claim) => this.isOpen(claim));
    writer.define(claims.flatMap(rootsOf));
    for (const claim of open(byAlgebra)) certifyByAlgebra(writer, claim, budget.share(0.3).withWork(THOROUGH_WORK));
    // Outputs that are made of gates share them.
    const ofGates = open(claims).filter((claim) => this.suitsGates(claim));
    for (const effort of READINGS.slice(0, 2))
      if (open(ofGates).length > 0) this.byGates(open(ofGates), effort, budget.share(GATES_SHARE));
    for (let round = 0; open(claims).length > 0 && !budget.isOutOfTime() && round < MOST_ROUNDS; round++)
      for (const claim of open(claims)) await this.attempt(claim, round, budget);
  }

  /** Gives each method one turn. */
  private async attempt(claim: Claim, round: number, whole: Budget, depth = 0, mayMerge = true): Promise<boolean> {
    const { writer } = this;
    const turn = (weight = 1): Budget => whole.share(0.7, weight * FIRST_SECONDS * GROWTH ** round);
    const byGates = (effort: Effort, free?: Set<Node>): void => this.byGates([claim], effort, turn(), free);
    const methods: (() => unknown)[] = [
      () => this.byStatedValues(claim, round, whole, depth),
      () => certifyByAlgebra(writer, claim, turn().withWork(QUICK_WORK * GROWTH ** (2 * round))),
      () => this.sharedProducts(claim).size > 0 && byGates(EFFORTS[Math.min(round, 2)], this.sharedProducts(claim)),
      () => mayMerge && this.byMerging(claim, round, turn(2), depth),
      () => mayMerge && this.byMerging({ ...claim, left: claim.right, right: claim.left }, round, turn(2), depth),
      ...READINGS.slice(2 * Math.min(round, 2), 2 * Math.min(round, 2) + 2).map((effort) => () => byGates(effort)),
      () => depth < DEEPEST_SPLIT && this.byCases(claim, round, turn(4), depth),
    ];
    for (const method of methods) {
      if (!this.isOpen(claim) || whole.isOutOfTime()) break;
      await method();
    }
    return writer.has(claim);
  }

  /** Where both sides multiply or shift words, merging or splitting comes first. */
  private suitsGates(claim: Claim): boolean {
    const { graph } = this.writer;
    const kind = kindOf(goalOf(graph, claim));
    const isHard = (side: Node): boolean => cone(graph, [side]).some((node) => HARD.includes(graph.op(node)));
    return kind === 'words' ? !(isHard(claim.left) && isHard(claim.right)) : kind !== 'shifts';
  }

  private isOpen(claim: Claim): boolean {
    return !this.writer.has(claim) && !this.isRefuted(claim);
  }

  private byGates(claims: readonly Claim[], effort: Effort, budget: Budget, free?: Set<Node>): void {
    for (const claim of certifyByGates(this.writer, claims, effort, budget, free))
      this.refuted.add(rootsOf(claim).join());
  }

  /** The products that both sides have, which can be left free. */
  private sharedProducts({ left, right }: Claim): Set<Node> {
    const { graph } = this.writer;
    const inLeft = new Set(cone(graph, [left]));
    return new Set(cone(graph, [right]).filter((node) => inLeft.has(node) && HARD.includes(graph.op(node))));
  }

  /** Puts in the constants that the assumption states. */
  private async byStatedValues(claim: Claim, round: number, budget: Budget, depth: number): Promise<void> {
    const stated = statedBy(this.writer.graph, claim.assume);
    await this.merge(claim, stated, (rest) => this.attempt(rest, round, budget, depth));
  }

  private async byMerging(claim: Claim, round: number, budget: Budget, depth: number): Promise<void> {
    const { writer } = this;
    const replacements = new Map<Node, Node>();
    await mergeInnerWords(goalOf(writer.graph, claim), async (lemma) => {
      const isProved = await this.attempt(lemma, round, budget.share(0.3), DEEPEST_SPLIT, false);
      if (isProved) replacements.set(lemma.right, lemma.left);
      return isProved;
    });
    await this.merge(claim, replacements, (rest) => this.attempt(rest, round, budget, depth, false));
  }

  private async merge(
    claim: Claim,
    replacements: Map<Node, Node>,
    prove: (rest: Claim) => Promise<boolean>,
  ): Promise<void> {
    const { writer } = this;
    const rest = merged(writer.graph, claim, replacements);
    if ((rest.left === claim.left && rest.right === claim.right) || !(await prove(rest))) return;
    writer.step('merge', writer.claim(claim), ...[...replacements].map((pair) => pair.map(writer.index)));
  }

  /** One value of a mode or an amount after another, and then the rest. Cases that were proved in an earlier round stay. */
  private async byCases(claim: Claim, round: number, budget: Budget, depth: number): Promise<void> {
    const { writer } = this;
    const { graph } = writer;
    const goal = goalOf(graph, claim);
    const selectors = withinLimits(() => [...modesOf(goal), ...promisingSelectors(goal)]);
    const selector = Array.isArray(selectors) ? selectors.find(({ limit }) => limit <= MOST_CASES) : undefined;
    if (selector === undefined) return;
    const width = graph.width(selector.word);
    const count = Math.min(Number(selector.limit), 2 ** width - 1);
    const prove = async (rest: Claim, value: number): Promise<boolean> => {
      if (writer.has(rest)) return true;
      if (value === count) return this.attempt(rest, round, budget, DEEPEST_SPLIT);
      const condition = graph.eq(selector.word, graph.constant(BigInt(value), width));
      const [one, others] = casesOf(graph, rest, condition);
      const areProved = (await this.attempt(one, round, budget, depth + 1)) && (await prove(others, value + 1));
      return areProved && writer.step('split', writer.claim(rest), [writer.index(condition)]);
    };
    await prove(claim, 0);
  }
}

/** By then each method has had more time than anyone waits, or has ended by itself. */
const MOST_ROUNDS = 6;
