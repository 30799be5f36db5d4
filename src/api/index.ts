// The library. Every name here is a promise to users.
export { run } from './run.js';
export { check } from './check.js';
export { evaluate } from './evaluate.js';
export { prove } from './prove.js';
export { verify } from './verify.js';

export type { Source } from '../base/files/file-system.js';
export type { CheckOptions, EvaluateOptions, ProveOptions, VerifyOptions } from '../task/options/commands.js';
export type { Controls } from '../task/isolation/supervise.js';
export type {
  CheckResult,
  Counterexample,
  ErrorResult,
  Evaluation,
  ProveResult,
  Verdict,
} from '../base/result/check.js';
export type { NamedResult, RunResult } from '../base/result/run.js';
export type { VerifyResult } from '../base/result/verification.js';
export type { RunOptions } from '../project/run.js';
export type { Diagnostic } from '../base/diagnostic.js';
