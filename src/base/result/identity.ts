/** What became of one claim. It is plain data, and appears in `--json` as it is. */
export interface ClaimResult {
  /** As it was read. */
  claim: string;
  file: string;
  line: number;
  verdict: 'equivalent' | 'different' | 'unknown';
  method?: 'simulation' | 'algebra';
  counterexample?: Witness;
  /** The limit that an unknown claim met. */
  reason?: string;
}

/** Values are `0x` strings. */
export interface Witness {
  inputs: Record<string, string>;
  /** The two sides there, reduced by the modulus or, without one, perhaps negative. Absent if too large to write down. */
  left?: string;
  right?: string;
}
