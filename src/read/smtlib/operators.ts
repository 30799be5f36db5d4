// The functions of the core theory and of QF_BV, by the definitions of SMT-LIB 2.6, with the overflow tests of 2.7.
import { allBits, anyBit, negate, signedDiv, signedLess, signedRem, signedShiftRight } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';

type Build = (graph: Graph, operands: Node[], indices: bigint[]) => Node;
type Binary = (graph: Graph, a: Node, b: Node) => Node;

export interface Operator {
  /** `vector`: of one width. `vectors`: of any widths. `any`: of one sort. */
  takes: 'Bool' | 'vector' | 'vectors' | 'any';
  gives: 'Bool' | 'vector';
  /** The least and the greatest number of operands. */
  arity: [number, number];
  indices?: number;
  /** The width of the result, where it may be out of range. */
  width?(widths: number[], indices: bigint[]): bigint;
  build: Build;
}

const and: Binary = (graph, a, b) => graph.and(a, b);
const or: Binary = (graph, a, b) => graph.or(a, b);
const xor: Binary = (graph, a, b) => graph.xor(a, b);
const add: Binary = (graph, a, b) => graph.add(a, b);
const subtract: Binary = (graph, a, b) => graph.sub(a, b);
const multiply: Binary = (graph, a, b) => graph.mul(a, b);
const less: Binary = (graph, a, b) => graph.less(a, b);
const swapped =
  (binary: Binary): Binary =>
  (graph, a, b) =>
    binary(graph, b, a);
const inverted =
  (binary: Binary): Binary =>
  (graph, a, b) =>
    graph.not(binary(graph, a, b));

function unary(build: (graph: Graph, a: Node) => Node, gives: Operator['gives'] = 'vector'): Operator {
  return { takes: 'vector', gives, arity: [1, 1], build: (graph, [a]) => build(graph, a) };
}

function binary(build: Binary, most = 2): Operator {
  const fold: Build = (graph, operands) => operands.reduce((a, b) => build(graph, a, b));
  return { takes: 'vector', gives: 'vector', arity: [2, most], build: fold };
}

function leftAssociative(build: Binary): Operator {
  return binary(build, Infinity);
}

function predicate(build: Binary): Operator {
  return { ...binary(build), gives: 'Bool' };
}

function logical(least: number, build: Build, most = Infinity): Operator {
  return { takes: 'Bool', gives: 'Bool', arity: [least, most], build };
}

function indexed(build: (graph: Graph, a: Node, index: bigint) => Node, width?: Operator['width']): Operator {
  const apply: Build = (graph, [a], [index]) => build(graph, a, index);
  return { takes: 'vector', gives: 'vector', arity: [1, 1], indices: 1, width, build: apply };
}

function extension(signed: boolean): Operator {
  const extend = (graph: Graph, a: Node, more: bigint): Node => graph.resize(a, graph.width(a) + Number(more), signed);
  return indexed(extend, ([width], [more]) => BigInt(width) + more);
}

function all(graph: Graph, conditions: Node[]): Node {
  return conditions.reduce((a, b) => graph.and(a, b), graph.ones(1));
}

function allEqual(graph: Graph, [first, ...others]: Node[]): Node {
  return all(
    graph,
    others.map((other) => graph.eq(first, other)),
  );
}

function allDistinct(graph: Graph, operands: Node[]): Node {
  return all(
    graph,
    operands.flatMap((a, i) => operands.slice(0, i).map((b) => graph.not(graph.eq(b, a)))),
  );
}

function isZero(graph: Graph, a: Node): Node {
  return graph.not(anyBit(graph, a));
}

/** a / 0 is all ones. */
const unsignedQuotient: Binary = (graph, a, b) =>
  graph.mux(isZero(graph, b), graph.ones(graph.width(a)), graph.div(a, b));

/** The quotient of the magnitudes, negated if the signs differ. So a / 0 is 1 for a negative a, and −1 for any other. */
const signedQuotient: Binary = (graph, a, b) => {
  const byZero = graph.mux(graph.topBit(a), graph.constant(1n, graph.width(a)), graph.ones(graph.width(a)));
  return graph.mux(isZero(graph, b), byZero, signedDiv(graph, a, b));
};

/** Has the sign of the divisor. */
const signedModulo: Binary = (graph, a, b) => {
  const remainder = signedRem(graph, a, b);
  const signsDiffer = graph.xor(graph.topBit(a), graph.topBit(b));
  return graph.mux(graph.and(signsDiffer, anyBit(graph, remainder)), graph.add(remainder, b), remainder);
};

