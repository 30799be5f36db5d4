// Word-wide logic as polynomials: a ^ b = a + b − 2·(a & b), a | b = a + b − (a & b), ~a = −1 − a.
// These hold for integers in two's complement, and so mod 2^n for any lifts.
import { mask, pow2 } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { applyBinary, isBitwise, Op, type BinaryOp } from '../../../graph/operator.js';
import type { Facts } from '../facts.js';
import { isMask } from '../input-fields.js';
import type { Lift } from '../lift.js';
import { magnitudeBits, meet, min, type Interval } from '../polynomial/interval.js';
import {
  accumulate,
  constant,
  constantTerm,
  isConstant,
  keyOf,
  type Polynomial,
  type Terms,
} from '../polynomial/polynomial.js';
import { mobius } from './table.js';

/** Logic over up to this many words is read as one function of them. */
const MOST_LEAVES = 5;

/** The logic under a node as a linear combination of ands of its leaves, which is canonical for those leaves. */
export function liftLogic(graph: Graph, facts: Facts, node: Node, liftOf: (leaf: Node) => Lift): Lift {
  const leaves = leavesOf(graph, node) ?? graph.operands(node);
  const operands = new Map<string, Lift>();
  for (const lift of leaves.map(liftOf)) if (!isUniform(lift)) operands.set(keyOf(lift.polynomial), lift);
  const keys = [...operands.keys()].sort();
  const lifts = keys.map((key) => operands.get(key)!);
  const rows = 1 << keys.length;
  const tables = new Map(
    leaves.map((leaf) => {
      const lift = liftOf(leaf);
      return [
        leaf,
        isUniform(lift)
          ? constantTerm(lift.polynomial) & mask(rows)
          : columnOf(keys.indexOf(keyOf(lift.polynomial)), rows),
      ];
    }),
  );
  const table = truthTable(graph, node, tables, rows);
  const terms: Terms = new Map();
  mobius(Array.from({ length: rows }, (_, row) => (table >> BigInt(row)) & 1n)).forEach((coefficient, subset) => {
    if (coefficient !== 0n)
      accumulate(
        terms,
        conjunction(
          facts,
          lifts.filter((_, i) => subset & (1 << i)),
        ),
        coefficient,
      );
  });
  return { polynomial: terms, range: meet(facts.range(terms), logicRange(lifts, (table & 1n) === 1n)) };
}

/** If in each stretch of bits one operand is a mask, the logic as a concatenation of those stretches. */
export function splitAtMasks(graph: Graph, node: Node): Node | undefined {
  const operands = graph.operands(node);
  const starts = operands.flatMap((operand) => (graph.op(operand) === Op.Concat ? graph.offsets(operand) : []));
  const positions = [...new Set([0, ...starts, graph.width(node)])].sort((a, b) => a - b);
  if (positions.length === 2) return undefined;
  const stretches = positions
    .slice(1)
    .map((end, i) => operands.map((operand) => graph.slice(operand, positions[i], end - positions[i])));
  if (!stretches.every((pair) => pair.some((operand) => isMask(graph, operand) || graph.width(operand) === 1)))
    return undefined;
  return graph.concat(stretches.map(([a, b]) => graph.binary(graph.op(node) as BinaryOp, a, b)));
}

/** All zeros or all ones. */
function isUniform({ polynomial }: Lift): boolean {
  return isConstant(polynomial) && (constantTerm(polynomial) === 0n || constantTerm(polynomial) === -1n);
}

function leavesOf(graph: Graph, root: Node): Node[] | undefined {
  const seen = new Set([root]);
  const leaves: Node[] = [];
  for (const node of seen) {
    const operands = graph.operands(node);
    if (isBitwise(graph.op(node)) && (node === root || !operands.some((operand) => isMask(graph, operand))))
      operands.forEach((operand) => seen.add(operand));
    else if (leaves.push(node) > MOST_LEAVES) return undefined;
    if (seen.size > 16 * MOST_LEAVES) return undefined;
  }
  return leaves;
}

function columnOf(index: number, rows: number): bigint {
  let column = 0n;
  for (let row = 0; row < rows; row++) if (row & (1 << index)) column |= pow2(row);
  return column;
}

function truthTable(graph: Graph, node: Node, tables: Map<Node, bigint>, rows: number): bigint {
  if (!tables.has(node)) {
    const [a, b] = graph.operands(node).map((operand) => truthTable(graph, operand, tables, rows));
    tables.set(node, graph.op(node) === Op.Not ? a ^ mask(rows) : applyBinary(graph.op(node) as BinaryOp, a, b, rows));
  }
  return tables.get(node)!;
}

function conjunction(facts: Facts, lifts: readonly Lift[]): Polynomial {
  const operands = lifts.map((lift) => lift.polynomial);
  if (operands.every(isConstant)) return constant(operands.reduce((all, operand) => all & constantTerm(operand), -1n));
  if (operands.length === 1) return operands[0];
  // An and is no larger than any non-negative operand.
  const limits = lifts.filter(({ range }) => range.lo >= 0n).map(({ range }) => range.hi);
  return facts.atom(
    { kind: 'and', operands },
    limits.length > 0 ? { lo: 0n, hi: limits.reduce(min) } : logicRange(lifts, false),
  );
}

/** Above the operands' bits, logic only repeats its value on their signs. */
function logicRange(lifts: readonly Lift[], isOneOnZeros: boolean): Interval {
  const size = pow2(Math.max(0, ...lifts.map(({ range }) => magnitudeBits(range))));
  if (lifts.some(({ range }) => range.lo < 0n)) return { lo: -size, hi: size - 1n };
  return isOneOnZeros ? { lo: -size, hi: -1n } : { lo: 0n, hi: size - 1n };
}
