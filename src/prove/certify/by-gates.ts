// The provers of gates, with a log.
import { withinLimits, type Budget } from '../../base/budget.js';
import { rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import type { Node } from '../../graph/graph.js';
import type { Effort } from '../multiplier/effort.js';
import { BitLevelMiter } from '../multiplier/equivalence.js';
import { decideGoals } from '../multiplier/final-adder/window-proof.js';
import { miterOutputs } from '../netlist/miter-outputs.js';
import { Netlist } from '../netlist/netlist.js';
import { PROOF_LOGS } from '../netlist/proof-log.js';
import { Signatures } from '../netlist/signatures.js';
import type { SweepResult } from '../sat/sweep.js';
import { goalOf } from '../tactic/goal.js';
import { CertifyingBlaster, Uncertified } from './blaster.js';
import { Equalities } from './equalities.js';
import { GateLog } from './gate-log.js';
import { RowSweeper } from './rows.js';
import type { Writer } from './writer.js';

/** Proves as many of the claims as it can in one circuit. The effort has one reading. Returns those that it refutes. */
export function certifyByGates(
  writer: Writer,
  claims: readonly Claim[],
  effort: Effort,
  budget: Budget,
  free: ReadonlySet<Node> = new Set(),
): Claim[] {
  const refuted: Claim[] = [];
  writer.circuit(budget, () => {
    const netlist = new Netlist();
    const equalities = new Equalities(writer, netlist, budget);
    const blaster = new CertifyingBlaster(writer, equalities, free);
    PROOF_LOGS.set(netlist, new GateLog(writer, equalities, blaster));
    const miter = free.size === 0 ? new BitLevelMiter(writer.graph, claims, effort, budget, () => blaster) : undefined;
    const simulated = { netlist, budget, signatures: new Signatures(netlist, 1) };
    let rows: RowSweeper | undefined;
    const byRows = (claim: Claim): SweepResult | undefined =>
      free.size > 0 ? undefined : (rows ??= new RowSweeper(blaster, equalities, claims)).decide(claim, effort);
    const decide = (claim: Claim): Outcome | SweepResult =>
      byRows(claim) ?? miter?.decide(claim, budget) ?? decideGoals(simulated, miterOutputs(blaster, claim), effort);

    let isOfUse = false;
    try {
      withinLimits(() => {
        for (const claim of claims) {
          const outcome = decide(claim);
          if (
            outcome.outcome === 'refuted' &&
            'inputs' in outcome &&
            goalOf(writer.graph, claim).confirm(outcome.inputs)
          )
            refuted.push(claim);
          if (outcome.outcome !== 'proved') continue;
          rootsOf(claim).forEach((root) => blaster.agreed(root));
          blaster.flush();
          isOfUse = equalities.step('gates', writer.claim(claim)) || isOfUse;
        }
      });
    } catch (error) {
      if (!(error instanceof Uncertified)) throw error;
    }
    return isOfUse;
  });
  return refuted;
}
