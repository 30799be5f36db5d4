// Files that a check writes. The library writes none.
import { one } from './kinds.js';
import type { Given, Table } from './option.js';

export const ARTIFACT_OPTIONS = {
  testbench: { kind: one(), flag: '--testbench <file>', help: 'write a testbench that fails on the counterexample' },
  vcd: { kind: one(), flag: '--vcd <file>', help: 'write a clocked counterexample as a waveform' },
  report: { kind: one(), flag: '--report <file>', help: 'write the result as one HTML page' },
} satisfies Table;

export type ArtifactOptions = Given<typeof ARTIFACT_OPTIONS>;
