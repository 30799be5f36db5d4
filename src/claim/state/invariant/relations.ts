// A register that matches no register may hold what the other side computes: a node of its logic, or a sum of its words.
import { mask } from '../../../base/math/bits.js';
import { otherSide, type Side } from '../../../base/result/spec-impl.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { bitsOf, Formula, known, variablesOf } from '../../system/formula.js';
import type { Rails } from '../../system/gates.js';
import { LANES } from '../../system/lanes.js';
import { rootsOfGoal, type Cell } from '../../system/system.js';
import type { Definition } from './invariant.js';
import type { Samples } from './samples.js';

/** So many states are evaluated, each from another lane and cycle. */
const STATES = 96;
/** In nodes evaluated. */
const MOST_WORK = 1e7;
/** Sums are made of two of so many words. */
const MOST_SUMMANDS = 12;
/** A few states agree with too much. */
const FEWEST_DEFINED = 16;

/** The value of a node in each state; undefined where a register is x. */
type Column = (bigint | undefined)[];

/** Definitions for those of some cells for which one is found. None reads another of the cells that get one. */
export function relationsOf(samples: Samples, targets: readonly Cell[]): Map<Cell, Definition> {
  const { gates } = samples;
  const { graph } = gates.blaster;
  const definitions = new Map<Cell, Definition>();
  const read = new Set<Node>();
  for (const side of ['spec', 'impl'] as const) {
    const wanted = targets.filter((cell) => cell.side === side && !read.has(cell.state.value));
    const sources = gates.cells.filter((cell) => cell.side === otherSide(side) && !definitions.has(cell));
    const terms = wanted.length === 0 ? [] : termsOver(samples, sources, side);
    if (terms.length === 0 || terms.length * STATES > MOST_WORK) continue;
    const states = Array.from({ length: STATES }, (_, i) => ({
      rails: samples.states[i % samples.states.length],
      lane: (7 * i + (i >> 5)) % LANES,
    }));
    const columnOf = (cell: Cell): Column => states.map(({ rails, lane }) => wordIn(rails, lane, gates.bitsOf(cell)));
    const held = sources.map(columnOf);
    const valid = states.map((_, i) =>
      held.every((column, j) => column[i] !== undefined || !targets.includes(sources[j])),
    );
    const values = states.map((_, i) =>
      evaluate(graph, terms, new Map(sources.map((cell, j) => [cell.state.value, held[j][i] ?? 0n]))),
    );
    for (const cell of wanted) {
      const column = columnOf(cell).map((value, i) => (valid[i] ? value : undefined));
      const seen = column.flatMap((value, i) => (value === undefined ? [] : { value, of: values[i] }));
      if (seen.length < FEWEST_DEFINED || seen.every(({ value }) => value === seen[0].value)) continue;
      const value = wordFor(graph, cell.width, terms, seen) ?? bitsFor(graph, cell.width, terms, seen);
      if (value === undefined) continue;
      definitions.set(cell, { signal: known(graph, value) });
      for (const variable of variablesOf(graph, [value])) read.add(variable);
    }
  }
  return definitions;
}

function wordIn({ value, unknown }: Rails, lane: number, bits: readonly number[]): bigint | undefined {
  if (bits.some((bit) => (unknown[bit] >>> lane) & 1)) return undefined;
  return BigInt(bits.reduceRight((digits, bit) => digits + ((value[bit] >>> lane) & 1), '0b'));
}

/** The nodes of the system that read only some cells, and the sums and differences of those cells that have no match. */
function termsOver(samples: Samples, sources: readonly Cell[], side: Side): Node[] {
  const { cells, transition, blaster } = samples.gates;
  const { graph } = blaster;
  const terms = new Set(sources.map(({ state }) => state.value));
  const roots = [
    ...cells.filter((cell) => cell.side !== side).map(({ next }) => next.value),
    ...transition.system.goals.flatMap(rootsOfGoal),
  ];
  const isKnown = (node: Node): boolean => terms.has(node) || graph.op(node) === Op.Const;
  for (const node of new Formula(graph, roots).nodes)
    if (graph.operands(node).length > 0 && graph.operands(node).every(isKnown)) terms.add(node);
  const words = sources.filter((cell) => cell.width > 1 && !samples.hasCounterpart(cell)).slice(0, MOST_SUMMANDS);
  const width = Math.max(1, ...cells.filter((cell) => cell.side === side).map((cell) => cell.width));
  const wide = words.map(({ state }) => graph.resize(state.value, width));
  return [...terms, ...wide.flatMap((a, i) => wide.slice(0, i).flatMap((b) => [graph.add(a, b), graph.sub(a, b)]))];
}

interface Seen {
  value: bigint;
  of(node: Node): bigint;
}

/** A term, or its negative, plus a constant. */
function wordFor(graph: Graph, width: number, terms: readonly Node[], seen: readonly Seen[]): Node | undefined {
  const candidates = terms.flatMap((term) =>
    [1n, -1n].flatMap((sign) => {
      const offsetIn = ({ value, of }: Seen): bigint => (value - sign * of(term)) & mask(width);
      const offset = offsetIn(seen[0]);
      return seen.every((state) => offsetIn(state) === offset) ? { term, sign, offset } : [];
    }),
  );
  const best = candidates.find(({ sign, offset }) => sign === 1n && offset === 0n) ?? candidates.at(0);
  if (best === undefined) return undefined;
  const [word, offset] = [graph.resize(best.term, width), graph.constant(best.offset, width)];
  return best.sign === 1n ? graph.add(word, offset) : graph.sub(offset, word);
}

/** Each bit is a constant, or a bit of some term or its inverse, as after a netlist is retimed. */
function bitsFor(graph: Graph, width: number, terms: readonly Node[], seen: readonly Seen[]): Node | undefined {
  const keyOf = (valueIn: (state: Seen) => bigint, bit: number, flip = 0n): string =>
    seen.map((state) => ((valueIn(state) >> BigInt(bit)) & 1n) ^ flip).join('');
  const byKey = new Map([[keyOf(() => 0n, 0), graph.zero(1)]]);
  for (const term of terms.filter((each) => graph.width(each) === 1 || graph.op(each) === Op.Input))
    bitsOf(graph, term).forEach((node, bit) => {
      const key = keyOf(({ of }) => of(term), bit);
      if (!byKey.has(key)) byKey.set(key, node);
    });
  const bits = Array.from({ length: width }, (_, bit) => {
    const inverse = byKey.get(keyOf(({ value }) => value, bit, 1n));
    return byKey.get(keyOf(({ value }) => value, bit)) ?? (inverse === undefined ? undefined : graph.not(inverse));
  });
  return bits.every((bit) => bit !== undefined) ? graph.concat(bits) : undefined;
}