function rotateLeft(graph: Graph, a: Node, amount: bigint): Node {
  const width = graph.width(a);
  const by = (Number(amount % BigInt(width)) + width) % width;
  return by === 0 ? a : graph.concat([graph.slice(a, width - by, by), graph.slice(a, 0, width - by)]);
}

/** Whether the exact result does not fit the operands' width. */
function overflows(operation: Binary, signed: boolean): Operator {
  return predicate((graph, a, b) => {
    const width = graph.width(a);
    const exactWidth = operation === multiply ? 2 * width : width + 1;
    const exact = operation(graph, graph.resize(a, exactWidth, signed), graph.resize(b, exactWidth, signed));
    return graph.not(graph.eq(exact, graph.resize(graph.slice(exact, 0, width), exactWidth, signed)));
  });
}

function isLeast(graph: Graph, a: Node): Node {
  return graph.eq(a, graph.constant(1n << BigInt(graph.width(a) - 1), graph.width(a)));
}

const TABLE: Record<string, Operator> = {
  true: logical(0, (graph) => graph.ones(1), 0),
  false: logical(0, (graph) => graph.zero(1), 0),
  not: logical(1, (graph, [a]) => graph.not(a), 1),
  and: logical(1, all),
  or: logical(1, leftAssociative(or).build),
  xor: logical(1, leftAssociative(xor).build),
  '=>': logical(2, (graph, operands) => operands.reduceRight((then, given) => graph.or(graph.not(given), then))),
  '=': { takes: 'any', gives: 'Bool', arity: [2, Infinity], build: allEqual },
  distinct: { takes: 'any', gives: 'Bool', arity: [2, Infinity], build: allDistinct },

  concat: {
    takes: 'vectors',
    gives: 'vector',
    arity: [1, Infinity],
    width: (widths) => BigInt(widths.reduce((sum, width) => sum + width)),
    build: (graph, operands) => graph.concat(operands.toReversed()),
  },
  extract: {
    takes: 'vector',
    gives: 'vector',
    arity: [1, 1],
    indices: 2,
    width: ([width], [high, low]) => (high < width ? high - low + 1n : 0n),
    build: (graph, [a], [high, low]) => graph.slice(a, Number(low), Number(high - low) + 1),
  },
  repeat: indexed(
    (graph, a, count) => graph.concat(new Array<Node>(Number(count)).fill(a)),
    ([width], [count]) => BigInt(width) * count,
  ),
  zero_extend: extension(false),
  sign_extend: extension(true),
  rotate_left: indexed(rotateLeft),
  rotate_right: indexed((graph, a, amount) => rotateLeft(graph, a, -amount)),

  bvnot: unary((graph, a) => graph.not(a)),
  bvneg: unary(negate),
  bvredor: unary(anyBit),
  bvredand: unary(allBits),
  bvand: leftAssociative(and),
  bvor: leftAssociative(or),
  bvxor: leftAssociative(xor),
  bvnand: binary(inverted(and)),
  bvnor: binary(inverted(or)),
  bvxnor: binary(inverted(xor)),
  bvcomp: binary((graph, a, b) => graph.eq(a, b)),
  bvadd: leftAssociative(add),
  bvsub: leftAssociative(subtract),
  bvmul: leftAssociative(multiply),
  bvudiv: binary(unsignedQuotient),
  bvurem: binary((graph, a, b) => graph.rem(a, b)),
  bvsdiv: binary(signedQuotient),
  bvsrem: binary(signedRem),
  bvsmod: binary(signedModulo),
  bvshl: binary((graph, a, b) => graph.shl(a, b)),
  bvlshr: binary((graph, a, b) => graph.shr(a, b)),
  bvashr: binary(signedShiftRight),

  bvult: predicate(less),
  bvugt: predicate(swapped(less)),
  bvuge: predicate(inverted(less)),
  bvule: predicate(inverted(swapped(less))),
  bvslt: predicate(signedLess),
  bvsgt: predicate(swapped(signedLess)),
  bvsge: predicate(inverted(signedLess)),
  bvsle: predicate(inverted(swapped(signedLess))),

  bvnego: unary(isLeast, 'Bool'),
  bvuaddo: overflows(add, false),
  bvsaddo: overflows(add, true),
  bvusubo: predicate(less),
  bvssubo: overflows(subtract, true),
  bvumulo: overflows(multiply, false),
  bvsmulo: overflows(multiply, true),
  bvsdivo: predicate((graph, a, b) => graph.and(isLeast(graph, a), allBits(graph, b))),
};

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(Object.entries(TABLE));

/** Scripts that are older than an operator may define a function of its name. */
export function isBuiltIn(name: string): boolean {
  return ['ite', 'let', '!', '_'].includes(name) || (OPERATORS.has(name) && !/^bv(?:red.*|.*o)$/.test(name));
}
