// The pins of a cell, with its buses and bundles taken apart into bits.
import { limitMessage, LIMITS } from '../../base/limits.js';
import { identifier, type SourceText } from '../translation.js';
import type { Attribute, Body, Group, Scanner } from './syntax.js';

/** A file, and the types of bus that its library declares. */
export interface Context {
  source: SourceText;
  scanner: Scanner;
  types: readonly Group[];
}

export interface Bit {
  /** As Liberty and as Verilog write it. */
  name: string;
  net: string;
  at: number;
  /** Its place in its bus or bundle, where a function that names another one means the bit in the same place. */
  position?: number;
  /** Its own statements, then those of its bus or bundle. */
  bodies: Body[];
  /** It is a `pg_pin`. */
  isPower?: boolean;
}

export interface Pin {
  name: string;
  at: number;
  range?: [from: number, to: number];
  bits: Bit[];
}

export interface Pins {
  /** Each is one port or one inner net. */
  all: Pin[];
  /** Pins, buses, bundles and the bits of buses. */
  byName: Map<string, Bit[]>;
}

/** An attribute of the first body that has it. Two values in one body are an error. */
export function attributeOf({ source }: Context, bodies: readonly Body[], name: string): Attribute | undefined {
  const [first, ...others] = bodies.find(({ attributes }) => attributes.has(name))?.attributes.get(name) ?? [];
  const other = others.find(({ value }) => value !== first.value);
  return other === undefined ? first : source.fail('syntax', `'${name}' is given twice`, other.at);
}

export function pinsOf(context: Context, cell: Body): Pins {
  const pins: Pins = { all: [], byName: new Map() };
  const name = (text: string, bits: Bit[], at: number): void => {
    if (pins.byName.has(text)) context.source.fail('duplicate-name', `this cell has two pins '${text}'`, at);
    if (pins.byName.set(text, bits).size > LIMITS.cellPins.most)
      context.source.fail('limit-exceeded', limitMessage('cellPins'), at);
  };
  const addScalar = (text: string, at: number, bodies: Body[], position?: number): Bit => {
    const bit = { name: text, net: identifier(text), at, position, bodies };
    pins.all.push({ name: text, at, bits: [bit] });
    name(text, [bit], at);
    return bit;
  };
  for (const group of cell.groups.filter(({ kind }) => ['pin', 'pg_pin', 'bus', 'bundle'].includes(kind))) {
    const { kind, at } = group;
    const body = context.scanner.bodyOf(group);
    const bodiesOf = membersOf(context, body);
    for (const text of group.names) {
      if (kind === 'bus') {
        const range = rangeOf(context, cell, body, at);
        const bits = indicesOf(context, range, at).map((index, position) => {
          const own = `${text}[${index}]`;
          return { name: own, net: `${identifier(text)}[${index}]`, at, position, bodies: bodiesOf(own) };
        });
        pins.all.push({ name: text, at, range, bits });
        for (const bit of bits) name(bit.name, [bit], at);
        name(text, bits, at);
      } else if (kind === 'bundle') {
        const members = body.groups.find((each) => each.kind === 'members')?.names ?? [];
        name(
          text,
          members.map((member, position) => addScalar(member, at, bodiesOf(member), position)),
          at,
        );
      } else {
        addScalar(text, at, [body]).isPower = kind === 'pg_pin';
      }
    }
  }
  return pins;
}

/** The statements about each bit of a bus or a bundle. An inner group may name a range, as in `pin (A[0:3])`. */
function membersOf(context: Context, whole: Body): (name: string) => Body[] {
  const own = new Map<string, Body[]>();
  for (const group of whole.groups.filter(({ kind }) => kind === 'pin')) {
    const body = context.scanner.bodyOf(group);
    for (const written of group.names) {
      const [, stem, from, to] = /^(.*)\[(\d+):(\d+)\]$/.exec(written) ?? [];
      const indices = stem === undefined ? undefined : indicesOf(context, [Number(from), Number(to)], group.at);
      for (const name of indices?.map((index) => `${stem}[${index}]`) ?? [written])
        own.set(name, [body, ...(own.get(name) ?? [])]);
    }
  }
  return (name) => [...(own.get(name) ?? []), whole];
}

function rangeOf(context: Context, cell: Body, bus: Body, at: number): [number, number] {
  const { source, scanner } = context;
  const name = attributeOf(context, [bus], 'bus_type')?.value ?? source.fail('syntax', 'this bus has no bus_type', at);
  const type =
    [...cell.groups, ...context.types].find(({ kind, names }) => kind === 'type' && names[0] === name) ??
    source.fail('unknown-name', `there is no type '${name}'`, at);
  const body = scanner.bodyOf(type);
  const [from, to, width] = ['bit_from', 'bit_to', 'bit_width'].map((key) => {
    const attribute = attributeOf(context, [body], key);
    if (attribute === undefined || /^\d{1,9}$/.test(attribute.value)) return attribute && Number(attribute.value);
    return source.fail('syntax', `'${key}' must be a whole number`, attribute.at);
  });
  const last = (width ?? 1) - 1;
  const isDown = attributeOf(context, [body], 'downto')?.value === 'true';
  const range: [number, number] =
    from === undefined && to === undefined ? (isDown ? [last, 0] : [0, last]) : [from ?? 0, to ?? 0];
  if (width === undefined || Math.abs(range[0] - range[1]) === last) return range;
  return source.fail('syntax', `the range of the type '${name}' does not have its bit_width`, type.at);
}

export function indicesOf({ source }: Context, [from, to]: number[], at: number): number[] {
  const length = Math.abs(to - from) + 1;
  if (!(length <= LIMITS.cellPins.most)) source.fail('limit-exceeded', limitMessage('cellPins'), at);
  return Array.from({ length }, (_, i) => from + i * Math.sign(to - from));
}
