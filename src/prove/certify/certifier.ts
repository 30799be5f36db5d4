// Finds steps for claims that the waterfall has proved, with those methods alone whose steps the checker knows.
import type { Budget } from '../../base/budget.js';
import { groupBy } from '../../base/collections.js';
import type { Stage } from '../../base/result/steps.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { equalitiesOf } from '../../graph/equalities.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { selectorFor } from '../cases/selectors.js';
import { EFFORTS, type Effort } from '../multiplier/effort.js';
import { goalOf } from '../tactic/goal.js';
import { kindOf } from '../tactic/kind.js';
import { statisticsOf } from '../tactic/statistics.js';
import { mergeInnerWords } from '../waterfall/tactics/merging.js';
import { certifyByAlgebra } from './by-algebra.js';
import { certifyByCases, certifyByEqualities, conditionsOf, fixedWords, splitsOf, type Prove } from './by-cases.js';
import { certifyByGates } from './by-gates.js';
import { merging } from './deduction.js';
import { certifyByQuotients, certifyByRows, groupsWithRows } from './division/by-division.js';
import { certifyByReciprocal } from './division/by-reciprocal.js';
import type { Writer } from './writer.js';

/** In products of terms. Nearly every claim that suits the algebra needs no more than the first. */
const QUICK_WORK = 150_000;
const THOROUGH_WORK = 20_000_000;
/** Without a product, gates are the likelier way, unless the algebra is done at once. */
const GLANCE_WORK = 5000;
/** Each round gives a method this many times the time of the last, which then was at most a small part of the whole. */
const GROWTH = 4;
const FIRST_SECONDS = 1.5;
/** By then each method has had more time than anyone waits, or has ended by itself. */
const MOST_ROUNDS = 6;
/** An opcode, the choice of an amount, and the amount. */
const DEEPEST_SPLIT = 3;
/** The method that the verdict suggests ends by its own limits, and if the clock ends it, it has to begin again. */
const LIKELY_SHARE = 0.85;
const HARD = [Op.Mul, Op.Div, Op.Rem];

/** Each way to read the gates, the cheapest first. */
const READINGS: readonly Effort[] = EFFORTS.flatMap((effort) =>
  effort.readings.map((reading) => ({ ...effort, readings: [reading] })),
);

/** How the waterfall proved a claim. */
export interface Method {
  stage?: Stage;
  hasCases?: boolean;
}

/** What `--skip` and `--split` ask for. */
export interface Search {
  skip?: readonly Stage[];
  splits?: readonly Node[];
}

/** Where a claim stands in the search. */
interface Place {
  round: number;
  /** How many splits lie above it. */
  depth: number;
  mayMerge: boolean;
}

export class Certifier {
  private readonly refuted = new Set<string>();
  private readonly usesAlgebra: boolean;
  private readonly usesGates: boolean;

  constructor(
    private readonly writer: Writer,
    private readonly search: Search,
  ) {
    this.usesAlgebra = !search.skip?.includes('algebra');
    this.usesGates = !search.skip?.includes('gates');
  }

  isRefuted(claim: Claim): boolean {
    return this.refuted.has(rootsOf(claim).join());
  }

  async certifyAll(methods: ReadonlyMap<Claim, Method>, budget: Budget): Promise<void> {
    const claims = [...methods.keys()];
    const { writer, search } = this;
    writer.define(claims.flatMap(rootsOf));
    if (!this.usesAlgebra && !this.usesGates) return;
    for (const claim of search.splits?.length ? claims : [])
      await this.byGivenSplits(claim, search.splits!, budget.share(LIKELY_SHARE));
    await this.persist(methods, budget);
  }

