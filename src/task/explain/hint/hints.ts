// The pointer to the fault. Each guess is a small repair, which is tried on failing and on passing inputs.
import { LimitReached, withinLimits, type Budget } from '../../../base/budget.js';
import { isSameLine, type Diagnostic } from '../../../base/diagnostic.js';
import type { Hint } from '../../../base/result/check.js';
import type { Side } from '../../../base/result/spec-impl.js';
import type { Design } from '../../../graph/design.js';
import type { Assignment } from '../../../graph/evaluate.js';
import { isAiger } from '../../../read/formats.js';
import type { FailingObligation } from '../failing-obligation.js';
import { Experiment, type Repair, type Score } from './experiment.js';
import { extensionRepairs } from './extension.js';
import { conditionRepairs, slipRepairs } from './mutation-search.js';
import { sourceEdits } from './source-edits.js';
import { tableRepairs } from './table-entry.js';
import { lowestWrongBit, startingValue, undefinedSource } from './trace-back.js';
import { firstDifferingNamesake, firstWithoutTwin, twinnedNodes, twinRepairs } from './twins.js';

/** Reads impl again, with another text for one of its files. */
export type Reread = (file: string, text: string, budget: Budget) => Promise<Design>;

interface RankedHints {
  hints: Hint[];
  /** From 0 to about 1. */
  rank: number;
}

const MOST_LINES = 2;
/** Below this quality a repair is more likely luck than the fault. */
const LEAST_QUALITY = 0.5;
/** A hint of this rank ends the search. */
const CONVINCING = 0.94;
/** A second hint is shown if its rank is this near the first. */
const CLOSE = 0.85;
/** A fault more often lies in impl than in spec. */
const SPEC_WEIGHT = 0.8;
const NAMESAKE_RANK = 0.5;
const LAST_RESORT_RANK = 0.1;
const WORK_A_KIND = 5_000_000;
/** The work of reading a design, for each of its nodes and beside them, in the units of simulation. */
const READING_WORK = { node: 30, fixed: 50_000 };

/** The source lines where the fault may be, the likeliest first. The search ends with the budget, and keeps what it has found. */
export async function findHints(
  failure: FailingObligation,
  counterexample: Assignment,
  reread: Reread,
  budget: Budget,
): Promise<Hint[]> {
  if (isAiger(failure.miter.designs.impl.location.file)) return [];
  const experiment = new Experiment(failure, counterexample);
  const plain = [...undefinedSource(experiment), ...startingValue(experiment)];
  if (plain.length > 0) return inSide('impl', plain);

  withinLimits(() => experiment.gatherSamples(budget.share(1 / 4)));
  const twinned = twinnedNodes(experiment);
  const search = new Search(experiment, budget);
  search.add(inSide('impl', firstDifferingNamesake(experiment)), NAMESAKE_RANK);
  search.tryRepairs(tableRepairs(experiment, search.share()), true);
  search.tryRepairs(twinRepairs(experiment), true);
  search.tryRepairs(extensionRepairs(experiment, experiment.benches.impl));
  search.tryRepairs(slipRepairs(experiment, twinned));
  await search.tryEdits(reread);
  search.tryRepairs(extensionRepairs(experiment, experiment.benches.spec));
  search.tryRepairs(conditionRepairs(experiment), true);
  search.add(
    inSide('impl', [...firstWithoutTwin(experiment, twinned), ...lowestWrongBit(experiment)]),
    LAST_RESORT_RANK,
  );
  return search.best();
}

function inSide(side: Side, diagnostics: Diagnostic[]): Hint[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, side }));
}

/** Each kind of guess gets the same work, and a share of the time that is left. */
class Search {
  private readonly partial: RankedHints[] = [];

  constructor(
    private readonly experiment: Experiment,
    private readonly budget: Budget,
  ) {}

  add(hints: Hint[], rank: number): void {
    if (hints.length > 0) this.partial.push({ hints, rank });
  }

  /** With `firstOnly`, the first repair that mends every sample is enough. */
  tryRepairs(repairs: Iterable<Repair>, firstOnly = false): void {
    if (this.hasRank(CONVINCING)) return;
    const budget = this.share();
    withinLimits(() => {
      for (const repair of repairs) {
        const score = this.experiment.scoreRepair(repair, budget);
        this.consider(score, repair);
        if (firstOnly && score?.quality === 1) return;
      }
    });
  }

  async tryEdits(reread: Reread): Promise<void> {
    const { sources, graph } = this.experiment.benches.impl;
    const budget = this.share();
    for (const { location, change, weight, text } of sourceEdits(sources)) {
      if (this.hasRank(weight)) return;
      const work = READING_WORK.fixed + READING_WORK.node * graph.size;
      if (withinLimits(() => budget.spend(work)) instanceof LimitReached) return;
      try {
        const score = this.experiment.scoreDesign(await reread(location.file, text(), budget.withWork(work)), budget);
        this.consider(score, {
          side: 'impl',
          weight,
          explain: (outcome) => [sources.diagnostic('small-change', `with ${change}, ${outcome}.`, location)],
        });
      } catch {
        // An edit that makes the source invalid, or a loop endless, is no repair.
      }
    }
  }

  best(): Hint[] {
    const ranked = this.partial.toSorted((a, b) => b.rank - a.rank);
    const hints = ranked.filter(({ rank }) => rank >= CLOSE * ranked[0].rank).flatMap((each) => each.hints);
    return hints.filter((hint, i) => hints.findIndex((other) => isSameLine(hint, other)) === i).slice(0, MOST_LINES);
  }

  private consider(score: Score | undefined, { side, weight, explain }: Omit<Repair, 'patch'>): void {
    if (score === undefined || score.quality < LEAST_QUALITY) return;
    this.add(inSide(side, explain(score.outcome)), weight * (side === 'spec' ? SPEC_WEIGHT : 1) * score.quality ** 4);
  }

  private hasRank(least: number): boolean {
    return this.partial.some(({ rank }) => rank >= least);
  }

  share(): Budget {
    return this.budget.share(1 / 2).withWork(WORK_A_KIND);
  }
}
