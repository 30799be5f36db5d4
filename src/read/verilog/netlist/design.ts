// Reads the outputs of the top, and all that they need, into a `Design`.
import type { Design, InputPort, NamedSignal, Port, Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { innermostElement } from '../code/types.js';
import { nameOf, Rank, type Driver, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { guardStack, SourceError } from '../source-error.js';
import type { Value } from '../values/logic.js';
import type { Flop } from './flop.js';
import { separateFaults } from './hazards.js';
import { checkJoinedOutputs } from './joined-ports.js';
import { LoopResolver } from './loops.js';
import type { Netlist } from './netlist.js';
import { registerOf, warnOfRaces, type Resolve } from './register.js';

export type Flattened = Pick<Design, 'outputs' | 'registers' | 'hazards' | 'signals' | 'origin'>;

/** An array with more elements than this is not listed among the named signals. */
const MOST_NAMED_ELEMENTS = 4096;

function portOf(context: Context, { name, type, at }: Variable): Port {
  return { name, width: type.width, signed: type.signed, location: context.tokens.locate(at) };
}

export function driveInput(netlist: Netlist, variable: Variable): InputPort {
  const { context } = netlist;
  const { width } = variable.type;
  const node = context.graph.input(variable.name, width);
  const driver: Driver = { at: variable.at, rank: Rank.Logic, status: 'done', needs: [], ports: [], run() {} };
  const claim = netlist.claim(variable, { low: 0, width }, driver);
  claim.pieces = { low: 0, width, value: node };
  return { ...portOf(context, variable), node };
}

export function flatten(netlist: Netlist, ports: readonly Variable[]): Flattened {
  const { context } = netlist;
  const { graph, logic, tokens } = context;
  checkJoinedOutputs(netlist);
  const resolver = new LoopResolver(netlist);
  const resolve: Resolve = (value, width) => {
    const signal = logic.signal(value, width);
    return { value: resolver.resolve(signal.value), unknown: resolver.resolve(signal.unknown) };
  };
  const outputs = ports.map((port) =>
    guardStack(port.at, () => {
      const { width } = port.type;
      return { ...portOf(context, port), ...resolve(netlist.read(port, { low: 0, width }, port.at), width) };
    }),
  );

  const all = outputs.map(({ name }) => name);
  const { registers, controls, obligations } = reachState(netlist, outputs, resolve);
  const stored = registers.flatMap(({ next, initial, asyncReset }) =>
    [next, initial, asyncReset?.value].filter((signal) => signal !== undefined),
  );
  const observed = [
    ...outputs.map(({ unknown, name }) => ({ unknown, outputs: [name] })),
    ...[...stored, ...controls].map(({ unknown }) => ({ unknown, outputs: all })),
  ];
  const { hazards, clear } = separateFaults(
    context,
    observed,
    obligations.map(({ condition }) => condition),
  );
  for (const signal of new Set([...outputs, ...stored])) signal.unknown = clear(signal.unknown);
  for (const { condition, problem } of obligations) {
    if (!graph.isZero(clear(condition)))
      hazards.push({ condition: clear(condition), outputs: all, diagnostic: tokens.diagnostic(problem) });
  }
  return {
    outputs,
    registers,
    hazards,
    signals: () => namedSignals(netlist, resolve),
    origin(node) {
      const at = context.originOf(node);
      return at === undefined ? undefined : tokens.locate(at);
    },
  };
}

/** Follows the outputs back through registers. `controls` are their clocks and resets. */
function reachState(netlist: Netlist, outputs: readonly Signal[], resolve: Resolve) {
  const { context, flops } = netlist;
  const { graph } = context;
  const found = new Map<Flop, Register>();
  const controls: Signal[] = [];
  const obligations: Context['obligations'] = [];
  const seen = new Set<Node>();
  const waiting = outputs.flatMap(({ value, unknown }) => [value, unknown]);
  const follow: Resolve = (value, width) => {
    const signal = resolve(value, width);
    waiting.push(signal.value, signal.unknown);
    return signal;
  };
  const control = (value: Value): Signal => controls[controls.push(follow(value, 1)) - 1];

  while (obligations.length < context.obligations.length || (flops.size > 0 && waiting.length > 0)) {
    const obligation = context.obligations[obligations.length];
    if (obligation !== undefined) obligations.push({ ...obligation, condition: follow(obligation.condition, 1).value });
    const node = waiting.pop()!;
    if (seen.has(node)) continue;
    seen.add(node);
    for (const operand of graph.operands(node)) waiting.push(operand);
    const flop = flops.get(node);
    if (flop !== undefined && !found.has(flop))
      found.set(
        flop,
        guardStack(flop.at, () => registerOf(netlist, flop, follow, control)),
      );
  }
  warnOfRaces(context, [...found.keys()]);
  const registers = [...found]
    .sort(([a], [b]) => a.at - b.at || a.state.value - b.state.value)
    .map(([, register]) => register);
  return { registers, controls, obligations };
}

/** Only what has been built for the outputs is listed. */
function namedSignals(netlist: Netlist, resolve: Resolve): NamedSignal[] {
  const { tokens } = netlist.context;
  const signals: NamedSignal[] = [];
  for (const variable of netlist.driven) {
    const { width, signed } = innermostElement(variable.type);
    if (
      variable.type.width / width > MOST_NAMED_ELEMENTS ||
      variable.claims!.every(({ driver }) => driver.status !== 'done')
    )
      continue;
    for (let low = 0; low < variable.type.width; low += width) {
      const claims = netlist.claimsOn(variable, { low, width });
      if (claims.length === 0 || claims.some(({ driver }) => driver.status !== 'done')) continue;
      try {
        const node = resolve(netlist.read(variable, { low, width }, variable.at), width).value;
        signals.push({
          name: nameOf({ variable, low, width }),
          node,
          signed,
          location: tokens.locate(claims[0].driver.at),
          declaration: tokens.locate(variable.at),
        });
      } catch (error) {
        // Bits that reach no output may hold a loop.
        if (!(error instanceof SourceError)) throw error;
      }
    }
  }
  return signals;
}
