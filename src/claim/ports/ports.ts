import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import { bothSides, otherSide, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import { didYouMean, suggest } from '../../base/suggest.js';
import type { Design, InputPort, OutputPort, Port } from '../../graph/design.js';
import type { FloatHazard, IndexedPort, TristatePort } from '../../graph/port-details.js';

/**
 * One port of the comparison, and what stands for it on each side: one port, several bare bits (least significant
 * first), or nothing where only the other side has this input.
 */
export interface SharedPort<P extends Port> extends Sides<P[]> {
  name: string;
  width: number;
  signed: boolean;
}

export interface Ports {
  inputs: SharedPort<InputPort>[];
  outputs: SharedPort<OutputPort>[];
}

export interface PairingOptions {
  /** From names in spec to names in impl. */
  map: ReadonlyMap<string, string>;
  byPosition: boolean;
  /** All outputs if empty. */
  output: readonly string[];
}

type Direction = 'input' | 'output';

const MOST_ADVISED = 20;

export function pairPorts(designs: Sides<Design>, options: PairingOptions): Ports {
  const { spec, impl } = designs;
  const isBits = (side: Side): boolean =>
    [...designs[side].inputs, ...designs[side].outputs].every(({ width }) => width === 1);
  // Names such as pi00 or a7 form no bus, so by position they are as good as none.
  const bare = SIDES.filter(
    (side) => designs[side].barePorts || (options.byPosition && isBits(side) && !isBits(otherSide(side))),
  );
  if (bare.length === 1 && !options.byPosition && options.map.size === 0) {
    const { location } = designs[bare[0]];
    throw new InputError({
      code: 'unnamed-ports',
      message: `${location.file} does not name its ports; pair them with --by-position`,
      ...location,
    });
  }
  const byPosition = options.byPosition || (bare.length === 2 && options.map.size === 0);
  const pair = <P extends Port>(
    direction: Direction,
    ports: Sides<P[]>,
    isClock: (side: Side, port: P) => boolean,
  ): SharedPort<P>[] => {
    const pairing = new Pairing(ports);
    pairing.byMap(options.map);
    if (!byPosition) pairing.byName();
    else pairing.byPosition(direction, bare, isClock);
    return pairing.finish();
  };
  const inputs = pair('input', { spec: spec.inputs, impl: impl.inputs }, (side, port) =>
    drivesClock(designs[side], port),
  );
  const outputs = chooseOutputs(
    pair('output', { spec: spec.outputs, impl: impl.outputs }, () => false),
    options.output,
  );
  for (const port of outputs) requireBothSides(port, designs);
  for (const port of [...inputs, ...outputs]) requireEqualWidths(port);
  if (outputs.length === 0)
    throw new InputError({
      code: 'no-outputs',
      message: `'${spec.top}' has no outputs, so there is nothing to prove`,
      ...spec.location,
    });
  return { inputs, outputs: outputs.flatMap((port) => [port, ...floatingOf(designs, port)]) };
}

/** A warning for each input that only one side has. */
export function extraInputWarnings(designs: Sides<Design>, { inputs }: Ports): Diagnostic[] {
  const extras = bothSides((side) =>
    inputs.filter((port) => port[otherSide(side)].length === 0).map((port) => port[side][0]),
  );
  const adviceFor = ({ name, width }: InputPort): string => {
    const twin = likelyTwin(
      name,
      extras.impl.filter((port) => port.width === width).map((port) => port.name),
    );
    return twin === undefined ? '' : `; to pair it with '${twin}', pass --map ${name}=${twin}`;
  };
  return SIDES.flatMap((side) =>
    extras[side].map((port, i) => {
      const role = drivesClock(designs[side], port) ? 'it is the clock' : 'it is free unless assumed';
      const advice = side === 'spec' && i < MOST_ADVISED ? adviceFor(port) : '';
      const message = `only ${side} has the input '${port.name}': ${role}${advice}`;
      return { code: 'extra-input', message, ...port.location };
    }),
  );
}

function likelyTwin(name: string, unpaired: readonly string[]): string | undefined {
  return suggest(name, unpaired) ?? (unpaired.length === 1 ? unpaired[0] : undefined);
}

function drivesClock({ registers }: Design, { node }: InputPort): boolean {
  return registers.some(({ clock }) => clock.signal === node);
}

/** The ports of one direction while they find their partners. */
class Pairing<P extends Port> {
  private readonly left: Sides<Map<string, P>>;
  private readonly pairs: SharedPort<P>[] = [];

  constructor(private readonly ports: Sides<P[]>) {
    const byName = (side: Side): Map<string, P> => new Map(ports[side].map((port) => [port.name, port]));
    this.left = { spec: byName('spec'), impl: byName('impl') };
  }

  byMap(map: Iterable<readonly [string, string]>): void {
    for (const [specName, implName] of map) {
      const [spec, impl] = [this.left.spec.get(specName), this.left.impl.get(implName)];
      if (spec !== undefined && impl !== undefined) this.join(spec, { spec: [spec], impl: [impl] });
    }
  }

  byName(): void {
    this.byMap([...this.left.spec.keys()].map((name) => [name, name]));
    for (const side of SIDES) for (const port of [...this.left[side].values()]) this.withItsBits(side, port);
  }

  /** A bus pairs with one-bit ports that have the names of all its bits. */
  private withItsBits(side: Side, bus: P & IndexedPort): void {
    const others = this.left[otherSide(side)];
    if (bus.selectOf === undefined || bus.width > others.size || !this.left[side].has(bus.name)) return;
    const bits: P[] = [];
    for (let position = 0; position < bus.width; position++) {
      const bit = others.get(bus.name + bus.selectOf(position));
      if (bit?.width !== 1) return;
      bits.push(bit);
    }
    this.join(bus, { spec: bits, impl: bits, [side]: [bus] });
  }

  /** Clocks pair with each other; one that has no partner takes no position. */
  byPosition(direction: Direction, bare: readonly Side[], isClock: (side: Side, port: P) => boolean): void {
    const remaining = (side: Side): P[] => [...this.left[side].values()];
    const [specClock, implClock] = SIDES.map((side) => remaining(side).find((port) => isClock(side, port)));
    if (specClock !== undefined && implClock !== undefined)
      this.join(specClock, { spec: [specClock], impl: [implClock] });
    const ports = { spec: remaining('spec'), impl: remaining('impl') };
    if (bare.length > 0 || ports.spec.length !== ports.impl.length)
      ports.impl = ports.impl.filter((port) => !isClock('impl', port));
    if (bare.length > 0) return this.fillFromBits(direction, ports, bare);
    ports.spec
      .slice(0, ports.impl.length)
      .forEach((port, i) => this.join(port, { spec: [port], impl: [ports.impl[i]] }));
  }

  /** Every port, paired or not, in spec's order. */
  finish(): SharedPort<P>[] {
    const taken = new Set(this.pairs.map(({ name }) => name));
    for (const side of SIDES) {
      for (const port of [...this.left[side].values()]) {
        const name = taken.has(port.name) ? `${side}.${port.name}` : port.name;
        taken.add(name);
        this.join({ ...port, name }, { spec: [], impl: [], [side]: [port] });
      }
    }
    const places = new Map(this.ports.spec.map((port, i) => [port, i]));
    const place = ({ spec }: SharedPort<P>): number => places.get(spec[0]) ?? places.size;
    return this.pairs.sort((a, b) => place(a) - place(b));
  }

  private fillFromBits(direction: Direction, ports: Sides<P[]>, bare: readonly Side[]): void {
    const [specBits, implBits] = SIDES.map((side) => totalWidth(ports[side]));
    if (specBits !== implBits) {
      const message = `by position, spec has ${specBits} ${direction} bits and impl has ${implBits}`;
      throw new InputError({ code: 'port-width-mismatch', message, ...(ports.impl[0] ?? ports.spec[0]).location });
    }
    if (bare.length === 2) {
      if (specBits > 0)
        this.join({ name: direction === 'input' ? 'in' : 'out', width: specBits, signed: false }, ports);
      return;
    }
    const [bitSide, wordSide] = [bare[0], otherSide(bare[0])];
    let low = 0;
    for (const port of ports[wordSide]) {
      this.join(port, { spec: [port], impl: [port], [bitSide]: ports[bitSide].slice(low, (low += port.width)) });
    }
  }

  private join({ name, width, signed }: Omit<Port, 'location'>, sides: Sides<P[]>): void {
    for (const side of SIDES) for (const port of sides[side]) this.left[side].delete(port.name);
    this.pairs.push({ name, width, signed, ...sides });
  }
}

/** Where a z is no fault, the bits that float are compared as an output of their own. So z equals only z. */
function floatingOf(designs: Sides<Design>, port: SharedPort<TristatePort>): SharedPort<TristatePort>[] {
  const mayFloat = (side: Side): boolean =>
    port[side].some(({ floating }) => floating !== undefined) &&
    !designs[side].hazards.some(({ isFloat }: FloatHazard) => isFloat);
  if (!SIDES.some(mayFloat)) return [];
  const masks = bothSides((side) =>
    port[side].map(({ name, width, location, floating, unknown }) => {
      const value = floating ?? designs[side].graph.zero(width);
      return { name: `${name} is z`, width, signed: false, location, value, unknown, floatOf: name };
    }),
  );
  return [{ name: `${port.name} is z`, width: port.width, signed: false, ...masks }];
}

function chooseOutputs(outputs: SharedPort<OutputPort>[], names: readonly string[]): SharedPort<OutputPort>[] {
  if (names.length === 0) return outputs;
  const portNamed = (name: string): SharedPort<OutputPort> => {
    const inSpec = outputs.find((output) => output.name === name);
    const port = inSpec ?? outputs.find(({ impl }) => impl.length === 1 && impl[0].name === name);
    if (port !== undefined) return port;
    const known = outputs.map((output) => output.name);
    const message = `--output: there is no output '${name}'${didYouMean(name, known)}`;
    throw new InputError({ code: 'unknown-port', message });
  };
  const chosen = new Set(names.map(portNamed));
  return outputs.filter((port) => chosen.has(port));
}

function requireBothSides(port: SharedPort<OutputPort>, designs: Sides<Design>): void {
  const lacking = SIDES.find((side) => port[side].length === 0);
  if (lacking === undefined) return;
  const { name, location } = port[otherSide(lacking)][0];
  const others = new Set(designs[otherSide(lacking)].outputs.map((output) => output.name));
  const unpaired = designs[lacking].outputs.map((output) => output.name).filter((candidate) => !others.has(candidate));
  const twin = likelyTwin(name, unpaired);
  const advice =
    twin === undefined
      ? 'pair it with --map, or choose the others with --output'
      : `to pair it with '${twin}', pass --map ${lacking === 'impl' ? `${name}=${twin}` : `${twin}=${name}`}`;
  throw new InputError({ code: 'missing-port', message: `${lacking} has no output '${name}'; ${advice}`, ...location });
}

function requireEqualWidths({ spec, impl }: SharedPort<Port>): void {
  if (spec.length === 0 || impl.length === 0 || totalWidth(spec) === totalWidth(impl)) return;
  const message = `'${impl[0].name}' has ${totalWidth(impl)} bits in impl, but '${spec[0].name}' has ${totalWidth(spec)} in spec`;
  throw new InputError({ code: 'port-width-mismatch', message, ...impl[0].location });
}

function totalWidth(ports: readonly Port[]): number {
  return ports.reduce((sum, { width }) => sum + width, 0);
}
