// Values of single input bits, and the settings of a few of them that make a condition true.
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Inputs } from '../../miter/miter.js';

export interface Level {
  /** An index into the shared inputs. */
  index: number;
  bit: number;
  high: boolean;
}

/** Levels that hold together. */
export type Setting = readonly Level[];

const MOST_LEVELS = 4;
const MOST_SETTINGS = 8;

function isSameBit(a: Level, b: Level): boolean {
  return a.index === b.index && a.bit === b.bit;
}

export function implies(a: Setting, b: Setting): boolean {
  return b.every((level) => a.some((own) => isSameBit(own, level) && own.high === level.high));
}

export function opposes(a: Setting, b: Setting): boolean {
  return b.some((level) => a.some((own) => isSameBit(own, level) && own.high !== level.high));
}

/** One bit: the inputs have these levels. */
export function holdsSetting(graph: Graph, inputs: Inputs, setting: Setting): Node {
  const levelOf = ({ index, bit, high }: Level): Node => {
    const node = graph.bit(inputs[index], bit);
    return high ? node : graph.not(node);
  };
  return setting.reduce((all, level) => graph.and(all, levelOf(level)), graph.ones(1));
}

export function withSetting(graph: Graph, inputs: Inputs, setting: Setting): Inputs {
  return setting.reduce((words, { index, bit, high }) => {
    const place = graph.constant(1n << BigInt(bit), graph.width(words[index]));
    return words.with(index, high ? graph.or(words[index], place) : graph.and(words[index], graph.not(place)));
  }, inputs);
}

/** The shortest settings that make a one-bit node over these inputs true, whatever else they hold. */
export function settingsOf(graph: Graph, inputs: Inputs, condition: Node): Setting[] {
  const known = new Map<Node, [ifLow: Setting[], ifHigh: Setting[]]>();
  const settle = (node: Node): [Setting[], Setting[]] => {
    const [input, bit] = graph.op(node) === Op.Slice ? [graph.operand(node, 0), graph.low(node)] : [node, 0];
    const index = inputs.indexOf(input);
    if (index >= 0) return [[[{ index, bit, high: false }]], [[{ index, bit, high: true }]]];
    const [a, b, c] = graph.operands(node).map((operand) => known.get(operand)!);
    switch (graph.op(node)) {
      case Op.Const:
        return graph.isZero(node) ? [[[]], []] : [[], [[]]];
      case Op.Not:
        return [a[1], a[0]];
      case Op.And:
        return [either(a[0], b[0]), both(a[1], b[1])];
      case Op.Or:
        return [both(a[0], b[0]), either(a[1], b[1])];
      case Op.Xor:
        return [choice(a, b[1], b[0]), choice(a, b[0], b[1])];
      case Op.Mux:
        return [choice(a, b[0], c[0]), choice(a, b[1], c[1])];
      default:
        return [[], []];
    }
  };
  for (const node of cone(graph, [condition])) known.set(node, graph.width(node) === 1 ? settle(node) : [[], []]);
  return known.get(condition)![1];
}

function either(a: readonly Setting[], b: readonly Setting[]): Setting[] {
  const all = [...a, ...b].sort((x, y) => x.length - y.length);
  return all.filter((setting, i) => all.findIndex((other) => implies(setting, other)) === i).slice(0, MOST_SETTINGS);
}

function both(a: readonly Setting[], b: readonly Setting[]): Setting[] {
  const joined = a.flatMap((x) =>
    b.filter((y) => !opposes(x, y)).map((y) => [...x, ...y.filter((level) => !implies(x, [level]))]),
  );
  return either(
    joined.filter(({ length }) => length <= MOST_LEVELS),
    [],
  );
}

function choice([low, high]: Setting[][], ifHigh: readonly Setting[], ifLow: readonly Setting[]): Setting[] {
  return either(both(high, ifHigh), both(low, ifLow));
}
