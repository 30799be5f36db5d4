// What the solver module takes Z3 to do.
import { expect, test } from 'vitest';
import { solve } from '../../../src/prove/smt/solver.js';

const SECONDS = 600;
const EASY = '(declare-const x (_ BitVec 4)) (assert (= (bvmul x #x3) #x1))';

/** No solver factors the product of two 128-bit primes. */
const factoring = (width: number): string => `
  (declare-const a (_ BitVec ${width})) (declare-const b (_ BitVec ${width}))
  (assert (= (bvmul ((_ zero_extend ${width}) a) ((_ zero_extend ${width}) b))
    (_ bv97837595918749333104411413052376673278516775991951312915457140183870310267241 ${2 * width})))
  (assert (and (bvugt a (_ bv1 ${width})) (bvugt b (_ bv1 ${width}))))`;

test('a model is read at every width and sign', async () => {
  const wide = 3n ** 600n;
  const values: [string, string, bigint][] = [
    ['(_ BitVec 1)', '#b1', 1n],
    ['(_ BitVec 7)', '#b1010011', 83n],
    ['(_ BitVec 8)', '#xab', 171n],
    ['(_ BitVec 1000)', `(_ bv${wide} 1000)`, wide],
    ['(_ BitVec 1001)', `(_ bv${wide} 1001)`, wide],
    ['Int', '0', 0n],
    ['Int', '(- 3)', -3n],
    ['Int', `${wide}`, wide],
    ['Int', `(- ${wide})`, -wide],
  ];
  const script = values.map(([sort, text], i) => `(declare-const v${i} ${sort}) (assert (= v${i} ${text}))`).join('\n');
  expect(await solve(script, SECONDS)).toEqual({
    outcome: 'sat',
    model: new Map(values.map(([, , value], i) => [`v${i}`, value])),
  });
});

test('calls made at once are all answered', async () => {
  const answers = await Promise.all([EASY, '(assert false)', EASY].map((script) => solve(script, SECONDS)));
  expect(answers.map(({ outcome }) => outcome)).toEqual(['sat', 'unsat', 'sat']);
});

test('a script that Z3 cannot read is a fault, not an answer', async () => {
  await expect(solve('(assert false) (assert (= x #b1))', SECONDS)).rejects.toThrow('Z3 refused');
  expect((await solve(EASY, SECONDS)).outcome).toBe('sat');
});

test('running out of time is unknown, and Z3 answers again afterwards', async () => {
  expect((await solve(factoring(128), 0.1)).outcome).toBe('unknown');
  expect((await solve(EASY, SECONDS)).outcome).toBe('sat');
});

test('running out of memory is unknown, and Z3 answers again afterwards', async () => {
  expect(await solve(factoring(512), SECONDS, 60)).toEqual({
    outcome: 'unknown',
    limit: 'size',
    reason: 'Z3 ran out of memory',
  });
  expect((await solve(EASY, SECONDS)).outcome).toBe('sat');
});
