// Options that several commands share.
import { InvalidArgumentError, type Command } from 'commander';
import type { CheckOptions, ReadOptions } from '../task/options/options.js';
import { DEFAULT_TIMEOUT } from '../api/isolation/supervise.js';

/** What commander makes of `addReadOptions`, where its names are not the library's. */
export interface ReadFlags {
  param?: string[];
  define?: string[];
  include?: string[];
  json?: boolean;
}

export type PairFlags = Omit<CheckOptions, keyof ReadOptions> & Pick<ReadOptions, 'lib'> & ReadFlags;

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function positiveNumber(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) === 0) throw new InvalidArgumentError('It takes a positive number.');
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It takes a whole number.');
  return Number(text);
}

export function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--lib <path>', 'more sources: a file, a folder or a .f list', repeatable)
    .option('-P, --param <name=value>', 'set a parameter of the top', repeatable)
    .option('-D, --define <name[=value]>', 'define a macro', repeatable)
    .option('-I, --include <folder>', 'look for includes here', repeatable);
}

/** The options that say what is compared with what. */
export function addPairOptions(command: Command): Command {
  addReadOptions(command).option('--against <revision>', 'take spec from this git revision of the one file').optionsGroup('One side only:');
  for (const side of ['spec', 'impl']) {
    command
      .option(`--${side}-top <module>`, `the top of ${side}`)
      .option(`--${side}-lib <path>`, `as --lib, for ${side}`, repeatable)
      .option(`--${side}-param <name=value>`, `as -P, for ${side}`, repeatable)
      .option(`--${side}-define <name[=value]>`, `as -D, for ${side}`, repeatable);
  }
  return command
    .optionsGroup('What to compare:')
    .option('--map <spec=impl>', 'pair ports or registers that differ in name', repeatable)
    .option('--by-position', 'pair ports in their order, as for AIGER without symbols')
    .option('--output <name>', 'compare only this output', repeatable)
    .option('--assume <expression>', 'count only inputs that satisfy this Verilog expression', repeatable)
    .option('--latency <cycles>', 'impl is clocked and answers this many cycles later', wholeNumber);
}

export function addLimitOptions(command: Command): Command {
  return command
    .optionsGroup('Limits and output:')
    .option('--timeout <seconds>', 'wall time for all of it', positiveNumber, DEFAULT_TIMEOUT)
    .option('--memory <megabytes>', "memory for all of it (default: half of the machine's)", positiveNumber)
    .option('--json', 'print the result as JSON');
}

/** The flags under the library's names, and apart from them `--json`. */
export function libraryOptions<Flags extends ReadFlags>(
  flags: Flags,
): { options: Omit<Flags, keyof ReadFlags> & ReadOptions; json?: boolean } {
  const { param, define, include, json, ...rest } = flags;
  return { options: { ...rest, params: param, defines: define, includes: include }, json };
}