  /** First the methods that the verdicts suggest, and then all in rounds. */
  private async persist(methods: ReadonlyMap<Claim, Method>, budget: Budget): Promise<void> {
    const { writer } = this;
    const { graph } = writer;
    const open = (isChosen: (claim: Claim, method: Method) => unknown = () => true): Claim[] =>
      [...methods].filter(([claim, method]) => this.isOpen(claim) && isChosen(claim, method)).map(([claim]) => claim);
    const likely = (): Budget => budget.share(LIKELY_SHARE);
    const divides = (claim: Claim): boolean => statisticsOf(graph, claim).hasDivider;

    // The prover's algebra has rules for quotients that the checker's lacks.
    for (const claim of open((_, { stage }) => stage === 'algebra'))
      certifyByAlgebra(writer, claim, budget.share(0.3).withWork(divides(claim) ? QUICK_WORK : THOROUGH_WORK));
    for (const claim of open((each) => equalitiesOf(graph, each)))
      await certifyByEqualities(writer, claim, budget, this.persisting(likely()));
    const dividing = this.usesGates ? open(divides) : [];
    for (const group of groupBy(dividing, ({ assume }) => assume)) {
      const share = likely();
      writer.attempt(share, () => certifyByReciprocal(writer, group, share));
    }
    for (const group of this.usesGates ? groupsWithRows(graph, open()) : [])
      await certifyByRows(writer, group, likely(), this.persisting(likely()));
    for (const claim of open((_, { hasCases }) => hasCases))
      await this.byCases(claim, 0, budget, this.inRounds(budget.share(0.7)));
    // Outputs that are made of gates share them.
    const ofGates = (): Claim[] => open((claim) => this.suitsGates(claim));
    for (const effort of READINGS.slice(0, 2)) this.byGates(ofGates(), effort, likely());
    const isNetlist = (claim: Claim, { stage, hasCases }: Method): boolean =>
      stage === 'gates' && !hasCases && kindOf(goalOf(graph, claim)) === 'netlist';
    for (const effort of READINGS.slice(2, 4)) this.byGates(open(isNetlist), effort, likely());
    for (let round = 0; !budget.isOutOfTime() && round < MOST_ROUNDS; round++)
      for (const claim of open()) await this.attempt(claim, { round, depth: 0, mayMerge: true }, budget);
  }

  /** For a case of the split that the verdict suggests. */
  private inRounds(budget: Budget): Prove {
    return async (claim) => {
      for (let round = 0; this.isOpen(claim) && !budget.isOutOfTime() && round < MOST_ROUNDS; round++)
        await this.attempt(claim, { round, depth: 1, mayMerge: true }, budget);
      return this.writer.has(claim);
    };
  }

  /** For a part of a claim that may be as hard as the whole. */
  private persisting(budget: Budget): Prove {
    return async (claim) => {
      const rest = merging(this.writer, claim, fixedWords(this.writer, claim, budget));
      this.byAlgebra(rest.rest, 0, budget);
      await this.persist(new Map([[rest.rest, {}]]), budget);
      return rest.conclude();
    };
  }

  /** Gives each method one turn. */
  private async attempt(claim: Claim, place: Place, whole: Budget): Promise<boolean> {
    const { writer } = this;
    const { round, depth, mayMerge } = place;
    const turn = (weight = 1): Budget => whole.share(0.7, weight * FIRST_SECONDS * GROWTH ** round);
    const byGates = (effort: Effort, free?: Set<Node>): void => this.byGates([claim], effort, turn(), free);
    const fixed = merging(writer, claim, fixedWords(writer, claim, turn()));
    const isSimpler = fixed.rest.left !== claim.left || fixed.rest.right !== claim.right;
    if (isSimpler && (await this.attempt(fixed.rest, place, whole))) return fixed.conclude();
    const byAlgebra = (): void => this.byAlgebra(claim, round, turn());
    const level = Math.min(round, EFFORTS.length - 1);
    const onGates = READINGS.slice(2 * level, 2 * level + 2).map((effort) => () => byGates(effort));
    const onWords = [
      byAlgebra,
      () => this.usesGates && certifyByQuotients(writer, claim, turn()),
      () => this.sharedProducts(claim).size > 0 && byGates(EFFORTS[level], this.sharedProducts(claim)),
      () => mayMerge && this.byMerging(claim, place, turn(2)),
      () => mayMerge && this.byMerging({ ...claim, left: claim.right, right: claim.left }, place, turn(2)),
    ];
    const byCases = async (budget = turn(4)): Promise<void> => {
      const prove: Prove = (each) => this.attempt(each, { ...place, depth: depth + 1 }, budget);
      if (depth < DEEPEST_SPLIT) await this.byCases(claim, round, budget, prove);
    };
    const glance = (): unknown => this.usesAlgebra && certifyByAlgebra(writer, claim, turn().withWork(GLANCE_WORK));
    const isLinear = !this.isHard(claim.left) && !this.isHard(claim.right);
    const methods = isLinear ? [glance, ...onGates, ...onWords, byCases] : [...onWords, ...onGates, byCases];
    // The algebra reads the assumption, and may need the very words that it speaks of.
    for (const method of isSimpler ? [byAlgebra] : methods) {
      if (!this.isOpen(claim) || whole.isOutOfTime()) break;
      await method();
    }
    return writer.has(claim);
  }

