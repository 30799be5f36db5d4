// Latches, and registers on further clocks, that both designs have. They pair bit by bit.
import { groupBy } from '../../base/collections.js';
import { bothSides, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design, Latch, Port, Register, Signal } from '../../graph/design.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Miter } from '../miter/miter.js';
import type { NameMap } from '../ports/name-map.js';
import { asHolder, namesakesOf, wiringOf, type HeldBit, type Holder } from '../ports/namesakes.js';
import { allUnknown, joined, known, sliceOf } from '../system/formula.js';
import { listed, type Part, type Sharing } from './sharing.js';

/** A latch or a register. */
interface Store extends Holder {
  part: Latch | Register;
  /** What must agree, by what it is called. Each has a bit for each bit of the store. */
  aspects(): Record<string, Signal>;
}

type Partners = Map<Store, (HeldBit<Store> | undefined)[]>;

export function shareLatches(designs: Sides<Design>, reached: Sides<Set<Part>>, map: NameMap, sharing: Sharing): void {
  const stores = bothSides((side) =>
    (designs[side].parts?.latches ?? [])
      .filter((latch) => reached[side].has(latch))
      .map((part): Store => {
        const aspects = () => ({ input: part.next, ...initialAspects(designs[side].graph, part) });
        return { name: part.name, width: part.width, shownAs: [part.node], part, aspects };
      }),
  );
  if (stores.spec.length === 0) return;
  const partners = namesakesOf(designs, stores, map);
  if (!pairUp(stores, partners)) return;
  share(designs, stores, partners, sharing);
  sharing.sentences.push(
    `Latches that both sides have, and that get the same in both phases of any clock: ${listed(stores.spec.map(({ name }) => name))}.`,
  );
  sharing.notes.push('What a shared latch holds is taken to be anything.');
}

/** The main clock is the one with the most bits, among those that leave only registers with partners. */
export function shareFurtherClocks(miter: Miter, reached: Sides<Set<Part>>, map: NameMap, sharing: Sharing): void {
  const { designs } = miter;
  const registers = bothSides((side) => designs[side].registers.filter((register) => reached[side].has(register)));
  const stores = bothSides((side) => registers[side].map((part) => storeOf(designs[side], part)));
  const domains = new Map(SIDES.flatMap((side) => domainsOf(miter, side, stores[side])));
  const isMixed = (side: Side): boolean => new Set(stores[side].map((store) => domains.get(store))).size > 1;
  if (!SIDES.some(isMixed) || [...domains.values()].includes(undefined)) return;

  const partners = namesakesOf(designs, stores, map);
  const bitsIn = (group: readonly Store[]): number => group.reduce((sum, { width }) => sum + width, 0);
  const groups = groupBy(domains.keys(), (store) => domains.get(store)!).sort((a, b) => bitsIn(b) - bitsIn(a));
  for (const main of groups.map(([store]) => domains.get(store)).filter((domain) => domain !== DERIVED)) {
    // A register that is on the main clock while its namesake is not is compared too, and its clock then differs.
    const further = new Set([...domains.keys()].filter((store) => domains.get(store) !== main));
    for (const [store, bits] of partners) {
      const group = [store, ...bits.flatMap((bit) => bit?.holder ?? [])];
      if (group.some((each) => further.has(each))) for (const each of group) further.add(each);
    }
    const chosen = bothSides((side) => stores[side].filter((store) => further.has(store)));
    if (!pairUp(chosen, partners)) continue;
    share(designs, chosen, partners, sharing);
    sharing.sentences.push(
      `Registers on further clocks that both sides have, and that get the same: ${listed(chosen.spec.map(({ name }) => name))}.`,
    );
    sharing.notes.push('What a register on a further clock holds is taken to be anything.');
    return;
  }
}

const DERIVED = 'a register';

/** An input's bit with an edge, or `DERIVED`; undefined for a clock that comes from logic. */
function domainsOf({ designs, ports }: Miter, side: Side, stores: readonly Store[]): [Store, string | undefined][] {
  const { graph } = designs[side];
  const inputs = ports.inputs.flatMap((port) =>
    port[side].length === 1 ? { ...port, shownAs: [port[side][0].node] } : [],
  );
  const [fromInput, fromRegister] = [wiringOf(graph, inputs), wiringOf(graph, stores)];
  return stores.map((store) => {
    const { edge } = (store.part as Register).clock;
    const signal = clockOf(designs[side], store.part as Register).value;
    const [pin] = fromInput(signal);
    if (pin === undefined) return [store, fromRegister(signal)[0] && DERIVED];
    return [store, `${pin.holder.name} ${pin.index} ${pin.isInverted === (edge === 'posedge')}`];
  });
}

