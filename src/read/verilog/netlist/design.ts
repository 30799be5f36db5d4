// Reads the outputs of the top, and all that they need, into a `Design`.
import { support } from '../../../graph/cone.js';
import type { BlackBox, Design, Hazard, InputPort, Latch, NamedSignal, Port } from '../../../graph/design.js';
import { innermostElement } from '../code/types.js';
import { nameOf, Rank, type Driver, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { guardStack, SourceError } from '../source-error.js';
import { separateFaults } from './hazards.js';
import { checkJoinedOutputs } from './joined-ports.js';
import { LoopResolver } from './loops.js';
import type { Netlist } from './netlist.js';
import { reachState, type Reached } from './storage/reach.js';
import type { Resolve } from './storage/register.js';

export interface Flattened extends Pick<Design, 'outputs' | 'registers' | 'parts' | 'hazards' | 'signals' | 'origin'> {
  /** The variables whose kept values reach a clock as a fault, and those that are latches of clock gates. */
  inClocks: { kept: string[]; gateLatches: ReadonlySet<string> };
}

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

/** Gives values without placeholders. */
export function resolverOf(netlist: Netlist): Resolve {
  const resolver = new LoopResolver(netlist);
  return (value, width) => {
    const signal = netlist.context.logic.signal(value, width);
    return { value: resolver.resolve(signal.value), unknown: resolver.resolve(signal.unknown) };
  };
}

export function flatten(netlist: Netlist, ports: readonly Variable[]): Flattened {
  const { context } = netlist;
  const { graph, logic, tokens } = context;
  checkJoinedOutputs(netlist);
  const resolve = resolverOf(netlist);
  const outputs = ports.map((port) =>
    guardStack(port.at, () => {
      const { width } = port.type;
      return { ...portOf(context, port), ...resolve(netlist.read(port, { low: 0, width }, port.at), width) };
    }),
  );

  const all = outputs.map(({ name }) => name);
  const reached = reachState(netlist, outputs, resolve);
  const { registers, latches, blackBoxes, controls, obligations, gateLatches } = reached;
  const stored = [
    ...registers.flatMap(({ next, initial, asyncReset }) => [next, initial, asyncReset?.value]),
    ...latches.flatMap(({ next, initial }) => [next, initial]),
    ...blackBoxes.flatMap(({ inputs }) => inputs),
  ].filter((signal) => signal !== undefined);
  const clocks = netlist.keeping.size === 0 ? [] : registers.map(({ clock }) => clock.signal);
  const kept = support(graph, clocks).flatMap((marker) => logic.faults.get(marker)?.kept ?? []);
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
    ...(latches.length + blackBoxes.length > 0 && { parts: { latches, blackBoxes } }),
    hazards: [...hazards, ...hazardsOfParts(context, reached, all)],
    inClocks: { kept, gateLatches },
    signals: () => namedSignals(netlist, resolve),
    origin(node) {
      const at = context.originOf(node);
      return at === undefined ? undefined : tokens.locate(at);
    },
  };
}

function hazardsOfParts({ graph }: Context, { latches, blackBoxes }: Reached, outputs: string[]): Hazard[] {
  const hazardOf = (part: Latch | BlackBox, code: string, what: string): Hazard => {
    const message = `'${part.name}' is ${what}, which only a check of two designs that both have it can follow`;
    return { condition: graph.ones(1), outputs, diagnostic: { code, message, ...part.location }, part };
  };
  return [
    ...latches.map((latch) => hazardOf(latch, 'latch', 'a latch')),
    ...blackBoxes.map((box) => hazardOf(box, 'black-box', `an instance of the black box '${box.module}'`)),
  ];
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