  /** Where both sides multiply or shift words, or one divides, other methods come first. */
  private suitsGates(claim: Claim): boolean {
    const { graph } = this.writer;
    if (statisticsOf(graph, claim).hasDivider) return false;
    const kind = kindOf(goalOf(graph, claim));
    return kind === 'words' ? !(this.isHard(claim.left) && this.isHard(claim.right)) : kind !== 'shifts';
  }

  private isHard(side: Node): boolean {
    const { graph } = this.writer;
    return cone(graph, [side]).some((node) => HARD.includes(graph.op(node)));
  }

  private isOpen(claim: Claim): boolean {
    return !this.writer.has(claim) && !this.isRefuted(claim);
  }

  private byAlgebra(claim: Claim, round: number, budget: Budget): void {
    if (this.usesAlgebra) certifyByAlgebra(this.writer, claim, budget.withWork(QUICK_WORK * GROWTH ** (2 * round)));
  }

  private byGates(claims: readonly Claim[], effort: Effort, budget: Budget, free?: Set<Node>): void {
    if (!this.usesGates || claims.length === 0) return;
    for (const claim of certifyByGates(this.writer, claims, effort, budget, free))
      this.refuted.add(rootsOf(claim).join());
  }

  /** The products that both sides have, which can be left free. */
  private sharedProducts({ left, right }: Claim): Set<Node> {
    const { graph } = this.writer;
    const inLeft = new Set(cone(graph, [left]));
    return new Set(cone(graph, [right]).filter((node) => inLeft.has(node) && HARD.includes(graph.op(node))));
  }

  private async byMerging(claim: Claim, place: Place, budget: Budget): Promise<void> {
    const { writer } = this;
    const replacements = new Map<Node, Node>();
    await mergeInnerWords(goalOf(writer.graph, claim), async (lemma) => {
      const isProved = await this.attempt(
        lemma,
        { ...place, depth: DEEPEST_SPLIT, mayMerge: false },
        budget.share(0.3),
      );
      if (isProved) replacements.set(lemma.right, lemma.left);
      return isProved;
    });
    const merged = merging(writer, claim, replacements);
    if (replacements.size > 0 && (await this.attempt(merged.rest, { ...place, mayMerge: false }, budget)))
      merged.conclude();
  }

  /** Each round tries another split. */
  private async byCases(claim: Claim, round: number, budget: Budget, prove: Prove): Promise<void> {
    const splits = splitsOf(this.writer.graph, claim);
    if (splits.length > 0) await certifyByCases(this.writer, claim, splits[round % splits.length], budget, prove);
  }

  private async byGivenSplits(claim: Claim, [word, ...others]: readonly Node[], budget: Budget): Promise<boolean> {
    const { writer } = this;
    if (word === undefined) return this.persisting(budget)(claim);
    const prove: Prove = (each) => this.byGivenSplits(each, others, budget);
    if (!writer.has(claim))
      await certifyByCases(writer, claim, conditionsOf(writer.graph, selectorFor(writer.graph, word)), budget, prove);
    return writer.has(claim);
  }
}
