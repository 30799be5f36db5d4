// The checker's polynomials, held against evaluation.
import { Budget, LimitReached, withinLimits } from '../../src/base/budget.js';
import { Random } from '../../src/base/math/random.js';
import { cone } from '../../src/graph/cone.js';
import { evaluate } from '../../src/graph/evaluate.js';
import { Writer } from '../../src/prove/certify/writer.js';
import { differenceOf } from '../../src/verify/algebra/difference.js';
import type { Facts } from '../../src/verify/algebra/facts.js';
import { floorOf, variablesIn, type Polynomial } from '../../src/verify/algebra/polynomial.js';
import { insist, someOf } from '../fuzz/check.js';
import { formatPair } from '../fuzz/notation.js';
import { Subject } from '../fuzz/subject.js';
import { pairOf, statementOf } from './attack.js';

/** What each kind of variable means, from the values of its arguments and the numbers in its name. */
const MEANINGS: Record<string, (values: bigint[], numbers: bigint[]) => bigint> = {
  sign: ([a]) => BigInt(a < 0n),
  floor: ([a], [m]) => floorOf(a, m),
  and: (values) => values.reduce((a, b) => a & b),
  shift: ([a, b]) => (b > 64n ? 0n : a >> b),
  quotient: ([a, b]) => (b === 0n ? 0n : a / b),
  power: ([a], [width]) => (width !== undefined && a >= width ? 0n : 1n << a),
  bit: () => 0n,
};

function evaluator(facts: Facts, valueOfNode: (node: number) => bigint): (p: Polynomial) => bigint {
  const values: bigint[] = [];
  const valueOf = (p: Polynomial): bigint =>
    [...p].reduce(
      (sum, [monomial, c]) => sum + variablesIn(monomial).reduce((product, x) => product * values[x], c),
      0n,
    );
  for (const [key, x] of facts['variables']) {
    const [kind, ...words] = key.split(';')[0].split(' ');
    const numbers = kind === 'bit' ? [] : words.map(BigInt);
    if (kind === 'field') values[x] = BigInt.asUintN(Number(numbers[2]), valueOfNode(Number(numbers[0])) >> numbers[1]);
    else values[x] = MEANINGS[kind](facts.definitions[x].arguments.map(valueOf), numbers);
  }
  return valueOf;
}

/**
 * With random cuts, and random conditions beside the pair's assumption: each term's polynomials have its value, and lie in
 * their ranges. Returns the number of inputs on which that was tested.
 */
export function auditAlgebra(family: string, seed: number): number {
  const subject = new Subject(pairOf(family, seed));
  const { graph, claim, roots } = subject;
  const random = new Random(seed);
  const statement = statementOf(subject);
  const nodes = cone(graph, roots);
  let { assume } = claim;
  for (let more = random.below(4); more > 0; more--) {
    const node = random.pick(nodes);
    const bit = graph.bit(node, random.below(graph.width(node)));
    assume = graph.and(assume, random.below(2) === 0 ? bit : graph.not(bit));
  }
  const writer = new Writer(statement, () => undefined);
  const leaves = [...statement.inputs, ...(random.below(4) === 0 ? [random.pick(nodes)] : [])];
  const cutsOf = (width: number): number[] => [...Array(width).keys()].filter((at) => at > 0 && random.below(3) === 0);
  const cuts = new Map(leaves.map((leaf) => [writer.term(leaf), cutsOf(graph.width(leaf))]));
  const [left, right, assumed] = [claim.left, claim.right, assume].map(writer.term);
  const read = withinLimits(() => {
    const { rest, algebra } = differenceOf({ left, right, assume: assumed }, cuts, new Budget().withWork(300_000));
    const terms = nodes
      .map(writer.term)
      .map((term) => ({ term, lift: algebra.lift(term), exact: algebra.exact(term) }));
    const ranges = terms.map(({ lift }) => algebra.facts.tightRange(lift));
    return { rest, facts: algebra.facts, terms, ranges };
  });
  if (read instanceof LimitReached) return 0;

  const { rest, facts, terms, ranges } = read;
  const sources = new Map(leaves.map((leaf) => [writer.term(leaf).node, leaf]));
  let tested = 0;
  for (const row of someOf(subject.truth.rows, 32, random)) {
    const nodeValue = evaluate(graph, [assume, ...roots], subject.assignment(row));
    if (nodeValue(assume) === 0n) continue;
    const demand = (holds: boolean, what: string): void =>
      void (holds || insist(false, `${family} ${seed}: ${what}: ${formatPair(subject.pair)}`));
    demand(!facts.isContradictory, 'an input is said not to exist');
    demand(rest.size > 0 || nodeValue(claim.left) === nodeValue(claim.right), 'a false claim is proved');
    const valueOf = evaluator(facts, (node) => nodeValue(sources.get(node)!));
    terms.forEach(({ term, lift, exact }, i) => {
      demand(valueOf(exact) === nodeValue(nodes[i]), 'an exact value is wrong');
      demand(BigInt.asUintN(term.width, valueOf(lift)) === nodeValue(nodes[i]), 'a lift is wrong');
      demand(ranges[i].lo <= valueOf(lift) && valueOf(lift) <= ranges[i].hi, 'a range is wrong');
    });
    tested++;
  }
  return tested;
}
