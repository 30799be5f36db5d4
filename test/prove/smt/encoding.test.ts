import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Normaliser } from '../../../src/prove/algebra/normaliser.js';
import { assuming, remainder } from '../../../src/prove/algebra/remainder.js';
import { bitVectorQuery } from '../../../src/prove/smt/bit-vectors.js';
import { integerQuery } from '../../../src/prove/smt/integers.js';
import { solve } from '../../../src/prove/smt/solver.js';
import { goalOf } from '../../../src/prove/tactic/goal.js';
import { violation, Z3_ON_ABSTRACTIONS } from '../../../src/prove/waterfall/tactics/z3.js';
import { scriptOf } from '../../fuzz/plain-z3.js';
import { subjectOf } from '../../fuzz/rules.js';
import { Subject } from '../../fuzz/subject.js';
import { and, bit, cat, constant, input, lt, mux, TRUE, type Term } from '../../fuzz/term.js';
import { tabulate } from '../../fuzz/truth.js';

const SECONDS = 600;
const TERMS = [
  ...'and or xor add sub mul div rem sdiv srem shl shr sar eq lt slt'.split(' ').map((op) => `(${op} a3 b3)`),
  '(shl a2 b4)',
  '(shr a2 b4)',
  '(shl a4 b2)',
  '(shr a4 b2)',
  '(add a1 b1)',
  '(div a1 b1)',
  '(not a3)',
  '(mux s1 a2 b2)',
  '(slice 1 2 a4)',
  '(cat a1 b2 c3)',
  '(rep 3 a1)',
  '(sext 4 a2)',
];

/** The term against a tree of muxes that holds its value on every input. */
function againstItsTable(text: string): Subject {
  const { left } = subjectOf(text, text).pair;
  const { inputs, column } = tabulate([left]);
  const index = cat(...inputs);
  const tree = (low: number, bits: number): Term =>
    bits === 0
      ? constant(column(left)[low], left.width)
      : mux(bit(index, bits - 1), tree(low + 2 ** (bits - 1), bits - 1), tree(low, bits - 1));
  return new Subject({ left, right: tree(0, index.width), assume: TRUE });
}

test.each(TERMS)('Z3 gives %s its value on every input', async (text) => {
  const { graph, claim } = againstItsTable(text);
  expect(await solve(bitVectorQuery(graph, violation(graph, claim)).script, SECONDS)).toEqual({ outcome: 'unsat' });
});

test("the fuzzer's own encoding agrees with its evaluator", async () => {
  const { pair } = againstItsTable(
    `(cat ${'div sdiv srem sar shl slt'
      .split(' ')
      .map((op) => `(${op} a3 b3)`)
      .join(' ')} (sext 4 a3))`,
  );
  expect((await solve(scriptOf(pair), SECONDS)).outcome).toBe('unsat');
  expect((await solve(scriptOf(subjectOf('(div a3 b3)', '(sdiv a3 b3)').pair), SECONDS)).outcome).toBe('sat');
});

test.each([
  ['a floor at the ends of its interval', 'sat', '(div #1= (zext 9 a8) 7) (div (add #1 1) 7)'],
  ['a comparison at its edge', 'sat', '(lt a8 b8) (not (lt b8 a8))'],
  ['an equality', 'sat', '(eq a8 b8) 0:1'],
  ['a difference of all ones', 'sat', '(rep 4 (eq a8 b8)) 0:4'],
  ['a word under a bit', 'sat', '(mux (lt a8 b8) a8 0:8) 0:8'],
  ['a product at the top of its range', 'sat', '(eq (mul (zext 8 a4) (zext 8 b4)) 225) 0:1'],
  ['a quotient by 0', 'sat', '(eq (div a8 b8) 0) (lt a8 b8)'],
  ['the largest remainder', 'sat', '(eq (rem a8 b8) 254) 0:1'],
  ['a remainder of 0', 'sat', '(eq (rem a8 b8) 0) 0:1 (lt 1:8 b8)'],
  ['a quotient above its dividend', 'unsat', '(lt a8 (div a8 b8)) 0:1'],
  ['floors that add up', 'unsat', '(add (div #1= (zext 9 a8) 3) (div (add #1 1) 3) (div (add #1 2) 3)) #1'],
  ['an order that is transitive', 'unsat', '(lt a8 c8) 1:1 (and (lt a8 b8) (lt b8 c8))'],
])('in integers, %s is %s', async (_, outcome, text) => {
  const {
    graph,
    roots,
    claim: { left, right, assume },
  } = subjectOf(text);
  const normaliser = assuming(Normaliser.of(graph, roots, new Budget()), assume);
  const difference = remainder(normaliser, left, right);
  expect(difference.size).toBeGreaterThan(0);
  expect((await solve(integerQuery(normaliser.facts, difference, graph.width(left)).script, SECONDS)).outcome).toBe(
    outcome,
  );
});

test('a goal is proved in integers only if every one of its cases is', async () => {
  const { graph, roots, claim, nodeOf } = subjectOf('(lt a8 c8) (lt b8 c8)');
  const [a, b, c] = [...'abc'].map((name) => input(name, 8));
  const cases = [and(lt(a, b), lt(b, c)), lt(b, a)].map(nodeOf).map((condition) => {
    const normaliser = assuming(Normaliser.of(graph, [...roots, condition], new Budget()), condition);
    return { facts: normaliser.facts, remainder: remainder(normaliser, claim.left, claim.right) };
  });
  const outcomeOf = async (some): Promise<string> =>
    (await Z3_ON_ABSTRACTIONS.start({ ...goalOf(graph, claim), remainders: [some] }).turn(Budget.seconds(SECONDS)))
      .outcome;
  expect(await outcomeOf(cases.slice(0, 1))).toBe('proved');
  expect(await outcomeOf(cases)).toBe('refuted');
});
