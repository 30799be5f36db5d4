import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBinary, isBitwise, Op } from '../../graph/operator.js';
import { isMask, unextended } from '../algebra/input-fields.js';

/** What a claim is made of. The stages choose their methods and budgets by it. */
export interface Statistics {
  nodes: number;
  inputs: Node[];
  inputBits: number;
  /** Shifts of a variable by a variable. */
  shifts: number;
  /** Ands, ors and xors of single bits. */
  gates: number;
  /** The same of whole words, as in a carry-save tree. */
  rows: number;
  /** Other operations on words. */
  words: number;
  /** The bits that its operators take, in logic and arithmetic together. */
  bits: number;
  /** Those of them that are in gates, adder cells and tables. */
  logicBits: number;
  /** The partial products of its largest multiplier or divider of two variables. */
  productBits: number;
  /** About how many gates it has once it is bit-blasted. */
  cost: number;
  hasProduct: boolean;
  /** It divides by a variable. */
  hasDivider: boolean;
}

/** `{carry, sum} = x + y + z` is this wide, and no operation on words. */
const ADDER_CELL = 2;

/** The same of a counter of up to 15 bits. */
const COUNTER_CELL = 4;
/** A full adder, and the gate of a partial product. */
const GATES_PER_ADDER = 6;

/** The tactics that hold a whole goal as gates, with tables beside each, take about a gigabyte at this `cost`. */
export const MOST_GATES = 2_000_000;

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
    inputBits: 0,
    shifts: 0,
    gates: 0,
    rows: 0,
    words: 0,
    bits: 0,
    logicBits: 0,
    productBits: 0,
    cost: 0,
    hasProduct: false,
    hasDivider: false,
  };
  for (const node of nodes) {
    const op = graph.op(node);
    const isLogic = isBitwise(op) && op !== Op.Not;
    if (op === Op.Input) found.inputs.push(node);
    if (op === Op.Input) found.inputBits += graph.width(node);
    if ((op === Op.Shl || op === Op.Shr) && graph.op(graph.operand(node, 0)) !== Op.Const) found.shifts++;
    if (op === Op.Mul) found.hasProduct = true;
    if ((op === Op.Div || op === Op.Rem) && graph.op(graph.operand(node, 1)) !== Op.Const) found.hasDivider = true;
    if (isBinary(op)) found.bits += graph.width(graph.operand(node, 0));
    const isCell =
      (op === Op.Add && graph.width(node) <= COUNTER_CELL) ||
      (op === Op.Shr && graph.op(graph.operand(node, 0)) === Op.Const);
    if (isLogic || isCell || (op === Op.Mux && graph.width(node) === 1)) found.logicBits += graph.width(node);
    if (op === Op.Mul || op === Op.Div || op === Op.Rem) {
      const [a, b] = graph.operands(node).map((operand) => graph.significantWidth(unextended(graph, operand)));
      found.cost += GATES_PER_ADDER * a * b;
      if (graph.op(graph.operand(node, 1)) !== Op.Const) found.productBits = Math.max(found.productBits, a * b);
    } else if (isBinary(op) || op === Op.Mux) {
      found.cost += graph.width(graph.operand(node, op === Op.Mux ? 1 : 0)) * (isLogic ? 1 : GATES_PER_ADDER);
    }
    if (graph.width(node) === 1) found.gates += Number(isLogic);
    else if (isLogic && !graph.operands(node).some((operand) => isMask(graph, operand))) found.rows++;
    else if (graph.width(node) > ADDER_CELL && op !== Op.Const && op !== Op.Concat && op !== Op.Slice) found.words++;
  }
  return found;
}

/** In bits of logic and arithmetic. */
const SMALL_LOGIC = 3000;

export function isSmallLogic({ nodes, bits, hasProduct }: Statistics): boolean {
  return !hasProduct && Math.max(nodes, bits) <= SMALL_LOGIC;
}
