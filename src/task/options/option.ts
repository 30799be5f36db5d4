// An option is declared once, in a table. The command line, the schema of polyeq.json, the library's types and the
// cache key all follow from the tables.
import type { Diagnostic } from '../../base/diagnostic.js';
import { didYouMean } from '../../base/suggest.js';
import type { Kind } from './kinds.js';

export interface Option<Given = never, Value = unknown> {
  kind: Kind<Given, Value>;
  /** In commander's syntax. Without it, the command line gives this option as an argument. */
  flag?: string;
  /** For `--help` and for the schema. */
  help: string;
}

/** Options by their key in the library and in polyeq.json. */
export type Table = Readonly<Record<string, Option>>;

/** The options as a caller gives them. */
export type Given<Options extends Table> = {
  -readonly [Key in keyof Options]?: Parameters<Options[Key]['kind']['resolve']>[0];
};

/** The options as plain values, checked and with their defaults. */
export type Resolved<Options extends Table> = { [Key in keyof Options]: ReturnType<Options[Key]['kind']['resolve']> };

export function resolveOptions<Options extends Table>(
  table: Options,
  given: NoInfer<Given<Options>>,
): Resolved<Options> {
  const entries = Object.entries(table).map(([key, { kind, flag = key }]) => {
    const name = /^[\w-]+/.exec(flag)![0];
    return [key, kind.resolve(given[key], name)];
  });
  return Object.fromEntries(entries) as Resolved<Options>;
}

/** A caller without types gets an error for a misspelt option, which would otherwise be ignored. */
export function unknownOption(table: Table, given: object): Diagnostic | undefined {
  const keys = Object.keys(table);
  const key = Object.entries(given).find(([name, value]) => value !== undefined && !keys.includes(name))?.[0];
  if (key === undefined) return undefined;
  return { code: 'usage', message: `there is no option '${key}'${didYouMean(key, keys)}` };
}
