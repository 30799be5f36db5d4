// The search for inputs that random ones do not reach. It proves nothing.
import { LimitReached, withinLimits, type Budget } from '../../../base/budget.js';
import { leftOpen, rootsOf, type Outcome } from '../../../graph/claim.js';
import { anyBit } from '../../netlist/arithmetic.js';
import { Blaster } from '../../netlist/bit-blaster.js';
import { miterOutputs } from '../../netlist/miter-outputs.js';
import type { Literal } from '../../netlist/netlist.js';
import { PATTERNS } from '../../netlist/simulator.js';
import { CoincidenceSearch } from '../../simulation/coincidences.js';
import { Fuzzer } from '../../simulation/fuzzer.js';
import { TriggerSearch } from '../../simulation/triggers.js';
import { refutation, type Goal } from '../../tactic/goal.js';
import { MOST_GATES, statisticsOf } from '../../tactic/statistics.js';
import { sharedAmongPeers, type Tactic, type TurnResult } from '../../tactic/tactic.js';

/** Before the first triggers are chosen, so that the merely uncommon signals are out of the way. */
const FIRST_PASSES = 12;
/** Between two looks for new triggers. */
const STEP_SECONDS = 0.1;
/** SAT gets this many times the time of simulation while there is a trigger to set. */
const SAT_SHARE = 4;

const huntsOf = sharedAmongPeers<{ hunt?: Hunt }>();

export const RARE_BUGS: Tactic = {
  name: 'rare bugs',
  stage: 'simulation',
  isBackground: true,
  start(goal, context) {
    if (!context.uses('gates') || statisticsOf(goal.graph, goal).cost > MOST_GATES) return undefined;
    const shared = huntsOf(context, () => ({}));
    const turn = (budget: Budget): TurnResult => {
      if (!shared.hunt?.has(goal)) shared.hunt = new Hunt(context.peers(), budget);
      const { hunt } = shared;
      const found = withinLimits(() => hunt.advance(goal, budget));
      return found instanceof LimitReached
        ? leftOpen('time', `no difference on ${hunt.fuzzer.patterns} inputs`)
        : found;
    };
    // The goals share one search.
    return { weight: 1 / context.peers().length, turn };
  },
};

class Hunt {
  readonly fuzzer: Fuzzer;
  private readonly blaster: Blaster;
  private readonly triggers: TriggerSearch;
  private readonly coincidences: CoincidenceSearch;
  /** For each goal, the literal that is true where it fails. */
  private readonly failures: Map<Goal, Literal>;
  private readonly found = new Map<Goal, Outcome>();

  constructor(goals: readonly Goal[], budget: Budget) {
    const blaster = (this.blaster = new Blaster(goals[0].graph, budget));
    const { netlist } = blaster;
    const roots = goals.flatMap(rootsOf);
    blaster.blast(roots);
    this.failures = new Map(goals.map((goal) => [goal, anyBit(netlist, miterOutputs(blaster, goal))]));
    const assumed = anyBit(
      netlist,
      goals.map(({ assume }) => blaster.word(assume)[0]),
    );
    this.fuzzer = new Fuzzer(blaster, roots, [...this.failures.values()], assumed);
    this.triggers = new TriggerSearch(netlist, this.fuzzer, assumed);
    this.coincidences = new CoincidenceSearch(blaster, roots, this.fuzzer.simulator);
  }

  has(goal: Goal): boolean {
    return this.failures.has(goal);
  }

  /** It ends only with a refutation of this goal, or when the budget runs out. */
  advance(goal: Goal, budget: Budget): Outcome {
    const { fuzzer, triggers, coincidences, found } = this;
    while (!found.has(goal)) {
      const simulating = budget.share(1, STEP_SECONDS / SAT_SHARE);
      while (!found.has(goal) && (fuzzer.patterns < FIRST_PASSES * PATTERNS || simulating.secondsLeft > 0)) {
        fuzzer.explore(budget);
        coincidences.observe();
        this.collect('found among inputs that change a signal which is nearly constant');
      }
      const holding = budget.share(1, STEP_SECONDS);
      const collect = (): void => this.collect('found by holding an uncommon comparison true');
      while (!found.has(goal) && holding.secondsLeft > 0 && coincidences.step(budget, collect));
      triggers.findTriggers();
      const solving = budget.share(1, STEP_SECONDS);
      while (!found.has(goal) && solving.secondsLeft > 0 && triggers.step(budget))
        this.collect('found by setting a signal that is nearly constant');
      budget.checkClock();
    }
    return found.get(goal)!;
  }

  private collect(detail: string): void {
    const { simulator } = this.fuzzer;
    for (const [goal, failure] of this.failures) {
      const pattern = this.found.has(goal) ? undefined : simulator.patternFor(failure);
      if (pattern === undefined) continue;
      const outcome = refutation(
        goal,
        this.blaster.assignment((input) => simulator.value(2 * input, pattern)),
        detail,
      );
      if (outcome !== undefined) this.found.set(goal, outcome);
    }
  }
}
