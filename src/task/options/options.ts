// The options of the library. They are those of the command line in camel case, as in polyeq.json.
import type { Source } from '../../base/files/file-system.js';
import type { Progress } from '../../claim/miter/prover.js';
import type { Stage } from '../../prove/waterfall/decision.js';

export type { Source };

export type OneOrMany<T> = T | readonly T[];

/** Values by name, or a list of `NAME=VALUE`. */
export type Bindings = Readonly<Record<string, string | number | bigint | boolean>> | readonly string[];

export interface Limits {
  /** Wall time in seconds; 60 by default. */
  timeout?: number;
  /** Megabytes; by default half of the machine's memory. */
  memory?: number;
}

/** Options that are not data. */
export interface Controls {
  /** Ends the work at once; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface ReadOptions {
  lib?: OneOrMany<Source>;
  params?: Bindings;
  defines?: Bindings;
  includes?: OneOrMany<string>;
}

export interface CheckOptions extends ReadOptions, Limits {
  /** With only one of `spec` and `impl`, the tops are that file's modules `spec` and `impl`, or see `against`. */
  spec?: Source;
  impl?: Source;
  specTop?: string;
  implTop?: string;
  specLib?: OneOrMany<Source>;
  implLib?: OneOrMany<Source>;
  specParam?: Bindings;
  implParam?: Bindings;
  specDefine?: Bindings;
  implDefine?: Bindings;
  /** From ports and registers of spec to those of impl. */
  map?: Bindings;
  byPosition?: boolean;
  output?: OneOrMany<string>;
  assume?: OneOrMany<string>;
  latency?: number;
  /** A git revision at which the one file is spec. */
  against?: string;
  skip?: OneOrMany<Stage>;
}

export interface ProveOptions extends Limits {
  /** `.eq` files. */
  files?: OneOrMany<Source>;
  /** Claims, one a line. */
  text?: OneOrMany<string>;
}

export interface EvaluateOptions extends ReadOptions, Limits {
  file: Source;
  top?: string;
  /** A value for each input: a number, or text such as `-3`, `0x10`, `0b11` or `8'hff`. */
  inputs?: Bindings;
}

const READ_KEYS = ['lib', 'params', 'defines', 'includes'] as const;
const LIMIT_KEYS = ['timeout', 'memory'] as const;
export const CHECK_KEYS: readonly (keyof CheckOptions)[] = [
  'spec', 'impl', 'specTop', 'implTop', 'specLib', 'implLib', 'specParam', 'implParam', 'specDefine', 'implDefine',
  'map', 'byPosition', 'output', 'assume', 'latency', 'against', 'skip', ...READ_KEYS, ...LIMIT_KEYS,
];
export const PROVE_KEYS: readonly (keyof ProveOptions)[] = ['files', 'text', ...LIMIT_KEYS];
export const EVALUATE_KEYS: readonly (keyof EvaluateOptions)[] = ['file', 'top', 'inputs', ...READ_KEYS, ...LIMIT_KEYS];

export function listOf<T>(value: OneOrMany<T> | undefined): T[] {
  return value === undefined ? [] : ([] as T[]).concat(value);
}
