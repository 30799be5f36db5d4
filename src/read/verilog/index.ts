// The Verilog and SystemVerilog front end: tokens → syntax → scopes → bound code → drivers → one graph.
import type { Budget } from '../../base/budget.js';
import { InputError, orInputError, type Diagnostic } from '../../base/diagnostic.js';
import type { FileSystem } from '../../base/files/file-system.js';
import type { Design, Signal } from '../../graph/design.js';
import type { Graph } from '../../graph/graph.js';
import { isEncrypted, whyForeign } from '../foreign.js';
import { isLiberty } from '../formats.js';
import { Scope } from './bind/scope.js';
import { vector } from './code/types.js';
import { qualified } from './code/variable.js';
import { constantIn, expressionIn, type ExpressionOptions } from './elaborate/condition.js';
import { DesignContext } from './elaborate/context.js';
import { buildTop } from './elaborate/top/build.js';
import { findTop } from './elaborate/top/find.js';
import { driveInput, flatten, type Flattened } from './netlist/design.js';
import type { CellOutput } from './netlist/flop.js';
import { SourceError, type SourceDiagnostic } from './source-error.js';
import { Library, type LibraryRequest } from './syntax/library.js';
import { Files } from './syntax/preprocess/files.js';
import type { Unit } from './syntax/units.js';
import { Tokens } from './syntax/tokens.js';

export { AmbiguousTop } from './elaborate/top/find.js';
export type { CellOutput, ExpressionOptions };

export interface VerilogRequest extends LibraryRequest {
  includes: string[];
  /** Constant expressions. Those that the top lacks are ignored. */
  params: Map<string, string>;
  /** Without it, the one module of `files` that no other there instantiates. */
  top?: string;
  fileSystem: FileSystem;
  /** Elaboration throws `LimitReached` when this is spent. */
  budget?: Budget;
  hasProbes?: boolean;
}

export type VerilogDesign = Design & {
  /** An expression over the top's inputs and constants, and what else the options allow. */
  expression(text: string, options: ExpressionOptions): Signal;
  /** The value of a name that is a constant in the top. */
  constant(name: string): bigint | undefined;
  /** How many one-bit outputs of gates and instances its own files have. */
  cellCount: number;
  withProbes(budget: Budget): ProbedDesign;
};

/** A design read anew, so that the output of each cell can be inverted. */
export interface ProbedDesign {
  design: Design;
  cellOutputs: CellOutput[];
}

/** A name that an expression may read. */
export interface Operand extends Signal {
  name: string;
  width: number;
  signed: boolean;
}

/** One reading of a design, in which some variables may be latches. */
interface Reading {
  context: DesignContext;
  elaborate(): VerilogDesign & Pick<Flattened, 'inClocks'> & Pick<ProbedDesign, 'cellOutputs'>;
}

const MOST_WARNINGS_OF_A_KIND = 5;
const NO_FILES: FileSystem = { kind: () => 'file', read: () => new Uint8Array(), list: () => [] };

/** Reads and flattens a design. Throws `InputError`. */
export function readVerilog(request: VerilogRequest, kept: readonly string[] = []): ReturnType<Reading['elaborate']> {
  const reading = readingOf(request, kept);
  const first = orInputError(reading.elaborate);
  if (first instanceof InputError) {
    // A loop may pass through latches, which then cut it.
    const more = [...reading.context.netlist.keeping].filter((name) => !kept.includes(name));
    if (first.diagnostic.code !== 'combinational-loop' || more.length === 0) throw first;
    return readVerilog(request, [...kept, ...more]);
  }
  // What a clock depends on is known only after a reading. Of those latches, only the ones of clock gates stay.
  const inClocks = first.inClocks.kept;
  if (inClocks.length === 0) return first;
  const gated = readingOf(request, [...kept, ...inClocks]).elaborate();
  const { gateLatches } = gated.inClocks;
  if (inClocks.every((name) => gateLatches.has(name))) return gated;
  return gateLatches.size === 0 ? first : readingOf(request, [...kept, ...gateLatches]).elaborate();
}

function readingOf(request: VerilogRequest, kept: readonly string[]): Reading {
  const tokens = new Tokens();
  const warnings = new Map<string, Map<number, Diagnostic>>();
  const warn = (problem: SourceDiagnostic): void => {
    // This one is about what a simulator would do.
    if (problem.code === 'asynchronous-load' && isLiberty(tokens.locate(problem.at).file)) return;
    const alike = warnings.get(problem.code) ?? new Map<number, Diagnostic>();
    warnings.set(problem.code, alike);
    if (alike.size < MOST_WARNINGS_OF_A_KIND && !alike.has(problem.at))
      alike.set(problem.at, tokens.diagnostic(problem));
  };
  const files = new Files(request.fileSystem, tokens, [...request.includes]);
  const reading = <T>(work: () => T): T => namingFormats(files.texts, () => located(tokens, work));
  const context = reading(() => openContext(tokens, files, request, warn));
  context.netlist.mayKeep = new Set(kept);
  const cellOutputs: CellOutput[] = [];
  if (request.hasProbes) context.netlist.cellOutputs = cellOutputs;
  const elaborate: Reading['elaborate'] = () => ({
    ...reading(() => elaborateTop(context, request)),
    warnings: [
      ...context.files.dangling.map(danglingLink),
      ...[...warnings.values()].flatMap((alike) => [...alike.values()]),
    ],
    withLatches: (more) => readVerilog(request, [...kept, ...more]),
    cellCount: context.netlist.cellCount,
    cellOutputs,
    withProbes(budget) {
      const design = readVerilog({ ...request, hasProbes: true, budget }, kept);
      return { design, cellOutputs: design.cellOutputs };
    },
  });
  return { context, elaborate };
}

