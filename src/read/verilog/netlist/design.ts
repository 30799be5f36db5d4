// Reads the outputs of the top, and all that they need, into a `Design`.
import { support } from '../../../graph/cone.js';
import type { BlackBox, Design, Hazard, InputPort, Latch, NamedSignal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import type { IndexedPort, TristatePort } from '../../../graph/port-details.js';
import { canFloat, innermostElement, selectsOf } from '../code/types.js';
import { nameOf, qualified, Rank, type Driver, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { guardStack, SourceError } from '../source-error.js';
import { separateFaults } from './hazards.js';
import { checkJoinedOutputs } from './joined-ports.js';
import { LoopResolver } from './loops.js';
import type { Netlist } from './netlist.js';
import { reachState, type Reached } from './storage/reach.js';
import type { Resolve } from './storage/register.js';
import { floatHazard } from './tristate.js';

export interface Flattened extends Pick<Design, 'outputs' | 'registers' | 'parts' | 'hazards' | 'signals' | 'origin'> {
  /** The variables whose kept values reach a clock as a fault, and those that are latches of clock gates. */
  inClocks: { kept: string[]; gateLatches: ReadonlySet<string> };
}

/** An array with more elements than this is not listed among the named signals. */
const MOST_NAMED_ELEMENTS = 4096;

/** `name` differs from the variable's for a member of an interface. */
function portOf(context: Context, { type, at }: Variable, name: string): IndexedPort {
  const { width, signed } = type;
  const selectOf = (low: number): string =>
    width === 1 && type.kind === 'array' ? `[${type.left}]` : selectsOf(type, { low, width: 1 });
  return { name, width, signed, location: context.tokens.locate(at), selectOf };
}

export function driveInput(netlist: Netlist, variable: Variable, name = variable.name): InputPort {
  const { context } = netlist;
  const { width } = variable.type;
  const node = context.graph.input(name, width);
  const driver: Driver = { at: variable.at, rank: Rank.Logic, status: 'done', needs: [], ports: [], run() {} };
  const claim = netlist.claim(variable, { low: 0, width }, driver);
  claim.pieces = { low: 0, width, value: node };
  return { ...portOf(context, variable, name), node };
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
  const read = ports.map((port) => guardStack(port.at, () => readOutput(netlist, port, resolve)));
  const outputs = read.map(({ output }) => output);
  const floats = read.flatMap(({ output, withZ }) => (output.floating === undefined ? [] : { output, withZ }));
  const masks = floats.map(({ output }) => ({ value: output.floating!, unknown: graph.zero(1) }));

  const all = outputs.map(({ name }) => name);
  const reached = reachState(netlist, [...outputs, ...masks], resolve);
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
  const { hazards, clear } = separateFaults(context, observed, [
    ...obligations.map(({ condition }) => condition),
    ...floats.flatMap(({ output }) => [output.floating!, output.value]),
  ]);
  for (const signal of new Set([...outputs, ...stored])) signal.unknown = clear(signal.unknown);
  for (const { output, withZ } of floats) {
    // An enable that is x does not let go, so these depend on x masks too.
    [output.floating, output.value] = [clear(output.floating!), clear(output.value)];
    hazards.push(floatHazard(context, output, output.floating, withZ));
  }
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

/** `withZ` is the x mask in which a z still counts as a fault. */
function readOutput(netlist: Netlist, variable: Variable, resolve: Resolve): { output: TristatePort; withZ: Node } {
  const { context } = netlist;
  const { logic } = context;
  const { path, name, type, at } = variable;
  const port = portOf(context, variable, qualified(path, name));
  const found = logic.signal(netlist.read(variable, { low: 0, width: type.width }, at), type.width);
  const whole = resolve(found, type.width);
  if (found.floating === undefined || !canFloat(type) || netlist.hasPulledInput) {
    return { output: { ...port, ...whole }, withZ: whole.unknown };
  }
  const floating = resolve(found.floating, type.width).value;
  return {
    output: { ...port, ...resolve(logic.zeroed(found, 'floating'), type.width), floating },
    withZ: whole.unknown,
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
