// Options that ask for a proof which a separate checker confirms.
import { one, toggle } from './kinds.js';
import type { Given, Table } from './option.js';

export const CERTIFICATE_OPTIONS = {
  certificate: { kind: one(), flag: '--certificate <file>', help: 'write the proof there, for polyeq verify' },
  certified: { kind: toggle, flag: '--certified', help: 'answer "unknown" unless the checker confirms every step' },
} satisfies Table;

export type CertificateOptions = Given<typeof CERTIFICATE_OPTIONS>;
