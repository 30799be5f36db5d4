// The Verilog and SystemVerilog front end: tokens → syntax → scopes → bound code → drivers → one graph.
import type { Budget } from '../../base/budget.js';
import { InputError, orInputError, type Diagnostic } from '../../base/diagnostic.js';
import type { FileSystem } from '../../base/files/file-system.js';
import type { Design, Signal } from '../../graph/design.js';
import type { Graph } from '../../graph/graph.js';
import { Scope } from './bind/scope.js';
import { vector } from './code/types.js';
import { constantIn, expressionIn, type ExpressionOptions } from './elaborate/condition.js';
import { variableOf } from './elaborate/connect.js';
import { DesignContext } from './elaborate/context.js';
import { Hierarchy } from './elaborate/hierarchy.js';
import { shapeOf } from './elaborate/module-shape.js';
import { findTop } from './elaborate/top.js';
import { driveInput, flatten, type Flattened } from './netlist/design.js';
import { fail, guardStack, SourceError, type SourceDiagnostic } from './source-error.js';
import { Library } from './syntax/library.js';
import { Files } from './syntax/preprocess/files.js';
import { Tokens } from './syntax/tokens.js';

export type { ExpressionOptions };

export interface VerilogRequest {
  file: string;
  /** Files, folders and `.f` lists. */
  libs: string[];
  includes: string[];
  defines: Map<string, string>;
  /** Constant expressions. Those that the top lacks are ignored. */
  params: Map<string, string>;
  /** Without it, the one module of `file` that no other there instantiates. */
  top?: string;
  /** Modules whose bodies are left out. */
  blackBoxes?: readonly string[];
  fileSystem: FileSystem;
  /** Elaboration throws `LimitReached` when this is spent. */
  budget?: Budget;
}

export type VerilogDesign = Design & {
  /** An expression over the top's inputs and constants, and what else the options allow. */
  expression(text: string, options: ExpressionOptions): Signal;
  /** The value of a name that is a constant in the top. */
  constant(name: string): bigint | undefined;
};

/** A name that an expression may read. */
export interface Operand extends Signal {
  name: string;
  width: number;
  signed: boolean;
}

/** One reading of a design, in which some variables may be latches. */
interface Reading {
  context: DesignContext;
  elaborate(): VerilogDesign & Pick<Flattened, 'inClocks'>;
}

const MOST_WARNINGS_OF_A_KIND = 5;
const NO_FILES: FileSystem = { kind: () => 'file', read: () => new Uint8Array(), list: () => [] };

/** Reads and flattens a design. Throws `InputError`. */
export function readVerilog(request: VerilogRequest, kept: readonly string[] = []): VerilogDesign {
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
    const alike = warnings.get(problem.code) ?? new Map<number, Diagnostic>();
    warnings.set(problem.code, alike);
    if (alike.size < MOST_WARNINGS_OF_A_KIND && !alike.has(problem.at))
      alike.set(problem.at, tokens.diagnostic(problem));
  };
  const context = located(tokens, () => openContext(tokens, request, warn));
  context.netlist.mayKeep = new Set(kept);
  const elaborate: Reading['elaborate'] = () => ({
    ...located(tokens, () => elaborateTop(context, request)),
    warnings: [...warnings.values()].flatMap((alike) => [...alike.values()]),
    withLatches: (more) => readVerilog(request, [...kept, ...more]),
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
    const request = { file: '', libs: [], includes: [], defines: new Map<string, string>(), fileSystem: NO_FILES };
    const context = openContext(tokens, request, () => undefined, graph);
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
  request: Omit<VerilogRequest, 'params'>,
  warn: (problem: SourceDiagnostic) => void,
  graph?: Graph,
): DesignContext {
  const files = new Files(request.fileSystem, tokens, [...request.includes]);
  return new DesignContext(files, new Library(tokens, files, request, warn), warn, graph);
}

function elaborateTop(context: DesignContext, request: VerilogRequest): Omit<VerilogDesign, 'warnings'> & Flattened {
  const { library, tokens } = context;
  context.budget = request.budget;
  context.packages.fileScope(library.main);
  for (const name of request.blackBoxes ?? []) context.blackBoxes.add(name);
  const unit = findTop(library, request.top);
  const { ports, parameters } = shapeOf(library.definition(unit), library);
  const given = [...request.params].filter(([name]) => parameters.includes(name));
  const overrides = new Map(given.map(([name, text]) => [name, { value: library.expression(`-P ${name}`, text) }]));

  const hierarchy = new Hierarchy(context);
  const scope = guardStack(unit.nameAt, () => {
    const top = hierarchy.instantiate(unit, { path: '', depth: 0, overrides });
    hierarchy.bindAll();
    context.packages.bindAll();
    return top;
  });
  const variables = (direction: string) =>
    ports.filter((port) => port.direction === direction).map((port) => variableOf(scope, port.name));
  const real = [...variables('input'), ...variables('output')].find((variable) => variable.type.kind === 'real');
  if (real !== undefined)
    fail('real-arithmetic', `the port '${real.name}' is a real number, which is not supported`, real.at);
  const inputs = variables('input').map((variable) => driveInput(context.netlist, variable));
  return {
    top: unit.name,
    location: tokens.locate(unit.nameAt),
    graph: context.graph,
    inputs,
    barePorts: false,
    parameters,
    sources: context.files.texts,
    ...flatten(context.netlist, variables('output')),
    expression: (text, options) =>
      located(tokens, () => expressionIn(scope, text, new Set(variables('input')), options)),
    constant: (name) => constantIn(scope, name),
  };
}

function located<T>(tokens: Tokens, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SourceError ? new InputError(tokens.diagnostic(error.problem)) : error;
  }
}
