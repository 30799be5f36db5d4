// One `check-sat` over bit-vectors, as claims for the waterfall.
import type { Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { conjuncts } from '../../graph/conjuncts.js';
import { evaluate } from '../../graph/evaluate.js';
import { Graph, type Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unpack, type PackedCone } from '../../graph/pack.js';
import { decide } from '../../prove/waterfall/waterfall.js';
import type { TaskContext } from '../context.js';
import { LIMIT_OPTIONS, type Limits } from '../options/limits.js';
import { resolveOptions } from '../options/option.js';
import { substituteDefinitions } from './definitions.js';

/** Can the last node of the cone be 1? */
export type Question = { cone: PackedCone } & Limits;

/** `values` are those of the cone's inputs, in their order. */
export type Answer =
  | { status: 'sat'; values: bigint[] }
  | { status: 'unsat' }
  | { status: 'unknown'; reason: 'timeout' | 'memout' | 'incomplete' };

/** Where there are two parts, the first leaves the second a little time: that may be plainly contradictory. */
const FIRST_SHARE = 0.9;

export async function satisfyTask({ cone: packed, ...limits }: Question, context: TaskContext<never>): Promise<Answer> {
  const { threads } = resolveOptions(LIMIT_OPTIONS, limits);
  const graph = new Graph();
  const nodes = unpack(packed, graph);
  const inputs = [...new Set(nodes)].filter((node) => graph.op(node) === Op.Input);
  const [condition, ...images] = substituteDefinitions(graph, nodes.at(-1)!, inputs);

  const model = new Map<Node, bigint>();
  let unknown: Answer | undefined;
  const parts = independentParts(graph, condition);
  for (const part of parts) {
    const budget = context.budget.share(part === parts.at(-1) ? 1 : FIRST_SHARE);
    const [decision] = await decide(graph, [claimAgainst(graph, part)], {
      threads,
      seconds: budget.secondsLeft,
      onProgress: (_, stage, detail) => context.progress({ subject: 'check-sat', stage, detail }),
    });
    if (decision.verdict === 'equivalent') return { status: 'unsat' };
    if (decision.verdict === 'unknown') {
      unknown ??= { status: 'unknown', reason: decision.outOfTime ? 'timeout' : 'incomplete' };
      continue;
    }
    for (const node of cone(graph, part)) if (decision.inputs.has(node)) model.set(node, decision.inputs.get(node)!);
  }
  return unknown ?? { status: 'sat', values: images.map(evaluate(graph, images, model)) };
}

/**
 * The conjuncts of a condition, in one list or in two that share no input. Each starts with its likeliest miter.
 * A model checker keeps the assertions of earlier steps, and those would only burden the proof of this one.
 */
function independentParts(graph: Graph, condition: Node): Node[][] {
  const literals = conjuncts(graph, condition).map(({ node, value }) => (value ? node : graph.not(node)));
  const nodes = cone(graph, literals);
  const sizes = new Float64Array(graph.size);
  const parents = Int32Array.from({ length: graph.size }, (_, node) => node);
  const find = (start: Node): Node => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const node of nodes) {
    const operands = graph.operands(node).filter((operand) => graph.op(operand) !== Op.Const);
    sizes[node] = Math.min(
      Number.MAX_VALUE,
      operands.reduce((sum, operand) => sum + sizes[operand], graph.width(node)),
    );
    for (const operand of operands) parents[find(operand)] = find(node);
  }
  literals.sort((a, b) => rankAsMiter(graph, b) - rankAsMiter(graph, a) || sizes[b] - sizes[a] || b - a);
  const isInFirst = (literal: Node): boolean => find(literal) === find(literals[0]);
  return [literals.filter(isInFirst), literals.filter((literal) => !isInFirst(literal))].filter(
    (part) => part.length > 0,
  );
}

/** A miter says that two terms differ, or that one of several pairs does. A bound, or `b != 0`, is more likely a premise. */
function rankAsMiter(graph: Graph, literal: Node): number {
  const isNegated = graph.op(literal) === Op.Not;
  const node = isNegated ? graph.operand(literal, 0) : literal;
  const op = graph.op(node);
  if (op === (isNegated ? Op.And : Op.Or) || (op === Op.Xor && !isNegated)) return 1;
  if (op !== Op.Eq || !isNegated) return 0;
  return graph.operands(node).every((operand) => graph.operands(operand).length === 0) ? 0 : 1;
}

/** The first literal is false wherever the others are true. */
function claimAgainst(graph: Graph, [miter, ...others]: readonly Node[]): Claim {
  const assume = others.reduce((all, literal) => graph.and(all, literal), graph.ones(1));
  const comparison = graph.op(miter) === Op.Xor ? miter : graph.not(miter);
  const isPair = comparison === miter || graph.op(comparison) === Op.Eq;
  const [left, right] = isPair ? graph.operands(comparison) : [graph.zero(1), miter];
  return { left, right, assume };
}
