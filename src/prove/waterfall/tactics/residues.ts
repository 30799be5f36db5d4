// The smaller claims that the algebra left. Each implies the goal, so a counterexample to one is only a candidate.
import type { Budget } from '../../../base/budget.js';
import { leftOpen } from '../../../graph/claim.js';
import { goalOf, refutation } from '../../tactic/goal.js';
import { isolated } from '../../tactic/subgoal.js';
import { wantsMore, type Tactic, type TurnResult } from '../../tactic/tactic.js';

/** The algebra has done what it can, and a residue has no residues. */
const NOT_FOR_RESIDUES = ['algebra', 'merging', 'products', 'rare bugs', 'cut', 'z3'];

export const RESIDUES: Tactic = {
  name: 'residues',
  stage: 'gates',
  start(goal, context) {
    let open = goal.residues
      .filter(({ hasProducts }) => !hasProducts)
      .map(({ description, ...claim }) => {
        const residue = isolated({ ...goalOf(goal.graph, claim), nameOf: goal.nameOf });
        return { description, search: context.search(residue, { without: NOT_FOR_RESIDUES }) };
      });
    if (open.length === 0) return undefined;
    const turn = async (budget: Budget): Promise<TurnResult> => {
      let detail = '';
      for (const [i, residue] of open.entries()) {
        const result = await residue.search.advance(budget.share(1 / Math.max(1, open.length - i)));
        detail = `${result.detail}, ${residue.description}`;
        if (result.outcome === 'proved') return { ...result, detail, stage: 'gates' };
        const confirmed = result.outcome === 'refuted' ? refutation(goal, result.inputs, detail) : undefined;
        if (confirmed !== undefined) return confirmed;
        if (!wantsMore(result)) open = open.filter((other) => other !== residue);
      }
      return leftOpen(open.length > 0 ? 'time' : 'method', detail);
    };
    return { turn };
  },
};
