// Guesses about control: the codes that a narrow register takes, and how control without a match hangs together.
import { groupBy } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { anyOf } from '../../system/formula.js';
import type { Cell } from '../../system/system.js';
import { CONSTANT } from './classes.js';
import type { Samples } from './samples.js';

/** A register of up to so many bits may be a state machine, and for one of up to so many every value is looked at. */
const WIDEST_CONTROL = 24;
const WIDEST_TABLE = 6;
/** Clauses are made of each two of so many bits. */
const MOST_RELATED_BITS = 96;
/** A mask of x is related to each of so many bits of control. */
const MOST_CONTROL_BITS = 512;
/** Beyond so many guesses, more cost more than they are likely to bring. */
const MOST_FACTS = 30_000;

/** A literal, and the sampled states in which it is true. */
interface Term {
  node(): Node;
  words: Int32Array;
}

/** Clauses that hold in all samples, about cells that have no definition yet. */
export function factsOf(
  samples: Samples,
  isDefined: (cell: Cell) => boolean,
  keepsMask: (cell: Cell) => boolean,
): Node[] {
  const { gates, states } = samples;
  const { graph } = gates.blaster;
  const termOf = (bit: number, rail: 'value' | 'unknown'): Term => ({
    node: () => gates.nodeOf(bit, rail),
    words: Int32Array.from(states, (state) => state[rail][bit]),
  });
  const narrow = gates.cells.filter((cell) => cell.width <= WIDEST_CONTROL && !isDefined(cell));
  const literals = new Map(
    narrow.flatMap((cell) => gates.bitsOf(cell)).map((bit) => [bit, bothLevels(graph, termOf(bit, 'value'))]),
  );
  /** A clause about a stage of spec says nothing while that is x. */
  const guardsOf = (bits: readonly number[]): Term[] =>
    bits
      .filter((bit) => gates.owners[bit].side === 'spec' && gates.owners[bit].depth !== undefined)
      .map((bit) => termOf(bit, 'unknown'));
  const facts = new Set<Node>();
  const offer = (terms: readonly Term[], guards: readonly Term[]): void => {
    const all = [...terms, ...guards];
    const holds = states.every((_, i) => all.reduce((any, { words }) => any | words[i], 0) === -1);
    if (holds && facts.size < MOST_FACTS)
      facts.add(
        anyOf(
          graph,
          all.map((term) => term.node()),
        ),
      );
  };
  const relate = (bits: readonly number[]): void => {
    bits.forEach((a, i) => {
      for (const b of bits.slice(0, i)) {
        const guards = guardsOf([a, b]);
        for (const first of literals.get(a)!) for (const second of literals.get(b)!) offer([first, second], guards);
      }
    });
  };

  const unmatched = unmatchedBits(samples, narrow);
  // Nearly every clause holds of a bit that never changed, so it is related only to others of its name.

  relate(unmatched.filter((bit) => samples.matches[bit].leader !== CONSTANT || gates.owners[bit].side === undefined));
  for (const bits of groupBy(unmatched, (bit) => samples.wordOf(bit)[0])) relate(bits);
  for (const cell of narrow.filter((each) => each.width > 1 && each.side !== undefined)) {
    const bits = gates.bitsOf(cell);
    const guards = guardsOf(bits);
    const codes = codesOf(samples, bits);
    if (
      codes.size > Math.max(cell.width + 1, Math.min(2 ** cell.width - 1, 2 ** WIDEST_TABLE)) &&
      !bits.some((bit) => unmatched.includes(bit))
    )
      continue;
    const differsFrom = (code: number): Term[] => bits.map((bit, i) => literals.get(bit)![(code >> i) & 1]);
    relate(bits);
    offer(differsFrom(0), guards);
    const others = bits.some((bit) => unmatched.includes(bit))
      ? unmatched.filter((bit) => gates.owners[bit].side !== cell.side)
      : [];
    for (let code = 0; cell.width <= WIDEST_TABLE && code < 2 ** cell.width; code++) {
      offer(differsFrom(code), guards);
      for (const bit of others)
        for (const literal of literals.get(bit)!)
          offer([...differsFrom(code), literal], [...guards, ...guardsOf([bit])]);
    }
  }

  // While a stage is x, the control that would pass it on may have to be at rest.
  const control = [...literals.keys()]
    .filter((bit) => gates.owners[bit].side !== 'impl' && gates.owners[bit].width <= 8)
    .slice(0, MOST_CONTROL_BITS);
  const stages = new Set(
    [...unmatched.map((bit) => gates.owners[bit]), ...narrow.filter(keepsMask)].filter(
      ({ side, depth }) => side === 'spec' && depth !== undefined,
    ),
  );
  for (const bits of [...stages].map((cell) => gates.bitsOf(cell))) {
    const [mask, isKnown] = bothLevels(graph, termOf(bits[0], 'unknown'));
    for (const bit of bits.slice(1)) offer([mask, bothLevels(graph, termOf(bit, 'unknown'))[1]], []);
    for (const bit of control) for (const literal of literals.get(bit)!) offer([isKnown, literal], guardsOf([bit]));
  }
  return [...facts].filter((fact) => !graph.isOnes(fact));
}

/** A term, and its inverse. */
function bothLevels(graph: Graph, term: Term): [Term, Term] {
  return [term, { node: () => graph.not(term.node()), words: term.words.map((word) => ~word) }];
}

/** The bits of ghosts and of cells that lack a match, and then those that only look constant. */
function unmatchedBits(samples: Samples, cells: readonly Cell[]): number[] {
  const { gates, matches, hinted } = samples;
  const isControl = (cell: Cell): boolean =>
    cell.width <= WIDEST_TABLE || codesOf(samples, gates.bitsOf(cell)).size <= cell.width + 1;
  const all = cells.flatMap((cell) => gates.bitsOf(cell));

  // A namesake with more bits has another code, even if the simulation has seen too few states to tell.
  const isRecoded = (cell: Cell): boolean => cell.width > 1 && samples.namesakeOf(cell).length > cell.width;
  const isLacking = (cell: Cell): boolean => isRecoded(cell) || (!samples.hasCounterpart(cell) && isControl(cell));
  const lacking = cells.filter((cell) => (cell.side === undefined ? cell.width === 1 : isLacking(cell)));
  const own = lacking.toSorted((a, b) => a.width - b.width).flatMap((cell) => gates.bitsOf(cell));
  const named = new Set(hinted);
  const isNameless = (bit: number): boolean => (gates.owners[bit].side === 'spec' ? hinted[bit] < 0 : !named.has(bit));
  const namesakes = lacking.flatMap((cell) => samples.namesakeOf(cell)).filter((bit) => all.includes(bit));
  const quiet = all.filter(
    (bit) => matches[bit].leader === CONSTANT && isNameless(bit) && gates.owners[bit].width <= WIDEST_TABLE,
  );
  const followers = all.filter((bit) => own.some((other) => matches[other].leader === bit));
  return [...new Set([...own, ...namesakes, ...followers, ...quiet])].slice(0, MOST_RELATED_BITS);
}

function codesOf({ states }: Samples, bits: readonly number[]): Set<number> {
  const codes = new Set<number>();
  const most = Math.min(2 ** bits.length, 2 ** WIDEST_TABLE + 1);
  for (const { value } of states)
    for (let lane = 0; lane < 32 && codes.size < most; lane++)
      codes.add(bits.reduce((code, bit, i) => code | (((value[bit] >>> lane) & 1) << i), 0));
  return codes;
}
