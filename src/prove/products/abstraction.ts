// The product that both sides compute becomes one free word, with the facts that the logic around it relies on.
// What holds for every such word holds for the product.
import { mapClaim, rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isWiring, Op } from '../../graph/operator.js';
import { rebuild, rewriteCone } from '../../graph/rebuild.js';
import { sampleWords } from '../simulation/samples.js';
import {
  asShifted,
  leadingFacts,
  productsUnder,
  rangeFact,
  throughExactProduct,
  trailingFact,
  trimmed,
  type Product,
} from './product.js';
import { areMostlyShifted, recognise, type Recognition } from './recognise.js';

/** Where a split is false, the products are not known to be related, and had better not matter. */
export type ClaimWithSplits = Claim & { splits: Node[] };

export type Prove = (lemma: Claim) => Promise<boolean>;

/** A claim that implies the given one, and in which each product is exact and, where a lemma allows, written with `*`. */
export async function withPlainProducts(graph: Graph, given: Claim, prove: Prove): Promise<Claim> {
  const wide = new Set(productsUnder(graph, rootsOf(given)).map(({ node }) => node));
  let claim = mapClaim(
    given,
    rewriteCone(graph, rootsOf(given), (node, image) =>
      wide.has(node) ? throughExactProduct(graph, node, image) : undefined,
    ),
  );
  const tried = new Set<Node>();
  // Each replacement makes a new product, so the count of the first ones bounds the work.
  while (tried.size < wide.size) {
    const next = unsharedProducts(graph, claim).find(({ node }) => !tried.has(node));
    if (next === undefined) break;
    tried.add(next.node);
    const own = cone(graph, [next.other]);
    const samples = sampleWords(graph, claim, [...own, next.x, next.y]);
    const found = samples && recognise(graph, next, own, samples);
    if (found === undefined || found.lemma.left === found.lemma.right) continue;
    if (!(await prove(withFreeFactors(graph, found))) && !(await prove({ ...found.lemma, assume: claim.assume })))
      continue;
    const { left, right } = mapClaim(claim, rebuild(graph, rootsOf(claim), graph, found.replacements));
    claim = { left, right, assume: graph.and(claim.assume, found.fact) };
  }
  return claim;
}

/** Undefined if the sides have no product in common, even up to shifts of the factors. */
export function withFreeProducts(graph: Graph, given: Claim, knowsTrailingZeros: boolean): ClaimWithSplits | undefined {
  const claim = withShiftedProducts(graph, given);
  const [left, right] = [claim.left, claim.right].map((root) => productsUnder(graph, [root]).map(({ node }) => node));
  if (!left.some((node) => right.includes(node))) return undefined;
  const products = new Map(productsUnder(graph, rootsOf(claim)).map((product) => [product.node, product]));
  let facts = graph.ones(1);
  const image = rewriteCone(graph, [...rootsOf(claim), ...claim.splits], (node, imageOf) => {
    if (!products.has(node)) return undefined;
    const [x, y] = graph.operands(node).map((operand) => trimmed(graph, imageOf(operand)));
    const p = graph.input('product', graph.width(x) + graph.width(y));
    facts = graph.and(facts, leadingFacts(graph, p, x, y));
    if (knowsTrailingZeros) facts = graph.and(facts, trailingFact(graph, p, x, y));
    return graph.resize(p, graph.width(node));
  });
  return { ...mapClaim(claim, image), assume: graph.and(image(claim.assume), facts), splits: claim.splits.map(image) };
}

/** A product whose factors seem to be those of one on the other side, shifted left, is that one shifted wherever they are. */
function withShiftedProducts(graph: Graph, claim: Claim): ClaimWithSplits {
  const products = unsharedProducts(graph, claim);
  const samples = sampleWords(
    graph,
    claim,
    products.flatMap(({ x, y }) => [x, y]),
  );
  if (samples === undefined) return { ...claim, splits: [] };
  const isScaled = (large: Node, small: Node): boolean => {
    const [a, b] = [samples.get(large)!, samples.get(small)!];
    return (
      areMostlyShifted(a, b) &&
      a.filter((value, i) => value < b[i]).length <= a.filter((value, i) => value > b[i]).length
    );
  };
  const isExact = ({ node, x, y }: Product): boolean => graph.width(node) >= graph.width(x) + graph.width(y);
  const replacements = new Map<Node, Node>();
  const isNeverShifted = (large: Node, small: Node): boolean => {
    const others = samples.get(small)!;
    return samples.get(large)!.every((value, i) => value === others[i] || !areMostlyShifted([value], [others[i]]));
  };
  const splits: Node[] = [];
  let facts = graph.ones(1);
  for (const scaled of products.filter(isExact)) {
    const others = products.filter(
      (product) => product.other !== scaled.other && isExact(product) && !replacements.has(product.node),
    );
    const plain = others
      .flatMap((product) => [product, { ...product, x: product.y, y: product.x }])
      .find(({ x, y }) => isScaled(scaled.x, x) && isScaled(scaled.y, y));
    if (plain === undefined) continue;
    const { holds, value } = asShifted(
      graph,
      scaled,
      plain,
      isNeverShifted(scaled.x, plain.x) && isNeverShifted(scaled.y, plain.y),
    );
    if (graph.op(holds) !== Op.Const) splits.push(holds);
    const product = graph.mux(holds, value, graph.input('product', graph.width(value)));
    replacements.set(scaled.node, product);
    facts = graph.and(facts, rangeFact(graph, product, scaled.x, scaled.y));
  }
  const shifted = mapClaim(claim, rebuild(graph, rootsOf(claim), graph, replacements));
  return {
    ...shifted,
    assume: graph.and(shifted.assume, facts),
    splits: splits.length === 0 ? [] : [splits.reduce((all, holds) => graph.and(all, holds))],
  };
}

/** The products that only one side has, widest first, each with the root of the other side. */
function unsharedProducts(graph: Graph, { left, right }: Claim): (Product & { other: Node })[] {
  const only = (root: Node, other: Node): (Product & { other: Node })[] => {
    const shared = new Set(cone(graph, [other]));
    return productsUnder(graph, [root]).flatMap((product) => (shared.has(product.node) ? [] : [{ ...product, other }]));
  };
  return [...only(left, right), ...only(right, left)].sort((a, b) => graph.width(b.node) - graph.width(a.node));
}

/** The lemma with the words that its factors are wired from cut to free inputs. That implies it, and hides the logic before. */
function withFreeFactors(graph: Graph, { lemma, factors }: Recognition): Claim {
  const isSource = (node: Node): boolean => !isWiring(graph.op(node)) && graph.operands(node).length > 0;
  const sources = cone(graph, factors, isSource).filter(isSource);
  const free = new Map(sources.map((node) => [node, graph.input('factor', graph.width(node))]));
  return mapClaim(lemma, rebuild(graph, rootsOf(lemma), graph, free));
}
