import { LimitReached, withinLimits, type Budget } from '../../../base/budget.js';
import { leftOpen, orOpen, proved, rootsOf, type Outcome } from '../../../graph/claim.js';
import { proveByCases } from '../../algebra/case-split.js';
import { Normaliser } from '../../algebra/normaliser.js';
import { argumentsOf } from '../../algebra/polynomial/atom.js';
import type { Polynomial } from '../../algebra/polynomial/polynomial.js';
import { shareProducts } from '../../algebra/product-abstraction.js';
import { assuming, candidateInputs, remainder } from '../../algebra/remainder.js';
import { GraphWriter } from '../../algebra/to-graph.js';
import { refutation, type Goal, type Residue } from '../../tactic/goal.js';
import { isSmallLogic, statisticsOf } from '../../tactic/statistics.js';
import { escalating, type Attempt, type Tactic } from '../../tactic/tactic.js';
import { hasFewInputs } from './every-input.js';

/** Logic has no small polynomial. A design with more one-bit gates than this, and few words, is a netlist. */
const MOST_GATES = 400;
const GATES_PER_WORD = 4;
/** Word-wide logic, as in a carry-save tree, is dear here and cheap as gates. */
const WORK_PER_ROW = 4000;
/** So that a long design of easy words does not meet the limit. */
const WORK_PER_WORD = 100;
/** Cases that stay open are kept for Z3, so only the later effort goes on past them. */
const WORK_PER_OPEN_CASE = 125_000;
/** In terms and atoms. A longer remainder is no easier than the goal. */
const LARGEST_RESIDUE = 64;
/** Fewer are the control and the flags of a word-level design. */
const MANY_GATES = 100;

/** In products of terms. Nearly every goal that suits the algebra needs no more than the first. */
const WORK = [100_000, 4_000_000];
/** For a goal that the gate stage is likely to decide sooner. */
const WORK_BEFORE_GATES = 5000;
/** A turn that the clock ends is lost. So the first effort has time for all its work, even on a slow or busy machine. */
const FIRST_WEIGHT = 12;
const LATER_WEIGHT = 0.5;

export const ALGEBRA: Tactic = {
  name: 'algebra',
  stage: 'algebra',
  firstRound: 0,
  start(goal, context) {
    const efforts = context.uses('gates') && suitsGates(goal) ? [WORK_BEFORE_GATES, ...WORK] : WORK;
    const turn = escalating(efforts, (work, budget) => proveByAlgebra(goal, work, budget));
    const attempt: Attempt = {
      weight: FIRST_WEIGHT,
      async turn(budget) {
        const result = await turn(budget);
        if (!budget.isOutOfTime()) attempt.weight = LATER_WEIGHT;
        return result;
      },
    };
    return attempt;
  },
};

/** Small logic that is mostly single gates, or that divides, seldom has a short polynomial. */
function suitsGates(goal: Goal): boolean {
  const found = statisticsOf(goal.graph, goal);
  return isSmallLogic(found) && (found.hasDivider || found.gates > MANY_GATES + found.words || hasFewInputs(goal));
}

/** The canonical polynomial of left − right, by cases where that helps. `work` is in products of terms. */
export function proveByAlgebra(goal: Goal, work: number, budget: Budget): Outcome {
  const { gates, rows, words } = statisticsOf(goal.graph, goal);
  if (gates > MOST_GATES + GATES_PER_WORD * words)
    return leftOpen('method', `${gates} one-bit gates are left to the next stage`);
  if (rows > work / WORK_PER_ROW) return leftOpen('method', `${rows} rows of logic are left to the next stage`);
  const allowance = (): Budget => budget.withWork(work + WORK_PER_WORD * words);
  const expanded = withinLimits(() => attempt(goal, false, Math.floor(work / WORK_PER_OPEN_CASE), allowance));
  if (!(expanded instanceof LimitReached)) return expanded;
  const factored = orOpen(() => attempt(goal, true, 0, allowance));
  if (factored.outcome !== 'open') return factored;
  // It may be the assumption that has no short polynomial, and many claims do not need theirs.
  const always = goal.graph.ones(1);
  const bare =
    goal.assume === always ? factored : orOpen(() => attempt({ ...goal, assume: always }, false, 0, allowance));
  return bare.outcome === 'open' ? leftOpen(expanded.limit, expanded.message) : bare;
}

function attempt(goal: Goal, factored: boolean, mostOpen: number, allowance: () => Budget): Outcome {
  const { graph, left, right } = goal;
  const width = graph.width(left);
  const normaliser = assuming(Normaliser.of(graph, rootsOf(goal), allowance(), factored), goal.assume);
  const { facts } = normaliser;
  const polynomial = remainder(normaliser, left, right);
  if (polynomial.size === 0) return proved(`the canonical form of the difference mod 2^${width} is 0`);
  const leftOver = `a remainder of ${polynomial.size} term${polynomial.size > 1 ? 's' : ''} is left`;
  const direct = refutation(goal, candidateInputs(facts, polynomial, width), `${leftOver}, and gives the input`);
  if (direct !== undefined) return direct;

  facts.ring.budget = allowance();
  const split = withinLimits(() => proveByCases(normaliser, left, right, mostOpen));
  if (!(split instanceof LimitReached) && split.proved)
    return proved(`the difference mod 2^${width} is 0 in each of ${split.cases} cases`);
  facts.ring.budget = allowance();
  const cases = split instanceof LimitReached ? [] : split.open;
  for (const open of cases) {
    const inCase = refutation(
      goal,
      candidateInputs(open.facts, open.remainder, width),
      `${leftOver}, and one of its cases gives the input`,
    );
    if (inCase !== undefined) return inCase;
  }
  goal.remainders = [
    ...(split instanceof LimitReached || !split.complete || split.cases === 1 ? [] : [cases]),
    [{ facts, remainder: polynomial }],
  ];
  goal.residues = residuesOf(goal, normaliser, polynomial);
  return leftOpen(split instanceof LimitReached ? split.limit : 'method', leftOver);
}

function residuesOf({ graph, left, right, assume }: Goal, normaliser: Normaliser, polynomial: Polynomial): Residue[] {
  const { facts } = normaliser;
  const residues: Residue[] = [];
  const abstract = shareProducts(normaliser, left, right);
  if (abstract.shared > 0)
    residues.push({
      ...abstract,
      assume: graph.and(assume, abstract.constraint),
      description: 'with the shared products left free',
    });
  if (
    polynomial.size + facts.atoms.closure([polynomial]).length <= LARGEST_RESIDUE &&
    isSmall(normaliser, polynomial)
  ) {
    const width = graph.width(left);
    residues.push({
      left: new GraphWriter(graph, facts).wrapped(polynomial, width),
      right: graph.zero(width),
      assume,
      description: 'on the remainder',
    });
  }
  if (abstract.shared > 0)
    residues.push({
      ...shareProducts(normaliser, left, right, true),
      assume,
      description: 'with the shared products merged',
      hasProducts: true,
    });
  return residues;
}

/** Written out term by term, a remainder is smaller than the designs only if most of their products have cancelled. */
function isSmall({ facts }: Normaliser, polynomial: Polynomial): boolean {
  const polynomials = [
    polynomial,
    ...facts.atoms.closure([polynomial]).flatMap((variable) => argumentsOf(facts.atoms.get(variable))),
  ];
  return (
    polynomials
      .flatMap((p) => [...p.keys()])
      .reduce((products, monomial) => products + Math.max(0, facts.ring.wordDegree(monomial) - 1), 0) <= 1
  );
}