/** An expression over the given signals of a graph. */
export function compileExpression(
  text: string,
  operands: readonly Operand[],
  graph: Graph,
  options: ExpressionOptions,
): Signal {
  const tokens = new Tokens();
  return located(tokens, () => {
    const request = { files: [], libs: [], defines: new Map<string, string>() };
    const context = openContext(tokens, new Files(NO_FILES, tokens, []), request, () => undefined, graph);
    const scope = new Scope(context, '');
    for (const { name, width, signed, ...signal } of operands) {
      const value = context.logic.rails(signal.value, signal.unknown);
      if (!scope.declares(name))
        scope.declare({ kind: 'name', at: 0, name }, { kind: 'constant', type: vector(width, signed), value });
    }
    return expressionIn(scope, text, new Set(), options);
  });
}

function openContext(
  tokens: Tokens,
  files: Files,
  request: LibraryRequest,
  warn: (problem: SourceDiagnostic) => void,
  graph?: Graph,
): DesignContext {
  return new DesignContext(files, new Library(tokens, files, request, warn), warn, graph);
}

function elaborateTop(
  context: DesignContext,
  request: VerilogRequest,
): Omit<VerilogDesign, 'warnings' | 'cellCount' | 'withProbes'> & Flattened {
  const { library, tokens } = context;
  context.budget = request.budget;
  for (const file of library.own) context.packages.fileScope(file);
  for (const name of request.blackBoxes ?? []) context.blackBoxes.add(name);
  const unit = findTop(library, request.files, request.top);
  const { scope, parameters, ...variables } = buildTop(context, unit, request.params);
  const inputs = variables.inputs.map((variable) =>
    driveInput(context.netlist, variable, qualified(variable.path, variable.name)),
  );
  warnOfUnusedFiles(context, unit);
  const { name: clock, isAdded = false } = unit.translation?.guessedClock ?? {};
  return {
    top: unit.name,
    location: tokens.locate(unit.nameAt),
    graph: context.graph,
    inputs,
    barePorts: false,
    ...(clock !== undefined && { guessedClock: { port: inputs.find(({ name }) => name === clock)!, isAdded } }),
    parameters,
    sources: context.files.texts,
    ...flatten(context.netlist, variables.outputs),
    expression: (text, options) => located(tokens, () => expressionIn(scope, text, new Set(variables.inputs), options)),
    constant: (name) => constantIn(scope, name),
  };
}

/** A unit has a definition once something has used it. */
function warnOfUnusedFiles({ library, warn }: DesignContext, top: Unit): void {
  const own = library.own.flatMap(({ units }) => units).filter(({ keyword }) => keyword !== 'package');
  if (own.length === 0 || own.some(({ definition }) => definition !== undefined)) return;
  const message = `the top '${top.name}' comes from a library, and uses no module of the design's own files`;
  warn({ code: 'unused-file', message, at: own[0].nameAt });
}

/** Where reading fails in a file of another format, or for want of what such a file may hold, that is the cause. */
function namingFormats<T>(texts: ReadonlyMap<string, string>, work: () => T): T {
  const result = orInputError(work);
  if (!(result instanceof InputError)) return result;
  const { code, message, file = '' } = result.diagnostic;
  const own = texts.has(file) && !isEncrypted(texts.get(file)!) ? whyForeign(file, texts.get(file)!) : undefined;
  if (own !== undefined) throw new InputError({ code: 'wrong-format', message: own, file });
  const isMissing = ['unknown-module', 'unknown-package', 'unknown-top', 'no-top'].includes(code);
  const other = isMissing ? [...texts].map((entry) => whyForeign(...entry)).find(Boolean) : undefined;
  if (other === undefined) throw result;
  throw new InputError({ ...result.diagnostic, message: `${message.replace(/; name its file.*/, '')}; ${other}` });
}

function danglingLink(file: string): Diagnostic {
  return {
    code: 'dangling-link',
    message: `${file} is left out of its library folder: it is a link that leads nowhere`,
  };
}

function located<T>(tokens: Tokens, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SourceError ? new InputError(tokens.diagnostic(error.problem)) : error;
  }
}
