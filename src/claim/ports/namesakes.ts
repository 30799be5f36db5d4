// Which bit of impl has the name of a bit of spec: its own name, that of a net that it drives, or that of its cell.
import { bothSides, type Sides } from '../../base/result/spec-impl.js';
import type { Design, Register } from '../../graph/design.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { mappedName, type NameMap } from './name-map.js';

/** A register or a latch. */
export interface Holder {
  name: string;
  width: number;
  /** The nodes as which the design reads it. */
  shownAs: Node[];
}

export interface HeldBit<Kind> {
  holder: Kind;
  index: number;
  isInverted: boolean;
}

/** Synthesis numbers the nets that have no name, and two netlists share those numbers by chance. */
const ANONYMOUS = /(?:^|\.)(?:_\d+_|n\d+)$/;

/** For each holder of spec, the namesake of each of its bits. A name that `--map` gives comes first. */
export function namesakesOf<Kind extends Holder>(
  designs: Sides<Design>,
  holders: Sides<readonly Kind[]>,
  map: NameMap,
): Map<Kind, (HeldBit<Kind> | undefined)[]> {
  const partners = new Map(
    holders.spec.map((holder) => [holder, new Array<HeldBit<Kind> | undefined>(holder.width).fill(undefined)]),
  );
  const isComplete = (): boolean => [...partners.values()].every((bits) => !bits.includes(undefined));
  const taken = new Set(map.values());
  const pair = (named: Sides<NamedBits<Kind>[]>, isMapped: boolean): void => {
    const ofImpl = new Map(
      named.impl.flatMap(({ name, bits }) => bits.map((bit, i) => [keyOf(name, i, bits.length), bit])),
    );
    for (const { name, bits } of named.spec) {
      const other = mappedName(map, name);
      if (isMapped ? other === name : taken.has(name)) continue;
      bits.forEach((bit, i) => {
        const partner = ofImpl.get(keyOf(isMapped ? other : name, i, bits.length));
        if (bit && partner)
          partners.get(bit.holder)![bit.index] ??= { ...partner, isInverted: partner.isInverted !== bit.isInverted };
      });
    }
  };
  const own = bothSides((side) => holders[side].map((holder) => ownName(holder)));
  pair(own, true);
  if (map.size === 0) pair(own, false);
  if (isComplete()) return partners;
  const all = bothSides((side) => [
    ...holders[side].flatMap(cellName),
    ...own[side],
    ...netNames(designs[side], holders[side]),
  ]);
  for (const isMapped of [true, false]) pair(all, isMapped);
  return partners;
}

interface NamedBits<Kind> {
  name: string;
  bits: (HeldBit<Kind> | undefined)[];
}

function ownName<Kind extends Holder>(holder: Kind, name = holder.name): NamedBits<Kind> {
  return { name, bits: Array.from({ length: holder.width }, (_, index) => ({ holder, index, isInverted: false })) };
}

/** A flip-flop `acc_reg[3]` or `acc_reg_3_` holds `acc[3]`, whatever the variable inside it is called. */
function cellName<Kind extends Holder>(holder: Kind): NamedBits<Kind>[] {
  const [, stem, indices] = /^(.*?)_reg((?:\[\d+\]|_\d+_)*)(?:\..*)?$/.exec(holder.name) ?? [];
  return holder.width === 1 && stem ? [ownName(holder, stem + indices.replace(/_(\d+)_/g, '[$1]'))] : [];
}

/** A flattened name may have any separator. */
function keyOf(name: string, index: number, width: number): string {
  const flat = name.replace(/[./]/g, '_');
  return width === 1 && flat.endsWith(']') ? flat : `${flat}[${index}]`;
}

function netNames<Kind extends Holder>(design: Design, holders: readonly Kind[]): NamedBits<Kind>[] {
  const wiring = wiringOf(design.graph, holders);
  const named = design.signals().filter(({ name }) => !ANONYMOUS.test(name));
  return named.map(({ name, node }) => ({ name, bits: wiring(node) })).filter(({ bits }) => bits.some(Boolean));
}

/** For each bit of a node, the held bit that it is wired to, if any. */
export function wiringOf<Kind extends Holder>(
  graph: Graph,
  holders: readonly Kind[],
): (node: Node) => (HeldBit<Kind> | undefined)[] {
  const shown = new Map(holders.flatMap((holder) => holder.shownAs.map((node) => [node, holder])));
  function bitOf(node: Node, index: number, isInverted: boolean): HeldBit<Kind> | undefined {
    const holder = shown.get(node);
    if (holder !== undefined) return { holder, index, isInverted };
    if (graph.op(node) === Op.Not) return bitOf(graph.operand(node, 0), index, !isInverted);
    const bit = graph.op(node) === Op.Concat || graph.op(node) === Op.Repeat ? graph.bit(node, index) : undefined;
    if (bit !== undefined) return bitOf(bit, 0, isInverted);
    return graph.op(node) === Op.Slice ? bitOf(graph.operand(node, 0), graph.low(node) + index, isInverted) : undefined;
  }
  return (node) => Array.from({ length: graph.width(node) }, (_, index) => bitOf(node, index, false));
}

/** A register with an asynchronous reset is read through that. */
export function asHolder({ graph }: Design, register: Register): Holder & { register: Register } {
  const { name, width, state, asyncReset } = register;
  const shown = asyncReset ? [graph.mux(asyncReset.active, asyncReset.value.value, state.value)] : [];
  return { name, width, register, shownAs: [state.value, ...shown] };
}

/** The name of the word that a register is, or that a netlist has made it from. */
export function wordName({ name, width }: Pick<Holder, 'name' | 'width'>): string {
  return width === 1 ? name.replace(/\[\d+\](?=[^[]*$)/, '') : name;
}
