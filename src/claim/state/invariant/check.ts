// Puts the claims of an induction to the waterfall, in a shape that suits it.
import type { Budget } from '../../../base/budget.js';
import { groupBy } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { combine, type Outcome, type Prover } from '../../miter/prover.js';
import { byCases, inCase, isTrivial } from '../../system/cases.js';
import { allOf, Formula, variablesOf } from '../../system/formula.js';
import { settleGoals } from '../../system/settle.js';
import { Solver } from '../../system/solver.js';
import { never, rootsOfGoal, type Goal, type Transition } from '../../system/system.js';
import { inductionOf, type Invariant, type Lemma } from './invariant.js';

/** Each fact is easy, but not all at once. */
const FACTS_A_CLAIM = 16;

export interface Checked {
  /** One for each goal of the system. Each is proved only if all lemmas are. */
  outcomes: Outcome[];
  /** The lemmas that are false, and whether a goal is. */
  refuted: { lemma: Lemma; outcome: Outcome }[];
  hasRefutedGoal: boolean;
  /** A simulation has refuted some claim. */
  isPlainlyFalse: boolean;
}

export async function checkInvariant(
  transition: Transition,
  invariant: Invariant,
  prover: Prover,
  budget: Budget,
): Promise<Checked> {
  const { graph } = prover.miter;
  const { base, step, goals, facts, ghostBits } = inductionOf(transition, invariant);
  const solver = new Solver(graph, budget);
  const withFacts = factFinder(graph, facts);
  const ghosts = ghostBits.filter((bit) => graph.op(bit) === Op.Input);

  const casesOf = (claim: Lemma, isBase: boolean): Goal[] => {
    if (isTrivial(graph, claim)) return [];
    if (claim.cell === undefined && claim.parts.length > FACTS_A_CLAIM) {
      const groups = groupBy(claim.parts.entries(), ([i]) => Math.floor(i / FACTS_A_CLAIM));
      const { assume } = isBase ? claim : withFacts(claim);
      return groups.map((group) =>
        never(
          graph,
          claim.name,
          graph.not(
            allOf(
              graph,
              group.map(([, fact]) => fact),
            ),
          ),
          assume,
        ),
      );
    }
    if (isBase) return [claim];
    const { split } = claim;
    if (split === undefined) return byCases(withFacts(claim), ghosts, solver);
    return [true, false]
      .map((value) => inCase(graph, claim, split, value))
      .filter((each) => !isTrivial(graph, each))
      .map(withFacts);
  };
  const claims = [...goals.map((goal) => ({ ...goal, parts: [] })), ...step, ...base].map((claim: Lemma, i) => ({
    claim,
    cases: casesOf(claim, i >= goals.length + step.length),
  }));
  const settled = await settleGoals(
    prover,
    claims.flatMap(({ cases }) => cases),
    budget,
  );
  const results = claims.map(({ claim, cases }) => ({
    lemma: claim,
    outcome: combine(claim.name, settled.splice(0, cases.length)),
  }));

  const lemmas = results.slice(goals.length);
  const all = combine(
    '',
    lemmas.map(({ outcome }) => outcome),
  );
  const telling =
    lemmas.find(({ outcome }) => outcome.verdict === all.verdict && outcome.method === all.method)?.outcome ?? all;
  return {
    outcomes: results.slice(0, goals.length).map(({ outcome }) => combine(outcome.name, [outcome, telling])),
    refuted: lemmas.filter(({ outcome }) => outcome.verdict === 'different'),
    isPlainlyFalse: results.some(({ outcome }) => outcome.verdict === 'different' && outcome.method === 'simulation'),
    hasRefutedGoal: results.slice(0, goals.length).some(({ outcome }) => outcome.verdict === 'different'),
  };
}

/** Adds to what a claim assumes the facts that share a variable with it, or with such a fact. */
function factFinder(graph: Graph, facts: readonly Node[]): <Claim extends Goal>(claim: Claim) => Claim {
  let groups: { variables: Set<Node>; facts: Node[] }[] = [];
  for (const fact of new Set(facts.filter((each) => !graph.isOnes(each)))) {
    const own = variablesOf(graph, [fact]);
    const met = groups.filter(({ variables }) => own.some((variable) => variables.has(variable)));
    const [group = { variables: new Set<Node>(), facts: [] }, ...others] = met;
    for (const variable of [...own, ...others.flatMap(({ variables }) => [...variables])])
      group.variables.add(variable);
    group.facts = others.length === 0 ? group.facts : [...group.facts, ...others.flatMap((other) => other.facts)];
    group.facts.push(fact);
    groups = [...groups.filter((each) => !met.includes(each)), group];
  }
  const conjunctions = groups.map((group) => ({ variables: group.variables, node: allOf(graph, group.facts) }));
  return (claim) => {
    const read = conjunctions.length === 0 ? [] : new Formula(graph, rootsOfGoal(claim)).variables();
    const needed = conjunctions.filter(({ variables }) => read.some((variable) => variables.has(variable)));
    return { ...claim, assume: allOf(graph, [claim.assume, ...needed.map(({ node }) => node)]) };
  };
}
