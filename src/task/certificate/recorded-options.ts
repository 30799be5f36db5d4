// The options that make a claim what it is.
import { resolve } from 'node:path';
import { listOf } from '../../base/collections.js';
import type { RecordedClaim } from '../../base/result/verification.js';
import { shellWord } from '../../report/text.js';
import { CLAIM_OPTIONS } from '../options/claim.js';
import { PROVE_OPTIONS } from '../options/commands.js';
import { resolveOptions, type Table } from '../options/option.js';
import { PAIR_OPTIONS, READ_OPTIONS } from '../options/sources.js';
import { encode } from './file.js';

export const RECORDED: Record<RecordedClaim['command'], Table> = {
  check: { ...PAIR_OPTIONS, ...READ_OPTIONS, ...CLAIM_OPTIONS },
  prove: { files: PROVE_OPTIONS.files, text: PROVE_OPTIONS.text },
};

const PATHS = ['spec', 'impl', 'lib', 'specLib', 'implLib', 'includes', 'files'];

/** Those of the options that are given and belong to the table. */
export function optionsIn(table: Table, options: object): Record<string, unknown> {
  const isGiven = (value: unknown): boolean => value !== undefined && !(Array.isArray(value) && value.length === 0);
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => Object.hasOwn(table, key) && isGiven(value)),
  );
}

/** The same for two claims that differ only in how their options are spelt. */
export function keyOf({ command, folder, options }: RecordedClaim): string {
  const plain = (key: string, value: unknown): unknown => {
    if (value instanceof Map) return [...value].sort();
    if (!PATHS.includes(key)) return value;
    return listOf(value).map((source) => (typeof source === 'string' ? resolve(folder, source) : source));
  };
  const values = Object.entries(resolveOptions(RECORDED[command], options as never));
  return JSON.stringify([command, values.map(([key, value]) => plain(key, value))], encode);
}

/** With every option. A design that was given as a text appears by its name. */
export function commandLineOf({ command, options }: RecordedClaim): string {
  const table = RECORDED[command];
  const wordOf = (value: unknown): string =>
    typeof value === 'object'
      ? `<text ${shellWord(String((value as { name?: string }).name ?? 'unnamed'))}>`
      : shellWord(`${value as string}`);
  const resolved: Record<string, unknown> = resolveOptions(table, options as never);
  const areArguments = listOf(resolved.spec).length === 1 && listOf(resolved.impl).length <= 1;
  const words = Object.entries(resolved).flatMap(([key, value]) => {
    const flag = areArguments && (key === 'spec' || key === 'impl') ? undefined : table[key].flag?.split(/[ ,]/)[0];
    if (value === undefined) return [];
    if (typeof value === 'boolean') return value ? [flag] : [];
    const values = value instanceof Map ? [...value].map((binding) => binding.join('=')) : listOf(options[key]);
    return values.flatMap((each) => [flag ?? [], wordOf(each)].flat());
  });
  return ['polyeq', command, ...words].join(' ');
}
