// Options that say what is claimed of the two designs.
import { many, names, one, toggle, wholeNumber } from './kinds.js';
import type { Resolved, Table } from './option.js';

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
} satisfies Table;

export type ClaimRequest = Resolved<typeof CLAIM_OPTIONS>;
