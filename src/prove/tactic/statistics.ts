import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBinary, isBitwise, Op } from '../../graph/operator.js';
import { isMask } from '../algebra/input-fields.js';
import type { Goal } from './goal.js';

/** What a claim is made of. The stages choose their methods and budgets by it. */
export interface Statistics {
  nodes: number;
  inputs: Node[];
  /** Ands, ors and xors of single bits. */
  gates: number;
  /** The same of whole words, as in a carry-save tree. */
  rows: number;
  /** Other operations on words. */
  words: number;
  /** The bits that its operators take, in logic and arithmetic together. */
  bits: number;
  hasProduct: boolean;
  /** It divides by a variable. */
  hasDivider: boolean;
}

/** `{carry, sum} = x + y + z` is this wide, and no operation on words. */
const ADDER_CELL = 2;

const cache = new WeakMap<Graph, Map<string, Statistics>>();

/** A netlist has millions of nodes, so each claim is walked once. */
export function statisticsOf(graph: Graph, claim: Claim): Statistics {
  if (!cache.has(graph)) cache.set(graph, new Map());
  const known = cache.get(graph)!;
  const key = rootsOf(claim).join();
  if (!known.has(key)) known.set(key, count(graph, cone(graph, rootsOf(claim))));
  return known.get(key)!;
}

function count(graph: Graph, nodes: readonly Node[]): Statistics {
  const found: Statistics = {
    nodes: nodes.length,
    inputs: [],
    gates: 0,
    rows: 0,
    words: 0,
    bits: 0,
    hasProduct: false,
    hasDivider: false,
  };
  for (const node of nodes) {
    const op = graph.op(node);
    const isLogic = isBitwise(op) && op !== Op.Not;
    if (op === Op.Input) found.inputs.push(node);
    if (op === Op.Mul) found.hasProduct = true;
    if ((op === Op.Div || op === Op.Rem) && graph.op(graph.operand(node, 1)) !== Op.Const) found.hasDivider = true;
    if (isBinary(op)) found.bits += graph.width(graph.operand(node, 0));
    if (graph.width(node) === 1) found.gates += Number(isLogic);
    else if (isLogic && !graph.operands(node).some((operand) => isMask(graph, operand))) found.rows++;
    else if (graph.width(node) > ADDER_CELL && op !== Op.Const && op !== Op.Concat && op !== Op.Slice) found.words++;
  }
  return found;
}

/** In bits of logic and arithmetic. */
const SMALL_LOGIC = 3000;
const MANY_GATES = 100;

/** Small logic that is mostly single gates, or that divides, seldom has a short polynomial. */
export function suitsGates(goal: Goal): boolean {
  const found = statisticsOf(goal.graph, goal);
  return isSmallLogic(found) && (found.hasDivider || found.gates > MANY_GATES + found.words);
}

export function isSmallLogic({ nodes, bits, hasProduct }: Statistics): boolean {
  return !hasProduct && Math.max(nodes, bits) <= SMALL_LOGIC;
}
