// Options that say how a proof is searched for.
import { STAGES } from '../../base/result/steps.js';
import { manyOf } from './kinds.js';
import type { Resolved, Table } from './option.js';

export const SEARCH_OPTIONS = {
  skip: { kind: manyOf(STAGES), flag: '--skip <stage>', help: `leave out one of ${STAGES.join(', ')}` },
} satisfies Table;

export type SearchRequest = Resolved<typeof SEARCH_OPTIONS>;
