// The provers of gates, with a log.
import type { Budget } from '../../base/budget.js';
import type { Claim, Outcome } from '../../graph/claim.js';
import type { Node } from '../../graph/graph.js';
import type { Effort } from '../multiplier/effort.js';
import { BitLevelMiter } from '../multiplier/equivalence.js';
import { decideGoals } from '../multiplier/final-adder/window-proof.js';
import { miterOutputs } from '../netlist/miter-outputs.js';
import { Signatures } from '../netlist/signatures.js';
import type { SweepResult } from '../sat/sweep.js';
import { goalOf } from '../tactic/goal.js';
import { withCircuit } from './circuit.js';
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
  withCircuit(writer, budget, free, (circuit) => {
    const { netlist, blaster } = circuit;
    const miter = free.size === 0 ? new BitLevelMiter(writer.graph, claims, effort, budget, () => blaster) : undefined;
    const simulated = { netlist, budget, signatures: new Signatures(netlist, 1) };
    const decide = (claim: Claim): Outcome | SweepResult =>
      miter?.decide(claim, budget) ?? decideGoals(simulated, miterOutputs(blaster, claim), effort);

    for (const claim of claims) {
      const outcome = decide(claim);
      if (outcome.outcome === 'proved') circuit.conclude(claim);
      if (outcome.outcome === 'refuted' && 'inputs' in outcome && goalOf(writer.graph, claim).confirm(outcome.inputs))
        refuted.push(claim);
    }
  });
  return refuted;
}
