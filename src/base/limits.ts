import { InputError, type Diagnostic } from './diagnostic.js';

/** The limits on input, each with what it counts. docs/limits.md lists them for users. */
export const LIMITS = {
  fileSize: { most: 128 * 2 ** 20, of: 'bytes in a file, packed or unpacked' },
  includeDepth: { most: 64, of: 'nested includes or file lists' },
  macroDepth: { most: 256, of: 'nested macro expansions' },
  macroText: { most: 2 ** 24, of: 'characters made by macros and repeated includes' },
  statementTokens: { most: 50_000, of: 'tokens in one statement, apart from its lists and blocks' },
  nesting: { most: 1000, of: 'nested brackets, blocks or branches' },
  width: { most: 2 ** 20, of: 'bits in a vector' },
  arrayBits: { most: 2 ** 24, of: 'bits in an array' },
  instanceDepth: { most: 256, of: 'nested instances' },
  callDepth: { most: 1000, of: 'nested function calls' },
  objects: { most: 2_000_000, of: 'instances, names and connections made by repetition' },
  steps: { most: 100_000_000, of: 'steps of elaboration' },
  nodes: { most: 2_000_000, of: 'operations made by repetition' },
  loopIterations: { most: 2 ** 21, of: 'iterations of a loop' },
  openForPasses: { most: 4096, of: 'passes of a for or repeat loop whose end depends on the inputs' },
  openWhilePasses: { most: 300, of: 'passes of a while loop whose end depends on the inputs' },
  aigerVariables: { most: 30_000_000, of: 'variables in an AIGER header' },
  aigerPorts: { most: 500_000, of: 'inputs, latches and outputs in an AIGER header' },
  cellPins: { most: 100_000, of: 'pins in a Liberty cell' },
  functionLength: { most: 20_000, of: 'characters in a Liberty function' },
  functionNesting: { most: 64, of: 'nested brackets in a Liberty function' },
  tableInputs: { most: 8, of: 'inputs of a Liberty statetable' },
  claimLength: { most: 100_000, of: 'characters in a claim' },
  claimNesting: { most: 64, of: 'nested brackets or powers in a claim' },
  smtCommand: { most: 2 ** 26, of: 'characters in a command of SMT-LIB' },
  smtExpansion: { most: 2_000_000, of: 'terms made in one command by calls of functions and by distinct' },
  smtLevels: { most: 1_000_000, of: 'levels of push' },
  braces: { most: 4096, of: 'patterns made by the braces of a glob' },
  checks: { most: 100_000, of: 'checks in a project, with their sweeps' },
} as const;

export type Limit = keyof typeof LIMITS;

export function limitMessage(limit: Limit): string {
  const { most, of } = LIMITS[limit];
  return `more than ${most.toLocaleString('en-US')} ${of} (the limit '${limit}')`;
}

/** The error for input that is past a limit. */
export function limitError(limit: Limit, place: Omit<Diagnostic, 'code' | 'message'> = {}): InputError {
  return new InputError({ code: 'limit-exceeded', message: limitMessage(limit), ...place });
}
