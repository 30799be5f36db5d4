// Options that say what is claimed of the two designs.
import { usageError } from '../../base/diagnostic.js';
import type { Within } from '../../claim/operation/protocol.js';
import { many, type Kind, names, one, toggle, wholeNumber } from './kinds.js';
import type { Resolved, Table } from './option.js';

const cycleRange: Kind<number | string, Within | undefined> = {
  schema: { type: ['integer', 'string'], minimum: 1, pattern: '^(\\d+:)?\\d+$' },
  resolve(given, flag) {
    if (given === undefined) return undefined;
    const [, min = '1', max] = /^(?:(\d+):)?(\d+)$/.exec(String(given)) ?? [];
    if (max !== undefined && Number(min) <= Number(max)) return { min: Number(min), max: Number(max) };
    throw usageError(
      `${flag} takes MAX or MIN:MAX, whole numbers with MIN at most MAX and 1 unless given, not '${given}'`,
    );
  },
};

export const CLAIM_OPTIONS = {
  map: { kind: names, flag: '--map <spec=impl>', help: 'pair ports or registers that differ in name' },
  byPosition: { kind: toggle, flag: '--by-position', help: 'pair ports in their order, as for AIGER without symbols' },
  output: { kind: many({ minItems: 1 }), flag: '--output <name>', help: 'compare only this output' },
  assume: {
    kind: many(),
    flag: '--assume <expression>',
    help: 'count only inputs that satisfy this Verilog expression',
  },
  latency: {
    kind: wholeNumber(),
    flag: '--latency <cycles>',
    help: 'impl is clocked and answers this many cycles later',
  },
  reset: { kind: one(), flag: '--reset <expression>', help: 'count only runs that begin with this reset' },
  afterFill: {
    kind: toggle,
    flag: '--after-fill',
    help: 'compare an output only once its pipeline stages have loaded',
  },
  start: { kind: one(), flag: '--start <expression>', help: "an operation starts when this holds of impl's ports" },
  done: { kind: one(), flag: '--done <expression>', help: 'an operation ends, and is compared, when this holds' },
  within: { kind: cycleRange, flag: '--within <[min:]max>', help: 'the cycles that an operation may take' },
  hold: { kind: many(), flag: '--hold <port>', help: "the caller keeps this input, or 'all', from start to done" },
  gap: { kind: wholeNumber(), flag: '--gap <cycles>', help: 'the caller starts nothing for this long after a done' },
  overlap: { kind: toggle, flag: '--overlap', help: 'several operations may be pending, and end in their order' },
} satisfies Table;

export type ClaimRequest = Resolved<typeof CLAIM_OPTIONS>;
