import type { Budget } from '../../../base/budget.js';
import { leftOpen, proved, type Claim, type Outcome } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { bitVectorQuery, type Query } from '../../smt/bit-vectors.js';
import { integerQuery } from '../../smt/integers.js';
import { solve } from '../../smt/solver.js';
import { refutation, type Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import type { Tactic } from '../../tactic/tactic.js';

/** Loading Z3 takes half a second, which a goal that the algebra could read is likely to repay. */
export const Z3_ON_ABSTRACTIONS: Tactic = {
  name: 'z3 on abstractions',
  stage: 'z3',
  start: (goal) =>
    goal.remainders.length === 0 ? undefined : { turn: (budget) => askInTurn(goal, abstractions(goal), budget) },
};

export const Z3: Tactic = {
  name: 'z3',
  stage: 'z3',
  start: (goal) => ({ turn: (budget) => askInTurn(goal, exactForms(goal), budget) }),
};

interface Question {
  description: string;
  /** The goal holds if none of them can be satisfied. */
  queries(): Query[];
}

/**
 * Asks Z3 about ever more exact forms of the goal. A counterexample that does not replay came from an abstraction,
 * and only moves on to the next form.
 */
async function askInTurn(goal: Goal, questions: readonly Question[], budget: Budget): Promise<Outcome> {
  let isOutOfTime = false;
  let outcome = leftOpen('method', 'there is no abstraction to try');
  for (const [i, { description, queries }] of questions.entries()) {
    const share = budget.share(1 / (questions.length - i));
    for (const query of queries()) {
      outcome = await ask(goal, query, description, share);
      if (outcome.outcome !== 'proved') break;
    }
    if (outcome.outcome !== 'open') return outcome;
    isOutOfTime ||= outcome.reason === 'time';
  }
  return isOutOfTime ? leftOpen('time', outcome.detail) : outcome;
}

/** The query is satisfiable if the goal is false. */
export async function ask(goal: Goal, query: Query, description: string, budget: Budget): Promise<Outcome> {
  const answer = await solve(query.script, budget);
  if (answer.outcome === 'unknown') return leftOpen(answer.limit, `${answer.reason}, ${description}`);
  if (answer.outcome === 'unsat') return proved(`no counterexample exists, ${description}`);
  return (
    refutation(goal, query.inputs(answer.model), `found ${description}`) ??
    leftOpen('spurious', `a counterexample ${description} did not replay`)
  );
}

export function violation(graph: Graph, { left, right, assume }: Claim): Node {
  return graph.and(assume, graph.not(graph.eq(left, right)));
}

function abstractions(goal: Goal): Question[] {
  const { graph, remainders } = goal;
  const isProduct = (node: Node): boolean =>
    [Op.Mul, Op.Div, Op.Rem].includes(graph.op(node)) && graph.op(graph.operand(node, 1)) !== Op.Const;
  const residues = goal.residues.filter(({ hasProducts }) => !hasProducts);
  const [inLeft, inRight] = [goal.left, goal.right].map((root) => new Set(cone(graph, [root]).filter(isProduct)));
  const sharesProducts = [...inLeft].some((product) => inRight.has(product));
  return [
    ...remainders.map((cases) => ({
      description: `in integer arithmetic on the remainder${cases.length > 1 ? `s of ${cases.length} cases` : ''}`,
      queries: () => cases.map(({ facts, remainder }) => integerQuery(facts, remainder, graph.width(goal.left))),
    })),
    ...residues.map((residue) => ({
      description: residue.description,
      queries: () => [bitVectorQuery(graph, violation(graph, residue))],
    })),
    ...(sharesProducts
      ? [
          {
            description: 'with every product left free',
            queries: () => [bitVectorQuery(graph, violation(graph, goal), isProduct)],
          },
        ]
      : []),
  ];
}

function exactForms(goal: Goal): Question[] {
  const { graph } = goal;
  const merged = goal.residues.filter(({ hasProducts }) => hasProducts);
  const claims = merged.length > 0 ? merged : [{ ...goal, description: `on ${statisticsOf(graph, goal).nodes} nodes` }];
  return claims.map((claim) => ({
    description: claim.description,
    queries: () => [bitVectorQuery(graph, violation(graph, claim))],
  }));
}
