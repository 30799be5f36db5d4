import type { ClaimResult } from '../base/result/identity.js';
import { proveClaims } from '../prove/identity/prove.js';
import type { TaskContext } from './context.js';
import { claimSources } from './input/claim-sources.js';
import type { ProveOptions } from './options/commands.js';

export function proveTask(options: ProveOptions, context: TaskContext<ClaimResult[]>): ClaimResult[] {
  const sources = claimSources(options, context.fileSystem);
  return proveClaims(sources, { seconds: context.budget.secondsLeft, onResults: context.sofar });
}
