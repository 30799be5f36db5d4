import { STAGES, type Stage } from '../../../src/base/result/steps.js';
import type { Decision } from '../../../src/prove/waterfall/decision.js';
import { decide } from '../../../src/prove/waterfall/waterfall.js';
import type { Subject } from '../../fuzz/subject.js';

/** So long that only limits on work end a stage. */
export const SECONDS = 3600;

export const allBut = (...used: Stage[]): Stage[] => STAGES.filter((stage) => !used.includes(stage));

export async function decideBy({ graph, claim }: Subject, ...used: Stage[]): Promise<Decision> {
  return (await decide(graph, [claim], { skip: allBut(...used), seconds: SECONDS }))[0];
}
