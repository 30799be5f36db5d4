// The Verilog and SystemVerilog front end: tokens → syntax → scopes → bound code → drivers → one graph.
import type { Budget } from '../../base/budget.js';
import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import type { FileSystem } from '../../base/files/file-system.js';
import type { Design } from '../../graph/design.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Scope } from './bind/scope.js';
import { vector } from './code/types.js';
import { conditionIn, constantIn } from './elaborate/condition.js';
import { variableOf } from './elaborate/connect.js';
import { DesignContext } from './elaborate/context.js';
import { Hierarchy } from './elaborate/hierarchy.js';
import { shapeOf } from './elaborate/module-shape.js';
import { findTop } from './elaborate/top.js';
import { driveInput, flatten } from './netlist/design.js';
import { fail, guardStack, SourceError, type SourceDiagnostic } from './source-error.js';
import { Library } from './syntax/library.js';
import { Files } from './syntax/preprocess/files.js';
import { Tokens } from './syntax/tokens.js';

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
  fileSystem: FileSystem;
  /** Elaboration throws `LimitReached` when this is spent. */
  budget?: Budget;
}

export type VerilogDesign = Design & {
  /** An expression over the top's inputs and parameters, as one bit. An `x` counts as false. */
  condition(text: string): Node;
  /** The value of a name that is a constant in the top. */
  constant(name: string): bigint | undefined;
};

export interface ConditionInput {
  name: string;
  width: number;
  signed: boolean;
  node: Node;
}

const MOST_WARNINGS_OF_A_KIND = 5;
const NO_FILES: FileSystem = { kind: () => 'file', read: () => new Uint8Array(), list: () => [] };

/** Reads and flattens a design. Throws `InputError`. */
export function readVerilog(request: VerilogRequest): VerilogDesign {
  const tokens = new Tokens();
  const warnings = new Map<string, Map<number, Diagnostic>>();
  const warn = (problem: SourceDiagnostic): void => {
    const alike = warnings.get(problem.code) ?? new Map<number, Diagnostic>();
    warnings.set(problem.code, alike);
    if (alike.size < MOST_WARNINGS_OF_A_KIND && !alike.has(problem.at))
      alike.set(problem.at, tokens.diagnostic(problem));
  };
  return located(tokens, () => {
    const design = elaborateTop(openContext(tokens, request, warn), request);
    return { ...design, warnings: [...warnings.values()].flatMap((alike) => [...alike.values()]) };
  });
}

/** An expression over the given inputs, as one bit of their graph. An `x` counts as false. */
export function compileCondition(text: string, inputs: readonly ConditionInput[], graph: Graph): Node {
  const tokens = new Tokens();
  return located(tokens, () => {
    const request = { file: '', libs: [], includes: [], defines: new Map<string, string>(), fileSystem: NO_FILES };
    const context = openContext(tokens, request, () => undefined, graph);
    const scope = new Scope(context, '');
    for (const { name, width, signed, node } of inputs) {
      if (!scope.declares(name))
        scope.declare({ kind: 'name', at: 0, name }, { kind: 'constant', type: vector(width, signed), value: node });
    }
    return conditionIn(scope, text, new Set());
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

function elaborateTop(context: DesignContext, request: VerilogRequest): Omit<VerilogDesign, 'warnings'> {
  const { library, tokens } = context;
  context.budget = request.budget;
  const outside = context.packages.fileScope(library.main);
  const unit = findTop(library, request.top);
  const { ports, parameters } = shapeOf(library.definition(unit), library);
  const given = [...request.params].filter(([name]) => parameters.includes(name));
  const overrides = new Map(
    given.map(([name, text]) => [name, { value: library.expression(`-P ${name}`, text), scope: outside }]),
  );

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
    condition: (text) => located(tokens, () => conditionIn(scope, text, new Set(variables('input')))),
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
