// Sets of states, and the ways to make one larger. Each function gives a phase that has all the states of its argument.
import { mask } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { variablesOf } from '../../system/formula.js';
import { literalsOf } from './cycle.js';
import type { Origins } from './origins.js';

/**
 * The states that its words take where its path holds. A word is made of constants, of functions of lasting variables,
 * and of bits of its own variable, which are free. A phase at rest has only the first and the last, and no path.
 */
export interface Phase {
  words: readonly Node[];
  /** Over lasting variables, in ascending order. */
  path: readonly Node[];
}

/** The bits of a word that are constant, as a mask, and their values. */
export interface Constants {
  fixed: bigint;
  value: bigint;
}

function partsOf(graph: Graph, word: Node): { part: Node; low: number }[] {
  if (graph.op(word) !== Op.Concat) return [{ part: word, low: 0 }];
  const offsets = graph.offsets(word);
  return graph.operands(word).map((part, i) => ({ part, low: offsets[i] }));
}

export function constantsOf(graph: Graph, word: Node): Constants {
  let [fixed, value] = [0n, 0n];
  for (const { part, low } of partsOf(graph, word)) {
    if (graph.op(part) !== Op.Const) continue;
    fixed |= mask(graph.width(part)) << BigInt(low);
    value |= graph.value(part)! << BigInt(low);
  }
  return { fixed, value };
}

export function commonConstants(a: Constants, b: Constants): Constants {
  const fixed = a.fixed & b.fixed & ~(a.value ^ b.value);
  return { fixed, value: a.value & fixed };
}

/** A variable with some of its bits constant. */
export function withConstants(graph: Graph, variable: Node, { fixed, value }: Constants): Node {
  const width = graph.width(variable);
  if (fixed === 0n) return variable;
  const constant = graph.constant(value, width);
  if (fixed === mask(width)) return constant;
  const bitAt = (i: number): Node => graph.bit((fixed >> BigInt(i)) & 1n ? constant : variable, i);
  return graph.concat(Array.from({ length: width }, (_, i) => bitAt(i)));
}

/** The state after a cycle, without what would lose its meaning in the next. */
export function forgetting(
  graph: Graph,
  origins: Origins,
  variables: readonly Node[],
  words: readonly Node[],
  conditions: readonly Node[],
): Phase {
  const kept = (word: Node, i: number): Node => {
    if (!origins.isPassing(word)) return word;
    const parts = partsOf(graph, word).map(({ part, low }) =>
      origins.isPassing(part) ? graph.slice(variables[i], low, graph.width(part)) : part,
    );
    return graph.concat(parts);
  };
  return { words: words.map(kept), path: ascending(conditions.filter((condition) => !origins.isPassing(condition))) };
}

/** Without the conditions that have no bearing on its words, such as those on a handshake in the first cycle. */
export function withRelevantPath(graph: Graph, { words, path }: Phase): Phase {
  const read = new Set(variablesOf(graph, words));
  const left = new Map(
    path
      .flatMap((condition) => literalsOf(graph, condition))
      .map((literal) => [literal, variablesOf(graph, [literal])]),
  );
  const relevant: Node[] = [];
  for (let before = -1; before < relevant.length;) {
    before = relevant.length;
    for (const [literal, variables] of left) {
      if (!variables.some((variable) => read.has(variable))) continue;
      for (const variable of variables) read.add(variable);
      relevant.push(literal);
      left.delete(literal);
    }
  }
  return { words, path: ascending(relevant) };
}

/** Leaves free what has changed since an earlier phase, so that a unit that waits comes back to where it was. */
export function widened(variables: readonly Node[], phase: Phase, earlier: Phase): Phase {
  return {
    words: phase.words.map((word, i) => (word === earlier.words[i] ? word : variables[i])),
    path: phase.path.filter((condition) => earlier.path.includes(condition)),
  };
}

/** The union of two phases whose paths differ only in the truth of one condition; otherwise undefined. */
export function unionOf(
  graph: Graph,
  origins: Origins,
  variables: readonly Node[],
  a: Phase,
  b: Phase,
): Phase | undefined {
  if (a.path.length !== b.path.length) return undefined;
  const own = a.path.filter((condition) => !b.path.includes(condition));
  if (own.length !== 1 || !b.path.includes(graph.not(own[0]))) return undefined;
  const words = a.words.map((word, i) => chosenByParts(graph, own[0], word, b.words[i]));
  const common = a.path.filter((condition) => condition !== own[0]);
  return forgetting(graph, origins, variables, words, common);
}

/** Bits that both words have stay as they are, so that the next bit of an operand is still plain. */
function chosenByParts(graph: Graph, condition: Node, ifOne: Node, ifZero: Node): Node {
  const cuts = ascending([ifOne, ifZero].flatMap((word) => partsOf(graph, word).map(({ low }) => low)));
  const runs: { low: number; end: number; isCommon: boolean }[] = [];
  cuts.forEach((low, i) => {
    const end = cuts[i + 1] ?? graph.width(ifOne);
    const isCommon = graph.slice(ifOne, low, end - low) === graph.slice(ifZero, low, end - low);
    if (runs.at(-1)?.isCommon === isCommon) runs.at(-1)!.end = end;
    else runs.push({ low, end, isCommon });
  });
  const chosen = ({ low, end }: (typeof runs)[number]): Node =>
    graph.mux(condition, graph.slice(ifOne, low, end - low), graph.slice(ifZero, low, end - low));
  return graph.concat(runs.map(chosen));
}

function ascending(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}
