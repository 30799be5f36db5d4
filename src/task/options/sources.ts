// Options that say what is read.
import { listOf, type OneOrMany } from '../../base/collections.js';
import { usageError } from '../../base/diagnostic.js';
import type { Source } from '../../base/files/file-system.js';
import { bothSides } from '../../base/result/spec-impl.js';
import { isAiger } from '../../read/formats.js';
import type { DesignRequest } from '../input/read-design.js';
import type { PairRequest } from '../input/read-pair.js';
import { CLAIM_OPTIONS } from './claim.js';
import { macros, many, one, parameters } from './kinds.js';
import { resolveOptions, type Given, type Table } from './option.js';

const FILES = many<Source>({ minItems: 1 });

export const READ_OPTIONS = {
  lib: {
    kind: many<Source>(),
    flag: '--lib <path>',
    help: 'more sources: a file, a folder, a file list or Liberty cells',
  },
  params: { kind: parameters, flag: '-P, --param <name=value>', help: 'set a parameter of the top' },
  defines: { kind: macros, flag: '-D, --define <name[=value]>', help: 'define a macro' },
  includes: { kind: many(), flag: '-I, --include <folder>', help: 'look for includes here' },
} satisfies Table;

export const PAIR_OPTIONS = {
  spec: {
    kind: FILES,
    flag: '--spec <files...>',
    help: 'the reference design; alone, a file with the modules spec and impl',
  },
  impl: { kind: FILES, flag: '--impl <files...>', help: 'the design to compare with it' },
  against: { kind: one(), flag: '--against <revision>', help: 'take spec from this git revision of the one file' },
  top: { kind: one(), flag: '--top <module>', help: 'the top of both sides' },
  specTop: { kind: one(), flag: '--spec-top <module>', help: 'the top of spec' },
  implTop: { kind: one(), flag: '--impl-top <module>', help: 'the top of impl' },
  specLib: { kind: many<Source>(), flag: '--spec-lib <path>', help: 'more sources for spec alone' },
  implLib: { kind: many<Source>(), flag: '--impl-lib <path>', help: 'more sources for impl alone' },
  specParam: { kind: parameters, flag: '--spec-param <name=value>', help: 'a parameter of spec alone' },
  implParam: { kind: parameters, flag: '--impl-param <name=value>', help: 'a parameter of impl alone' },
  specDefine: { kind: macros, flag: '--spec-define <name[=value]>', help: 'a macro for spec alone' },
  implDefine: { kind: macros, flag: '--impl-define <name[=value]>', help: 'a macro for impl alone' },
  blackBox: { kind: many(), flag: '--black-box <module>', help: 'leave out the body of a module that both sides use' },
} satisfies Table;

type ReadOptions = Given<typeof READ_OPTIONS>;
type PairOptions = Given<typeof PAIR_OPTIONS>;

/** One design on its own. `name` is for a source text that has none. */
export function designRequest(
  sources: OneOrMany<Source>,
  name: string,
  top: string | undefined,
  options: ReadOptions,
): DesignRequest {
  const { lib, includes, params, defines } = resolveOptions(READ_OPTIONS, options);
  const [source, ...moreSources] = listOf(sources);
  return { source, moreSources, name, top, libs: lib, includes, params, defines: definedMacros(defines) };
}

export function pairRequest(options: ReadOptions & PairOptions & Given<typeof CLAIM_OPTIONS>): PairRequest {
  const pair = resolveOptions(PAIR_OPTIONS, options);
  const { against } = pair;
  const given = pair.spec.length > 0 ? pair.spec : pair.impl;
  const [first] = given;
  if (first === undefined) throw usageError('a check needs a design: give spec, impl or both');
  const isOneFile = pair.spec.length === 0 || pair.impl.length === 0;
  if (against !== undefined && !isOneFile)
    throw usageError('--against takes one design: spec is that design at the revision');
  const holdsBoth = isOneFile && against === undefined;
  if (holdsBoth && isAiger(typeof first === 'string' ? first : (first.name ?? ''))) {
    throw usageError('an AIGER file holds one design; name a second file, or a revision with --against');
  }
  const ofOneSide = Object.entries(pair).filter(([key]) => /^(?:spec|impl)[A-Z]/.test(key));
  if (holdsBoth && pair.top !== undefined && ofOneSide.every(([, value]) => isEmpty(value))) {
    throw usageError(
      `--top would compare '${pair.top}' with itself; name a second design, or --spec-top and --impl-top`,
    );
  }

  const shared = designRequest(given, 'design.sv', undefined, options);
  const designs = bothSides((side) => ({
    source: pair[side][0] ?? first,
    moreSources: isOneFile ? shared.moreSources : pair[side].slice(1),
    name: isOneFile ? shared.name : `${side}.sv`,
    top: pair[`${side}Top`] ?? pair.top ?? (holdsBoth ? side : undefined),
    libs: [...pair[`${side}Lib`], ...shared.libs],
    includes: shared.includes,
    blackBoxes: pair.blackBox,
    params: new Map([...shared.params, ...pair[`${side}Param`]]),
    defines: definedMacros(new Map([...shared.defines, ...pair[`${side}Define`]])),
  }));
  const parametersOf = { either: [...shared.params.keys()], ...bothSides((side) => [...pair[`${side}Param`].keys()]) };
  const { map, byPosition, output } = resolveOptions(CLAIM_OPTIONS, options);
  const isOperation = Object.entries(options).some(([key, value]) => key === 'start' && value !== undefined);
  return { designs, against, parametersOf, pairing: { map, byPosition, output, isOperation } };
}

function isEmpty(value: unknown): boolean {
  return value instanceof Map ? value.size === 0 : listOf(value).length === 0;
}

function definedMacros(defines: ReadonlyMap<string, string | false>): Map<string, string> {
  return new Map([...defines].filter((entry): entry is [string, string] => entry[1] !== false));
}
