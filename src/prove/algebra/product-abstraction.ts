import { bitLength, pow2, trailingZeros } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { copyNode } from '../../graph/rebuild.js';
import type { Lift } from './lift.js';
import type { Normaliser } from './normaliser.js';
import { magnitudeBits } from './polynomial/interval.js';
import {
  add,
  balanced,
  reduce,
  variablesOf,
  type Monomial,
  type Polynomial,
  type Variable,
} from './polynomial/polynomial.js';
import { tightRange } from './rules/range.js';
import { GraphWriter } from './to-graph.js';

/** node = factor·(the group's first polynomial) + rest, mod 2^width. */
interface Member {
  node: Node;
  factor: bigint;
  rest: Polynomial;
}

interface Group {
  lift: Lift;
  members: Member[];
}

export interface Abstraction {
  left: Node;
  right: Node;
  /** What is known of the new inputs. */
  constraint: Node;
  /** How many products the two sides were found to share. */
  shared: number;
}

/**
 * Sums of products that both sides compute, up to a factor, linear terms or their width, become one free input.
 * What holds for every value of that input holds for the product. With `exact`, they become one product instead.
 */
export function shareProducts(normaliser: Normaliser, left: Node, right: Node, exact = false): Abstraction {
  const { graph } = normaliser.setting;
  const [inLeft, inRight] = [left, right].map((root) => new Set(cone(graph, [root])));
  const groups = groupByProducts(normaliser, cone(graph, [left, right])).filter(
    ({ members }) => members.some(({ node }) => inLeft.has(node)) && members.some(({ node }) => inRight.has(node)),
  );
  const writer = new GraphWriter(graph, normaliser.facts);
  const images = new Map<Node, Node>();
  const memberships = new Map(
    groups.flatMap((group) => group.members.map((member) => [member.node, { group, member }])),
  );
  const values = new Map<Group, Node>();
  let constraint = graph.ones(1);
  const valueOf = (group: Group): Node => {
    if (exact) return group.members[0].node;
    const { value, within } = freeValue(graph, normaliser, group.lift);
    constraint = graph.and(constraint, within);
    return value;
  };
  for (const node of cone(graph, [left, right], (leaf) => memberships.has(leaf))) {
    const membership = memberships.get(node);
    if (membership === undefined) {
      images.set(
        node,
        copyNode(graph, node, graph, (operand) => images.get(operand)!),
      );
      continue;
    }
    const { group, member } = membership;
    if (!values.has(group)) values.set(group, valueOf(group));
    const width = graph.width(node);
    const scaled = graph.mul(
      graph.resize(values.get(group)!, width, true),
      graph.constant(member.factor < 0n ? -member.factor : member.factor, width),
    );
    images.set(node, graph.binary(member.factor < 0n ? Op.Sub : Op.Add, writer.wrapped(member.rest, width), scaled));
  }
  return { left: images.get(left)!, right: images.get(right)!, constraint, shared: values.size };
}

/** A new input in two's complement, and the condition that it lies in the lift's range. */
function freeValue(graph: Graph, { facts }: Normaliser, lift: Lift): { value: Node; within: Node } {
  const tight = tightRange(facts, lift.polynomial);
  const lo = lift.range.lo > tight.lo ? lift.range.lo : tight.lo;
  const hi = lift.range.hi < tight.hi ? lift.range.hi : tight.hi;
  const width = Math.max(magnitudeBits({ lo, hi }), bitLength(hi > lo ? hi - lo : 1n)) + 1;
  const value = graph.resize(
    graph.input('product', Math.max(1, magnitudeBits({ lo, hi })) + (lo < 0n ? 1 : 0)),
    width + 1,
    lo < 0n,
  );
  const above = graph.sub(value, graph.constant(lo, width + 1));
  return { value, within: graph.not(graph.less(graph.constant(hi - lo, width + 1), above)) };
}

/** The plainest node founds a group, and of those the widest, since its polynomial holds at every smaller width. */
function groupByProducts(normaliser: Normaliser, nodes: readonly Node[]): Group[] {
  const { graph } = normaliser.setting;
  const groups = new Map<string, Group[]>();
  const arithmetic = nodes.filter(
    (node) => [Op.Add, Op.Sub, Op.Mul, Op.Concat].includes(graph.op(node)) && !isExtension(graph, node),
  );
  const isAtom = (variable: Variable): boolean => normaliser.facts.atoms.get(variable).kind !== 'field';
  const atomCounts = new Map(
    arithmetic.map((node) => [node, variablesOf(normaliser.lift(node).polynomial).filter(isAtom).length]),
  );
  for (const node of arithmetic.sort(
    (a, b) => atomCounts.get(a)! - atomCounts.get(b)! || graph.width(b) - graph.width(a) || a - b,
  )) {
    const lift = normaliser.lift(node);
    const products = [...lift.polynomial.keys()]
      .filter((monomial) => isProduct(normaliser, monomial))
      .sort((a, b) => a.id - b.id);
    if (products.length === 0) continue;
    const key = `${products[0].id},${products.at(-1)!.id}`;
    const candidates = groups.get(key) ?? [];
    // A founder's node stands for its polynomial only mod 2^(its width).
    const joined = candidates
      .filter(({ members }) => graph.width(members[0].node) >= graph.width(node))
      .some((group) => {
        const member = relate(normaliser, group.lift.polynomial, node, products[0]);
        return member !== undefined && group.members.push(member);
      });
    if (!joined) groups.set(key, [...candidates, { lift, members: [{ node, factor: 1n, rest: new Map() }] }]);
  }
  return [...groups.values()].flat();
}

function isExtension(graph: Graph, node: Node): boolean {
  return (
    graph.op(node) === Op.Concat &&
    graph
      .operands(node)
      .slice(1)
      .every((part) => graph.op(part) === Op.Const || graph.op(part) === Op.Repeat)
  );
}

function isProduct({ facts }: Normaliser, monomial: Monomial): boolean {
  return facts.ring.wordDegree(monomial) >= 2;
}

function relate(normaliser: Normaliser, first: Polynomial, node: Node, leading: Monomial): Member | undefined {
  const { polynomial } = normaliser.lift(node);
  const modulus = pow2(normaliser.setting.graph.width(node));
  const shift = trailingZeros(polynomial.get(leading)!) - trailingZeros(first.get(leading)!);
  if (shift < 0) return undefined;
  const factor = [pow2(shift), -pow2(shift)].find(
    (candidate) => balanced(polynomial.get(leading)! - candidate * first.get(leading)!, modulus) === 0n,
  );
  if (factor === undefined) return undefined;
  const rest = reduce(add(polynomial, first, -factor), modulus);
  const isSimple =
    normaliser.facts.atoms.isOverInputs(rest) && ![...rest.keys()].some((monomial) => isProduct(normaliser, monomial));
  return isSimple ? { node, factor, rest } : undefined;
}
