import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { Netlist, type Gate, type Literal } from '../netlist/netlist.js';
import { PROOF_LOGS } from '../netlist/proof-log.js';
import { biasedWord } from '../netlist/signatures.js';
import { NetlistSolver } from './netlist-solver.js';

export interface SweepLimits {
  /** Conflicts for one inner equivalence. */
  inner: number;
  /** Propagations for the whole sweep, beyond a few for each gate. */
  work: number;
}

/** Values of the leaves that make a goal true. */
export interface Refutation {
  outcome: 'refuted';
  goal: Literal;
  valueOf(leaf: Gate): boolean;
}

export type SweepResult = { outcome: 'proved' | 'unknown' } | Refutation;

/** Changes a word of random patterns on the leaves into patterns that suit them. */

/** Of random patterns. Each false pair that they leave costs a call of SAT. */
const FIRST_WORDS = 24;
/** After this many inner questions in a row that stay open, the rest are not asked. */
const PATIENCE = 24;
/** So that a large netlist of easy questions does not meet the limit. */
const WORK_PER_GATE = 200;

/**
 * SAT sweeping: proves that no goal can be true, with the leaves taken as free inputs. Gates that simulation cannot
 * tell apart are proved equal and merged, from the leaves up, so that each question is a local one.
 */
export function sweep(
  source: Netlist,
  goals: readonly Literal[],
  isLeaf: (gate: Gate) => boolean,
  limits: SweepLimits,
  budget: Budget,
): SweepResult {
  const isFree = (gate: Gate): boolean => !source.isGate(gate) || isLeaf(gate);
  const gates = source.cone(goals, isFree);
  const work = budget.withWork(limits.work + WORK_PER_GATE * gates.length);
  const result = withinLimits(() => {
    const swept = sweepGates(source, goals, gates, isFree, limits.inner, work);
    return 'outcome' in swept ? swept : decideGoals(swept, goals);
  });
  return result instanceof LimitReached ? { outcome: 'unknown' } : result;
}

/** Only the merging, with the inputs as leaves. Its solver must not be used beyond the budget. */
export function mergeEqualGates(
  source: Netlist,
  goals: readonly Literal[],
  conflicts: number,
  budget: Budget,
): Swept | Refutation {
  return sweepGates(source, goals, source.cone(goals), (gate) => !source.isGate(gate), conflicts, budget);
}

/** A netlist in which no two gates were proved equal. */
export interface Swept {
  netlist: Netlist;
  imageOf(literal: Literal): Literal;
  solver: NetlistSolver;
}

function decideGoals({ netlist, imageOf, solver }: Swept, goals: readonly Literal[]): SweepResult {
  const valueOf = (leaf: Gate): boolean => solver.value(imageOf(2 * leaf) >> 1) ?? false;
  for (const goal of goals) {
    if (solver.solve([imageOf(goal)], Infinity) === 'sat') return { outcome: 'refuted', goal, valueOf };
    solver.assert(imageOf(goal) ^ 1);
    PROOF_LOGS.get(netlist)?.isFalse(goal);
  }
  return { outcome: 'proved' };
}

