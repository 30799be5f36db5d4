// Records what a check asks its SAT solvers, and solves a formula afresh as a hard query is solved.
import { Budget } from '../../src/base/budget.js';
import { Sat } from '../../src/prove/sat/cdcl.js';
import { Elimination } from '../../src/prove/sat/elimination.js';
import { checkTask } from '../../src/task/check.js';
import { taskContext } from '../../test/support/in-process.js';

/** The clauses of the answered question that took the most conflicts, with its assumptions as units. */
export async function hardestQuestion(options, seconds) {
  const { addClause, solve } = Sat.prototype;
  let hardest = { conflicts: 0, clauses: [] };
  Sat.prototype.addClause = function (literals) {
    (this.given ??= []).push([...literals]);
    addClause.call(this, literals);
  };
  Sat.prototype.solve = function (assumptions, ...limits) {
    const answer = solve.call(this, assumptions, ...limits);
    const conflicts = this.conflicts - (this.answeredAt ?? 0);
    this.answeredAt = this.conflicts;
    if (answer !== 'unknown' && conflicts > hardest.conflicts) {
      hardest = { conflicts, clauses: [...this.given, ...assumptions.map((literal) => [literal])] };
    }
    return answer;
  };
  await checkTask({ ...options, threads: 1 }, taskContext(seconds));
  Object.assign(Sat.prototype, { addClause, solve });
  return hardest.clauses;
}

export function solveAfresh(variables, clauses, seconds) {
  const budget = Budget.seconds(seconds);
  const sat = new Sat();
  const renamed = new Map();
  for (const clause of new Elimination(variables, clauses).simplify(budget)) {
    for (const literal of clause) if (!renamed.has(literal >> 1)) renamed.set(literal >> 1, sat.newVariable());
    sat.addClause(clause.map((literal) => 2 * renamed.get(literal >> 1) + (literal & 1)));
  }
  return sat.solve([], Infinity, budget);
}
