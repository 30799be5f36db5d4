// Small steps from proved claims to another, in which the words that they speak of are left free.
import type { Budget } from '../../base/budget.js';
import type { Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isWiring, Op } from '../../graph/operator.js';
import { merged } from '../../verify/claims.js';
import type { Word } from '../netlist/arithmetic.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { withCircuit } from './circuit.js';
import type { List, Writer } from './writer.js';

/** For one bit, before the other end of the word is tried. */
const FIRST_CONFLICTS = 100;

/** Claims that may be used if they are proved, and the words that they are about. */
export interface Knowledge {
  facts: readonly Claim[];
  free: readonly Node[];
}

export function joined(parts: readonly Knowledge[]): Knowledge {
  return { facts: parts.flatMap(({ facts }) => facts), free: parts.flatMap(({ free }) => free) };
}

/** The claim that a bit is 1. */
export function truthOf(graph: Graph, bit: Node, assume = graph.ones(1)): Claim {
  return { left: graph.ones(1), right: bit, assume };
}

/** The nodes from which these words are wired. A bit and its inverse have one source. */
export function sourcesOf(graph: Graph, words: readonly Node[]): Node[] {
  const isSource = (node: Node): boolean =>
    !isWiring(graph.op(node)) && !(graph.op(node) === Op.Not && graph.width(node) === 1);
  return cone(graph, words, isSource).filter((node) => isSource(node) && graph.op(node) !== Op.Const);
}

/** Cuts that make each of these words a sum of variables of the algebra. */
export function cutsFor(writer: Writer, words: readonly Node[]): List[] {
  const { graph } = writer;
  const cuts = new Map(sourcesOf(graph, words).map((source) => [source, new Set<number>()]));
  for (const slice of cone(graph, words, (node) => cuts.has(node)).filter((node) => graph.op(node) === Op.Slice))
    cuts
      .get(graph.operand(slice, 0))!
      .add(graph.low(slice))
      .add(graph.low(slice) + graph.width(slice));
  return [...cuts].map(([source, positions]) => {
    const inner = [...positions].filter((position) => position > 0 && position < graph.width(source));
    return [writer.index(source), ...inner.sort((a, b) => a - b)];
  });
}

/** By the algebra, for any values of the words. */
export function byIdentity(writer: Writer, claim: Claim, words: readonly Node[]): boolean {
  return writer.has(claim) || writer.step('algebra', writer.claim(claim), ...cutsFor(writer, words));
}

/** A coefficient and its factors, as the step `bounds` takes them. */
export type Product = readonly [bigint, ...Node[]];

/** The claim that the conditions never hold together, which is proved if the products add up to less than 0. */
export function byBounds(
  writer: Writer,
  conditions: readonly Node[],
  products: readonly Product[],
  cuts: readonly List[],
): Claim {
  const { graph } = writer;
  const claim = truthOf(
    graph,
    graph.zero(1),
    conditions.reduce((all, condition) => graph.and(all, condition)),
  );
  const written = products.map(([coefficient, ...factors]) => [coefficient, ...factors.map(writer.index)].join('*'));
  if (!writer.has(claim)) writer.step('bounds', writer.claim(claim), written, ...cuts);
  return claim;
}

/** By SAT. The claims have one assumption. */
export function byFacts(writer: Writer, claims: readonly Claim[], { facts, free }: Knowledge, budget: Budget): boolean {
  const open = claims.filter((claim) => !writer.has(claim));
  if (open.length === 0) return true;
  withCircuit(writer, budget, sourcesOf(writer.graph, free), (circuit) => {
    const { blaster, netlist } = circuit;
    const solver = new NetlistSolver(netlist, budget);
    solver.assert(circuit.suppose(open[0].assume));
    for (const pair of facts.flatMap((fact) => circuit.know(fact))) solver.assertEqual(...pair);
    for (const claim of open) {
      const [left, right] = [claim.left, claim.right].map((side) => blaster.word(side));
      if (areEqual(solver, left, right)) circuit.conclude(claim);
    }
  });
  return open.every((claim) => writer.has(claim));
}

/** Each bit that is proved helps with the others. The easiest are the lowest of a sum, and the highest of a search. */
function areEqual(solver: NetlistSolver, left: Word, right: Word): boolean {
  const open = [...left.keys()].reverse();
  for (let conflicts = FIRST_CONFLICTS; open.length > 0;) {
    const answer = solver.canDiffer(left[open.at(-1)!], right[open.at(-1)!], conflicts);
    if (answer === 'sat') return false;
    if (answer === 'unsat') open.pop();
    else {
      open.reverse();
      conflicts *= 2;
    }
  }
  return true;
}

/** The claim with words replaced by equal ones, and the step that leads back once that is proved. */
export function merging(
  writer: Writer,
  claim: Claim,
  replacements: ReadonlyMap<Node, Node>,
): { rest: Claim; conclude(): boolean } {
  const pairs = (): List[] => [...replacements].map((pair) => pair.map(writer.index));
  return {
    rest: merged(writer.graph, claim, replacements),
    conclude: () => writer.has(claim) || writer.step('merge', writer.claim(claim), ...pairs()),
  };
}
