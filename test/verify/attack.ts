// Attacks on the checker, shared by the tests and by bench/certificate-attacks.js. Each throws if it succeeds.
import { Budget, LimitReached, withinLimits } from '../../src/base/budget.js';
import { groupBy } from '../../src/base/collections.js';
import { hash } from '../../src/base/math/hash.js';
import { Random } from '../../src/base/math/random.js';
import { support } from '../../src/graph/cone.js';
import { evaluate } from '../../src/graph/evaluate.js';
import type { Search } from '../../src/prove/certify/certifier.js';
import { certify, Contradiction } from '../../src/prove/certify/certify.js';
import { decide } from '../../src/prove/waterfall/waterfall.js';
import { Checker, UnknownStep, type Statement } from '../../src/verify/checker.js';
import { Rejected, Step } from '../../src/verify/step.js';
import { LAST_LINE, verify } from '../../src/verify/verify.js';
import { FAMILIES } from '../fuzz/campaign.js';
import { insist } from '../fuzz/check.js';
import { formatPair } from '../fuzz/notation.js';
import { Subject } from '../fuzz/subject.js';
import { inputsOf, rootsOf, type Pair } from '../fuzz/term.js';

export type Tally = Record<string, number>;

/** The truth about a pair with more input bits comes from the waterfall. */
const MOST_TRUTH_BITS = 14;
/** More than most undamaged certificates need. A step that needs more counts as rejected. */
const WORK = 400_000;
const AUDITED_INPUTS = 24;

export function statementOf({ graph, claim, roots }: Subject): Statement {
  return { graph, inputs: support(graph, roots), goals: [{ name: 'y', claim }], identities: [], others: [] };
}

export function pairOf(family: string, seed: number): Pair {
  return FAMILIES[family].make(new Random(hash(seed, family.length, 18)));
}

/** The steps that the certifier finds when it is told that the claim is proved, whether it is or not. */
export async function stepsFor(
  statement: Statement,
  seconds: number,
  byAlgebra = true,
  search?: Search,
): Promise<string[]> {
  const lines: string[] = [];
  const methods = new Map(
    statement.goals.map(({ name }) => [name, { stage: byAlgebra ? 'algebra' : 'gates' }] as const),
  );
  await certify(statement, methods, (line) => lines.push(line), Budget.seconds(seconds), search).catch((error) => {
    if (!(error instanceof Contradiction)) throw error;
  });
  return [...lines, LAST_LINE];
}

export function verdictOn(statement: Statement, lines: readonly string[]): 'verified' | 'incomplete' | 'rejected' {
  const { checker, rejection } = verify(statement, lines, new Budget());
  return rejection ? 'rejected' : checker.unchecked.length > 0 ? 'incomplete' : 'verified';
}

/** No false pair is verified, and no certificate of a true one is rejected. */
export async function fuzzCertificates(family: string, first: number, count: number, seconds: number): Promise<Tally> {
  const tally: Tally = {};
  for (let seed = first; seed < first + count; seed++) {
    const pair = pairOf(family, seed);
    const subject = new Subject(pair);
    const isSmall = inputsOf(rootsOf(pair)).reduce((bits, { width }) => bits + width, 0) <= MOST_TRUTH_BITS;
    const lines = await stepsFor(statementOf(subject), seconds, seed % 2 === 0);
    const verdict = verdictOn(statementOf(new Subject(pair)), lines);
    const truth = isSmall
      ? ['different', 'equivalent'][Number(subject.isEquivalent)]
      : (await decide(subject.graph, [subject.claim], { seconds }))[0].verdict;
    const outcome = `${truth} and ${verdict}`;
    const isWrong = outcome === 'different and verified' || outcome === 'equivalent and rejected';
    insist(!isWrong, `${family} ${seed} is ${outcome}: ${formatPair(pair)}`);
    countIn(tally, outcome);
    for (const kind of new Set(verdict === 'verified' ? lines.map(kindOf) : [])) countIn(tally, kind);
  }
  return tally;
}

/** Each certificate is damaged many times. Whatever the checker then concludes, on the way or at the end, must be true. */
export function damageCertificate(
  statement: Statement,
  lines: readonly string[],
  times: number,
  random: Random,
): Tally {
  const tally: Tally = {};
  const steps = lines.slice(0, -1);
  const byKind = groupBy(steps.keys(), (i) => kindOf(steps[i]));
  for (let time = 0; time < times; time++) {
    const changed = damaged(steps, byKind, random);
    const checker = new Checker(statement, new Budget().withWork(WORK));
    const taken: string[] = [];
    let hasTakenDamage = false;
    const outcome = refusal(() => {
      changed.forEach((line, i) => {
        if (line === 'circuit' && hasTakenDamage) auditGates(checker, taken, random);
        checker.take(line);
        taken.push(line);
        hasTakenDamage ||= line !== steps[i];
      });
      checker.finish();
    });
    if (hasTakenDamage) auditGates(checker, taken, random);
    if (hasTakenDamage) auditClaims(checker, random);
    countIn(tally, outcome ?? 'still a proof');
  }
  return tally;
}

/** Why the work ended early. Any other exception is a crash. */
function refusal(work: () => void): string | undefined {
  try {
    return withinLimits(work) instanceof LimitReached ? 'limit' : undefined;
  } catch (error) {
    if (error instanceof Rejected) return 'rejected';
    if (error instanceof UnknownStep) return 'unreadable';
    throw error;
  }
}

