// Options that say how a proof is searched for.
import { STAGES } from '../../base/result/steps.js';
import { many, manyOf } from './kinds.js';
import { LIMIT_OPTIONS } from './limits.js';
import type { Resolved, Table } from './option.js';

export const SEARCH_OPTIONS = {
  skip: { kind: manyOf(STAGES), flag: '--skip <stage>', help: `leave out one of ${STAGES.join(', ')}` },
  split: { kind: many(), flag: '--split <expression>', help: 'prove each value of this Verilog expression apart' },
  threads: LIMIT_OPTIONS.threads,
} satisfies Table;

export type SearchRequest = Resolved<typeof SEARCH_OPTIONS>;
