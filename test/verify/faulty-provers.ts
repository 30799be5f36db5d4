// What bench/certificate-faults.js builds once for each planted fault.
import { Budget, withinLimits } from '../../src/base/budget.js';
import { Random } from '../../src/base/math/random.js';
import type { Claim } from '../../src/graph/claim.js';
import { cone } from '../../src/graph/cone.js';
import { evaluate } from '../../src/graph/evaluate.js';
import type { Graph, Node } from '../../src/graph/graph.js';
import { Op } from '../../src/graph/operator.js';
import { Normaliser } from '../../src/prove/algebra/normaliser.js';
import { assuming } from '../../src/prove/algebra/remainder.js';
import { tightRange } from '../../src/prove/algebra/rules/range.js';
import { GraphWriter } from '../../src/prove/algebra/to-graph.js';
import { decide } from '../../src/prove/waterfall/waterfall.js';
import { OPERATORS } from '../../src/verify/terms.js';
import { someOf } from '../fuzz/check.js';
import { CHECKS } from '../fuzz/campaign.js';
import { Subject } from '../fuzz/subject.js';
import type { Pair, Term } from '../fuzz/term.js';
import { pairOf, statementOf, stepsFor, verdictOn } from './attack.js';

/** What the fuzzer's checks say of a false proof. */
const FALSE_PROOF = /a false "equivalent"|was rewritten to 0/;
const WORK = 50_000;
const ROWS = 24;

/** The false pairs among so many. Those that differ on the fewest inputs go first, since the provers get furthest on them. */
export function falsePairs(family: string, seeds: number): Pair[] {
  const found = Array.from({ length: seeds }, (_, seed) => {
    const { pair, truth } = new Subject(pairOf(family, seed));
    return { pair, share: truth.differences.length / truth.rows.length };
  });
  const wrong = found.filter(({ share }) => share > 0).sort((a, b) => a.share - b.share);
  return wrong.map(({ pair }) => pair);
}

/** The false pair, if one of these checks of the fuzzer finds that a prover calls it equivalent. */
export async function fooling(pair: Pair, checks: readonly string[], seconds: number): Promise<Pair | undefined> {
  const subject = new Subject(pair);
  for (const check of checks) {
    try {
      await CHECKS[check](subject, new Random(), seconds);
    } catch (error) {
      if (FALSE_PROOF.test(error.message)) return pair;
    }
  }
  return undefined;
}

/** A false pair that the algebra calls equivalent. It is made of a wrong polynomial or range that it has for a word of this seed. */
export async function misbelief(family: string, seed: number, seconds: number): Promise<Pair | undefined> {
  const subject = new Subject(pairOf(family, seed));
  const { graph } = subject;
  const claims = withinLimits(() => falseBeliefs(subject));
  for (const claim of Array.isArray(claims) ? claims.slice(0, 2) : []) {
    const [{ verdict }] = await decide(graph, [claim], { seconds, skip: ['simulation', 'gates', 'cut', 'z3'] });
    if (verdict === 'equivalent') return pairFor(graph, claim);
  }
  return undefined;
}

function falseBeliefs(subject: Subject): Claim[] {
  const { graph, claim, roots, truth } = subject;
  const { assume } = claim;
  const normaliser = assuming(Normaliser.of(graph, roots, new Budget(Infinity, WORK)), assume);
  const writer = new GraphWriter(graph, normaliser.facts);
  const beliefs = cone(graph, [claim.left, claim.right]).flatMap((node): Claim[] => {
    const width = graph.width(node);
    const exact = normaliser.exact(node);
    const ranges = [exact.range, tightRange(normaliser.facts, exact.polynomial)];
    const isOutside = ranges.flatMap(({ lo, hi }) => [
      ...(lo > 0n ? [graph.less(node, graph.constant(lo, width))] : []),
      ...(hi >> BigInt(width) === 0n ? [graph.less(graph.constant(hi, width), node)] : []),
    ]);
    const written = [normaliser.lift(node), exact].map(({ polynomial }) => writer.wrapped(polynomial, width));
    return [
      ...written.map((right) => ({ left: node, right, assume })),
      ...isOutside.map((right) => ({ left: graph.zero(1), right, assume })),
    ];
  });
  const words = beliefs.flatMap(({ left, right }) => [left, right]);
  const points = someOf(truth.rows, ROWS, new Random()).map((row) => evaluate(graph, words, subject.assignment(row)));
  return beliefs.filter(({ left, right }) => points.some((valueOf) => valueOf(left) !== valueOf(right)));
}

const NAMES = new Map<Op, string>([
  ...[...OPERATORS].map(([name, op]) => [op, name] as const),
  [Op.Less, 'lt'],
  [Op.Concat, 'cat'],
  [Op.Repeat, 'rep'],
]);

function pairFor(graph: Graph, { left, right, assume }: Claim): Pair {
  const terms = new Map<Node, Term>();
  for (const node of cone(graph, [left, right, assume])) {
    const op = graph.op(node);
    const n = op === Op.Slice ? graph.low(node) : (graph.value(node) ?? 0);
    const args = graph.operands(node).map((operand) => terms.get(operand)!);
    terms.set(node, { op: NAMES.get(op)!, width: graph.width(node), args, n: n as number, name: `input ${node}` });
  }
  return { left: terms.get(left)!, right: terms.get(right)!, assume: terms.get(assume)! };
}

/** The steps that are written for it. A prover that throws writes none. */
export function certificateFor(pair: Pair, seconds: number): Promise<string[]> {
  return stepsFor(statementOf(new Subject(pair)), seconds).catch(() => []);
}

export function verdictFor(pair: Pair, lines: string[]): string {
  return verdictOn(statementOf(new Subject(pair)), lines);
}