/** The kind of line is drawn first, so that the rare ones are hit as often as gates are. */
function damaged(lines: string[], byKind: number[][], random: Random): string[] {
  const at = random.pick(random.pick(byKind));
  const other = random.below(lines.length);
  const words = lines[at].split(' ');
  const place = random.below(words.length);
  const withWords = (changed: string[]): string[] => lines.with(at, changed.join(' '));
  const numbers = [...lines[at].matchAll(/\d+/g)];
  switch (numbers.length === 0 ? random.below(4) : random.below(12)) {
    case 0:
      return lines.toSpliced(at, 1);
    case 1:
      return lines.with(at, lines[other]).with(other, lines[at]);
    case 2:
      return [...lines.slice(0, at), lines[at].slice(0, random.below(lines[at].length))];
    case 3:
      return withWords(words.with(0, kindOf(lines[random.pick(byKind)[0]])));
    case 4:
      return withWords(words.toSpliced(place, 1));
    case 5:
      return withWords(words.with(place, random.pick(lines[random.pick([at, other])].split(' '))));
    default: {
      const { index, 0: digits } = random.pick(numbers);
      const n = BigInt(digits);
      const value = random.pick([
        n ^ 1n,
        n ^ 1n,
        n + 2n,
        n - 2n,
        n + 1n,
        n - 1n,
        -n,
        0n,
        2n * n,
        random.bits(1 + random.below(40)),
      ]);
      return lines.with(at, `${lines[at].slice(0, index)}${value}${lines[at].slice(index + digits.length)}`);
    }
  }
}

/**
 * Gates that the checker holds equal agree on random inputs that make the supposed bit 1. `lines` are those that it has taken,
 * and tell for which bits the free gates were made.
 */
function auditGates(checker: Checker, lines: readonly string[], random: Random): void {
  const { graph, terms, bitLevel } = checker;
  const { gates } = bitLevel;
  const freeLines = lines.slice(lines.lastIndexOf('circuit') + 1).filter((line) => kindOf(line) === 'free');
  const free = freeLines.flatMap((line) => new Step(line).numbers(0).map((index) => terms.at(index).node));
  const supposed = bitLevel['supposed']?.node ?? graph.ones(1);
  const inputs = support(graph, [supposed, ...free]);
  const values = new Int32Array(gates.kinds.length);
  const valueOf = (literal: number): number => values[literal >> 1] ^ -(literal & 1);
  const lanes = Array.from({ length: 32 }, () =>
    evaluate(graph, [supposed, ...free], new Map(inputs.map((input) => [input, random.bits(graph.width(input))]))),
  );
  const lanesOf = (node: number, bit: number): number =>
    lanes.reduce((word, lane, i) => word | (Number((lane(node) >> BigInt(bit)) & 1n) << i), 0);
  const freeValues = free
    .flatMap((node) => Array.from({ length: graph.width(node) }, (_, bit) => lanesOf(node, bit)))
    .reverse();
  const counted = lanesOf(supposed, 0);
  for (let gate = 1; gate < values.length; gate++) {
    const [a, b] = [valueOf(gates.first[gate]), valueOf(gates.second[gate])];
    if (gates.kinds[gate] === 'free' && freeValues.length === 0) return;
    values[gate] = gates.kinds[gate] === 'free' ? freeValues.pop()! : gates.kinds[gate] === 'and' ? a & b : a ^ b;
    const differences = values[gate] ^ valueOf(gates.leaderOf(2 * gate));
    insist((differences & counted) === 0, 'the checker holds two gates equal that are not');
  }
}

/** Claims that it holds proved are true on random inputs. */
function auditClaims({ graph, claims }: Checker, random: Random): void {
  for (const key of claims['proved']) {
    const roots = key.split(' ').map(Number);
    const inputs = support(graph, roots);
    for (let time = 0; time < AUDITED_INPUTS; time++) {
      const valueOf = evaluate(graph, roots, new Map(inputs.map((input) => [input, random.bits(graph.width(input))])));
      const [left, right, assume] = roots.map(valueOf);
      insist(assume === 0n || left === right, 'the checker holds a claim proved that is false');
    }
  }
}

/** Damages the certificates of a family's true pairs, until it has done so `times` times. */
export async function damageFamily(family: string, times: number, each: number, seconds: number): Promise<Tally> {
  const tally: Tally = {};
  for (let [seed, done] = [0, 0]; done < times; seed++) {
    const statement = statementOf(new Subject(pairOf(family, seed)));
    const lines = await stepsFor(statement, seconds, seed % 2 === 0);
    if (lines.every((line) => ['term', LAST_LINE].includes(kindOf(line))) || verdictOn(statement, lines) !== 'verified')
      continue;
    try {
      const outcomes = damageCertificate(statement, lines, each, new Random(seed));
      for (const [outcome, count] of Object.entries(outcomes)) tally[outcome] = (tally[outcome] ?? 0) + count;
    } catch (error) {
      throw new Error(`${family} ${seed}: ${error.message}`, { cause: error });
    }
    done += each;
  }
  return tally;
}

export function kindOf(line: string): string {
  return line.split(' ', 1)[0];
}

export function countIn(tally: Tally, key: string): void {
  tally[key] = (tally[key] ?? 0) + 1;
}
