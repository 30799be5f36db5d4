// A claim as gates: it holds if none of its miterOutputs can be true.
import { proved, rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import type { SweepResult } from '../sat/sweep.js';
import type { Blaster } from './bit-blaster.js';
import { FALSE, type Literal } from './netlist.js';

/** For each bit that may differ, a literal that is true where it does and the assumption holds. */
export function miterOutputs(blaster: Blaster, claim: Claim): Literal[] {
  const { netlist } = blaster;
  const [a, b, [assumed]] = rootsOf(claim).map((node) => blaster.word(node));
  return a.map((bit, i) => netlist.and(netlist.xor(bit, b[i]), assumed)).filter((goal) => goal !== FALSE);
}

/** What a search for a true violation says about the claim, if anything. */
export function conclude(blaster: Blaster, result: SweepResult, detail: string): Outcome | undefined {
  if (result.outcome === 'refuted') return { outcome: 'refuted', detail, inputs: blaster.assignment(result.valueOf) };
  return result.outcome === 'proved' ? proved(detail) : undefined;
}
