// From the tables of options to commander, and back.
import { Option as Flag, type Command } from 'commander';
import { listOf } from '../base/collections.js';
import { usageError } from '../base/diagnostic.js';
import { bothSides, SIDES, type Sides } from '../base/result/spec-impl.js';
import { CLAIM_OPTIONS } from '../task/options/claim.js';
import { CHECK_OPTIONS, type CheckOptions } from '../task/options/commands.js';
import { LIMIT_OPTIONS } from '../task/options/limits.js';
import type { Given, Table } from '../task/options/option.js';
import { SEARCH_OPTIONS } from '../task/options/search.js';
import { PAIR_OPTIONS, READ_OPTIONS } from '../task/options/sources.js';

/** Tables by the heading under which `--help` lists them. */
type Groups = Readonly<Record<string, Table>>;

export const CHECK_GROUPS = {
  'Reading:': READ_OPTIONS,
  'The two sides:': PAIR_OPTIONS,
  'What to compare:': CLAIM_OPTIONS,
  'The search:': { ...SEARCH_OPTIONS, ...LIMIT_OPTIONS },
} satisfies Groups;

/** Adds a flag for each option that has one, and `--json`. */
export function addFlags(command: Command, groups: Groups): Command {
  for (const [heading, table] of Object.entries(groups)) addTable(command.optionsGroup(heading), table);
  return command.optionsGroup('Output:').option('--json', 'print the result as JSON');
}

export function addTable(command: Command, table: Table): Command {
  for (const { flag, help, kind } of Object.values(table)) {
    if (flag === undefined) continue;
    const option = new Flag(flag, help);
    command.addOption(kind.parse === undefined ? option : option.argParser(kind.parse));
  }
  return command;
}

/** What the user gave for a table's options, under the library's names. */
export function givenFlags<Options extends Table>(command: Command, table: Options): Given<Options> {
  const entries = Object.entries(table).flatMap(([key, { flag }]) => {
    const value: unknown = flag && command.getOptionValue(new Flag(flag).attributeName());
    return value === undefined ? [] : [[key, value]];
  });
  return Object.fromEntries(entries) as Given<Options>;
}

export function wantsJson(command: Command): boolean {
  return command.getOptionValue('json') === true;
}

/**
 * The designs and the libraries of a check. An argument stands for a side that no flag names, and each side reads its
 * own libraries and the shared ones in the order in which they were given. Call this before the command line is parsed.
 */
export function sourcesOf(command: Command): (args?: readonly string[]) => CheckOptions {
  const libraries: Sides<string[]> = { spec: [], impl: [] };
  for (const side of SIDES) {
    for (const flag of ['lib', `${side}-lib`])
      command.on(`option:${flag}`, (path: string) => libraries[side].push(path));
  }
  return (args = command.args) => {
    const { lib, specLib, implLib, ...given } = givenFlags(command, CHECK_OPTIONS);
    const rest = [...args];
    const { spec, impl } = bothSides((side) => oneOrSeveral(given[side] ?? rest.shift()));
    if (rest.length > 0)
      throw usageError(`'${rest[0]}' is one design too many; give several files after --spec or --impl`);
    if (spec === undefined && impl === undefined) throw usageError("missing required argument 'spec'");
    const libs = (specLib ?? implLib) ? { specLib: libraries.spec, implLib: libraries.impl } : { lib };
    return { ...given, ...libs, spec, impl };
  };
}

function oneOrSeveral(files: CheckOptions['spec']): CheckOptions['spec'] {
  return listOf(files).length === 1 ? listOf(files)[0] : files;
}