/** The reader gives a clock that may be x as `value & ~unknown`. Where a register gives it, that is taken apart again. */
function clockOf({ graph, registers }: Design, { clock: { signal } }: Register): Signal {
  const operands = graph.op(signal) === Op.And ? graph.operands(signal) : [];
  const wordOf = (bit: Node): Node => (graph.op(bit) === Op.Slice ? graph.operand(bit, 0) : bit);
  const isMask = (node: Node): boolean => registers.some(({ state }) => state.unknown === node);
  const mask = operands.findIndex((operand) => graph.op(operand) === Op.Not && isMask(wordOf(graph.not(operand))));
  return mask < 0 ? known(graph, signal) : { value: operands[1 - mask], unknown: graph.not(operands[mask]) };
}

function storeOf(design: Design, part: Register): Store {
  const { graph } = design;
  const { next, clock, asyncReset, width } = part;
  const aspects = (): Record<string, Signal> => {
    const active = graph.repeat(asyncReset?.active ?? graph.zero(1), width);
    const { value: level, unknown } = clockOf(design, part);
    const forced = asyncReset?.value ?? known(graph, graph.zero(width));
    return {
      input: next,
      clock: {
        value: graph.repeat(clock.edge === 'posedge' ? level : graph.not(level), width),
        unknown: graph.repeat(unknown, width),
      },
      set: { value: graph.and(active, forced.value), unknown: graph.and(active, forced.unknown) },
      reset: { value: graph.and(active, graph.not(forced.value)), unknown: graph.and(active, forced.unknown) },
      ...initialAspects(graph, part),
    };
  };
  return { ...asHolder(design, part), part, aspects };
}

function initialAspects(graph: Graph, { initial, width }: Latch | Register): Record<string, Signal> {
  const { value, unknown } = initial ?? allUnknown(graph, width);
  return {
    'initial value': known(graph, graph.and(value, graph.not(unknown))),
    'bits with an initial value': known(graph, graph.not(unknown)),
  };
}

/** Whether each bit of these stores has a partner of its own among them, which is not inverted. */
function pairUp(stores: Sides<Store[]>, partners: Partners): boolean {
  const bits = stores.spec.flatMap((store) => partners.get(store)!);
  const places = new Map(stores.impl.map((store, i) => [store, i]));
  if (!bits.every((bit) => bit !== undefined && !bit.isInverted && places.has(bit.holder))) return false;
  const distinct = new Set(bits.map((bit) => `${places.get(bit!.holder)} ${bit!.index}`));
  return distinct.size === bits.length && bits.length === stores.impl.reduce((sum, { width }) => sum + width, 0);
}

function share(designs: Sides<Design>, stores: Sides<Store[]>, partners: Partners, sharing: Sharing): void {
  const graphs = bothSides((side) => designs[side].graph);
  const aspects = new Map([...stores.spec, ...stores.impl].map((store) => [store, store.aspects()]));
  const outputBits = new Map(stores.impl.map((store): [Store, Node[]] => [store, []]));
  for (const store of stores.spec) {
    const bits = partners.get(store) as HeldBit<Store>[];
    const { name, width, signed, location } = store.part;
    const port: Port = { name, width, signed, location };
    const node = graphs.impl.input(name, width);
    bits.forEach(({ holder, index }, i) => (outputBits.get(holder)![index] = graphs.impl.bit(node, i)));
    const held = `${name} (held)`;
    sharing.inputs.push({
      name: held,
      width,
      signed,
      spec: [{ ...port, node: store.shownAs[0] }],
      impl: [{ ...port, node }],
    });
    for (const [aspect, spec] of Object.entries(aspects.get(store)!)) {
      const impl = joined(
        graphs.impl,
        bits.map(({ holder, index }) => sliceOf(graphs.impl, aspects.get(holder)![aspect], index, 1)),
      );
      const isConstant = (side: Side, { value, unknown }: Signal): boolean =>
        graphs[side].op(value) === Op.Const && graphs[side].isZero(unknown);
      const isSame =
        isConstant('spec', spec) &&
        isConstant('impl', impl) &&
        graphs.spec.value(spec.value) === graphs.impl.value(impl.value);
      const named = { ...port, name: `${name} (${aspect})` };
      if (!isSame)
        sharing.outputs.push({
          name: named.name,
          width,
          signed,
          spec: [{ ...named, ...spec }],
          impl: [{ ...named, ...impl }],
        });
    }
  }
  for (const [store, bits] of outputBits) sharing.replaced.impl.set(store.shownAs[0], graphs.impl.concat(bits));
  for (const side of SIDES) {
    for (const { part, width } of stores[side]) {
      sharing.gone.add(part);
      if ('state' in part) sharing.replaced[side].set(part.state.unknown, graphs[side].zero(width));
    }
  }
}