function sweepGates(
  source: Netlist,
  goals: readonly Literal[],
  gates: readonly Gate[],
  isFree: (gate: Gate) => boolean,
  conflicts: number,
  budget: Budget,
): Swept | Refutation {
  const leaves = gates.filter(isFree);
  const classes = new Classes(
    source,
    gates.filter((gate) => !isFree(gate)),
    leaves,
    goals,
    budget,
  );
  const random = new Random(source.size);
  for (let round = 0; round < FIRST_WORDS; round++) {
    for (const leaf of leaves) classes.values[leaf] = biasedWord(random, round < 8 ? 0 : (round % 9) - 4);
    const refutation = classes.refine();
    if (refutation !== undefined) return refutation;
  }

  // A certificate speaks of one netlist, so with a log the merged gates join the others.
  const log = PROOF_LOGS.get(source);
  const target = log === undefined ? new Netlist() : source;
  const solver = new NetlistSolver(target, budget, log && isFree);
  const images = new Int32Array(source.size);
  const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
  let open = 0;
  const merge = (gate: Gate): Refutation | undefined => {
    for (
      let twin = classes.twinOf(gate);
      twin !== undefined && imageOf(twin) !== images[gate];
      twin = classes.twinOf(gate)
    ) {
      const answer = solver.canDiffer(images[gate], imageOf(twin), conflicts);
      open = answer === 'unknown' ? open + 1 : 0;
      if (answer === 'unsat') images[gate] = imageOf(twin);
      if (answer !== 'sat') break;
      // The solution is the first pattern. Each of the others differs from it in a leaf or two.
      for (const leaf of leaves) {
        classes.values[leaf] =
          leaf > gate ? random.word() : -Number(solver.value(images[leaf] >> 1) ?? random.below(2));
      }
      for (let flip = 0; flip < 48; flip++) classes.values[random.pick(leaves)] ^= 2 << (flip % 31);
      const refutation = classes.refine();
      if (refutation !== undefined) return refutation;
    }
    return undefined;
  };
  for (const gate of gates) {
    if (isFree(gate)) images[gate] = log === undefined ? target.input() : 2 * gate;
    else images[gate] = target.copy(source, gate, images);
    log?.equal(2 * gate, images[gate]);
    const result = open < PATIENCE ? withinLimits(() => merge(gate)) : undefined;
    // What has been merged so far is of use even when the budget is spent.
    if (result instanceof LimitReached) open = PATIENCE;
    else if (result !== undefined) return result;
  }
  return { netlist: target, imageOf, solver: solver };
}

/** Sorts gates into classes that no pattern so far has told apart, up to inversion. */
class Classes {
  /** One word of patterns. The caller sets the leaves. */
  readonly values: Int32Array;
  /** The oldest gate of each gate's class. */
  private readonly leaders: Int32Array;
  /** Each gate's value on the very first pattern. */
  private phases?: Int32Array;
  private undecided: Gate[];

  constructor(
    private readonly netlist: Netlist,
    private readonly inner: readonly Gate[],
    leaves: readonly Gate[],
    private readonly goals: readonly Literal[],
    private readonly budget: Budget,
  ) {
    this.values = new Int32Array(netlist.size);
    this.leaders = new Int32Array(netlist.size);
    this.undecided = [...leaves, ...inner].sort((a, b) => a - b);
  }

  /** An older literal that looks equal to the gate. */
  twinOf(gate: Gate): Literal | undefined {
    const leader = this.leaders[gate];
    return leader === gate ? undefined : 2 * leader + ((this.phases![gate] ^ this.phases![leader]) & 1);
  }

  /** Simulates the word and splits the classes by it. Returns a refutation if a goal came true. */
  refine(): Refutation | undefined {
    const {
      netlist: { first, second },
      values,
      leaders,
    } = this;
    this.budget.spend(this.inner.length >> 3);
    for (const gate of this.inner) {
      const a = values[first[gate] >> 1] ^ -(first[gate] & 1);
      const b = values[second[gate] >> 1] ^ -(second[gate] & 1);
      values[gate] = first[gate] > second[gate] ? a ^ b : a & b;
    }
    for (const goal of this.goals) {
      const hits = values[goal >> 1] ^ -(goal & 1);
      if (hits !== 0) return { outcome: 'refuted', goal, valueOf: (leaf) => (values[leaf] & hits & -hits) !== 0 };
    }
    const phases = (this.phases ??= values.map((word) => -(word & 1)));
    const newLeaders = new Map<Gate, Map<number, Gate>>();
    for (const gate of this.undecided) {
      const word = values[gate] ^ phases[gate];
      const leader = leaders[gate];
      if (word === (values[leader] ^ phases[leader])) continue;
      if (!newLeaders.has(leader)) newLeaders.set(leader, new Map());
      const split = newLeaders.get(leader)!;
      if (!split.has(word)) split.set(word, gate);
      leaders[gate] = split.get(word)!;
    }
    if (newLeaders.size > 0) this.undecided = this.undecided.filter((gate) => leaders[gate] !== gate);
    return undefined;
  }
}
