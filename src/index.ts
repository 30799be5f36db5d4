// The library. Every name here is a promise to users.
export { run } from './gate/index.js';
export { check } from './library/check.js';
export { evaluate } from './library/evaluate.js';
export { prove } from './library/prove.js';

export type { CheckOptions, Controls, EvaluateOptions, ProveOptions, Source } from './check/options.js';
export type { CheckResult, Counterexample, ErrorResult, Evaluation, ProveResult, Verdict } from './result/check.js';
export type { NamedResult, RunResult } from './result/run.js';
export type { RunOptions } from './gate/run.js';
export type { Diagnostic } from './input/diagnostic.js';
