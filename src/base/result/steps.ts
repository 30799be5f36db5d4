// How the stages of the waterfall appear in a result.

export const STAGES = ['structure', 'simulation', 'algebra', 'gates', 'cut', 'z3'] as const;
export type Stage = (typeof STAGES)[number];

/** One stage's work on one claim. */
export interface Step {
  stage: Stage;
  outcome: 'proved' | 'refuted' | 'open';
  seconds: number;
  /** For a person: what the stage did, or which limit it met and what it left. */
  detail: string;
  /** The cases into which the claim was split. */
  cases?: Case[];
}

export interface Progress {
  /** What is being proved, such as an output's name. */
  subject: string;
  stage: Stage;
  detail: string;
}

/** Why there is no answer. */
export interface Unknown {
  /** The stage that was at work last; absent if the limit came while the designs were read. */
  stage?: Stage;
  /** `method`: every argument that polyeq has was tried, and none closed. */
  limit: 'time' | 'memory' | 'method';
  /** One sentence: which stage met which limit. */
  message: string;
  /** What is left to prove. */
  remaining: string[];
  /** What to try. */
  suggestions: string[];
}

/** One case of a split, such as `op = 3`. */
export interface Case {
  name: string;
  verdict: 'equivalent' | 'different' | 'unknown';
  /** The stage that decided it. */
  method?: Stage;
  /** Its own cases, if it was split again. */
  cases?: Case[];
}
