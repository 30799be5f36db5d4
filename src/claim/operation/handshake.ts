// The expressions of a protocol, compiled.
import { InputError, usageError } from '../../base/diagnostic.js';
import { didYouMean } from '../../base/suggest.js';
import type { Design, OutputPort, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { compileExpression } from '../../read/verilog/index.js';
import { nodesOf, type Miter } from '../miter/miter.js';
import type { HandshakeCondition } from '../miter/witness.js';
import { isVerilog, NAMES } from '../ports/assumptions.js';
import { givenReset } from '../state/start/reset.js';
import { known, variablesOf } from '../system/formula.js';
import type { Solver } from '../system/solver.js';
import type { Protocol } from './protocol.js';
import { exists } from './quantify.js';

export interface Condition extends HandshakeCondition {
  /** Over the miter's inputs: some value of the outputs that it names makes it true. */
  possible: Node;
}

export interface Handshake {
  protocol: Protocol;
  start: Condition;
  done: Condition;
  /** Over the miter's inputs; constant 0 without `--reset`. */
  reset: Node;
  /** A cycle outside a reset that keeps to the assumptions. */
  allowed: Node;
  /** Inputs of the miter: those that spec reads, and those that the caller keeps. */
  operands: Node[];
  held: Node[];
  /** The start stays true while an operation is pending, and that is no new start. */
  isHeldRequest: boolean;
}

export function handshakeOf(miter: Miter, protocol: Protocol, solver: Solver): Handshake {
  const { graph } = miter;
  const start = conditionOf(miter, protocol.start, '--start', solver);
  const done = conditionOf(miter, protocol.done, '--done', solver);
  const reset = protocol.reset === undefined ? graph.zero(1) : givenReset(miter, protocol.reset, solver).asserted;

  const inputsUnder = (roots: readonly Node[]): Node[] => {
    const read = new Set(variablesOf(graph, roots));
    return miter.inputs().filter((input) => read.has(input));
  };
  const results = nodesOf(miter.ports.outputs.flatMap(({ spec }) => spec));
  const operands = inputsUnder(results.map(miter.copy('spec', results)));
  const request = inputsUnder([start.written]);
  const all = [...operands, ...request];
  const held = [...new Set(protocol.hold.flatMap((name) => (name === 'all' ? all : inputNamed(miter, name))))];
  // A caller that keeps all that the start reads has no way to wait.
  const needed = start.outputs.size > 0 ? all : request;
  const isCovered = request.length > 0 && needed.every((input) => held.includes(input));
  const isHeldRequest = protocol.hold.includes('all') || (isCovered && !protocol.overlap);
  const allowed = graph.and(miter.assumed(), graph.not(reset));
  return { protocol, start, done, reset, allowed, operands, held, isHeldRequest };
}

function conditionOf(miter: Miter, given: string, flag: string, solver: Solver): Condition {
  const { graph, designs } = miter;
  const { impl } = designs;
  const text = withConstantsOfSpec(miter, given);
  const signal = compile(impl, text, flag, (port) => port);

  const variables = new Map(impl.outputs.map((port) => [port, impl.graph.input(port.name, port.width)]));
  const { value, unknown } = compile(impl, text, flag, (port) => known(impl.graph, variables.get(port)!));
  const holds = impl.graph.and(value, impl.graph.not(unknown));
  const read = new Set(variablesOf(impl.graph, [holds]));
  const named = impl.outputs.filter((port) => read.has(variables.get(port)!));
  const outputs = new Map(named.map((port) => [port, graph.input(port.name, port.width)]));
  const others = new Map([...outputs].map(([port, variable]) => [variables.get(port)!, variable]));
  const written = miter.copy('impl', [holds], miter.inputs(), new Map(), others)(holds);
  const possible = exists(solver, [...outputs.values()], written);
  if (possible === undefined)
    throw usageError(`${flag} '${given}' ties wide outputs to inputs; give that comparison an output in a wrapper`);
  return { signal, outputs, written, possible };
}

function compile(design: Design, text: string, flag: string, signalOf: (port: OutputPort) => Signal): Signal {
  const { graph, inputs, outputs } = design;
  if (isVerilog(design))
    return design.expression(text, { flag, outputs: new Map(outputs.map((port) => [port.name, signalOf(port)])) });
  const operands = [
    ...inputs.map((port) => ({ ...port, ...known(graph, port.node) })),
    ...outputs.map((port) => ({ ...port, ...signalOf(port) })),
  ];
  return compileExpression(text, operands, graph, { flag });
}

/** A netlist has lost its parameters, so a name that only spec has as a constant is spec's. */
function withConstantsOfSpec({ designs: { spec, impl } }: Miter, text: string): string {
  if (!isVerilog(spec)) return text;
  return text.replace(NAMES, (name) => {
    const isPort = [...impl.inputs, ...impl.outputs].some((port) => port.name === name);
    const value = isPort || (isVerilog(impl) && impl.constant(name) !== undefined) ? undefined : spec.constant(name);
    return value === undefined || value < 0n ? name : String(value);
  });
}

/** By its name on either side. */
function inputNamed(miter: Miter, name: string): Node {
  const { inputs } = miter.ports;
  const inImpl = inputs.findIndex(({ impl }) => impl.length === 1 && impl[0].name === name);
  const index = inImpl >= 0 ? inImpl : inputs.findIndex((port) => port.name === name);
  if (index >= 0) return miter.inputs()[index];
  const names = ['all', ...inputs.map((port) => port.name)];
  throw new InputError({
    code: 'unknown-port',
    message: `--hold: there is no input '${name}'${didYouMean(name, names)}`,
  });
}
