import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, type Diagnostic } from '../../../src/base/diagnostic.js';
import { Graph } from '../../../src/graph/graph.js';
import { substituteDefinitions } from '../../../src/task/solve/definitions.js';
import { randomScript } from './random-script.js';
import { responses, solvedScript } from './run.js';

const BYTES = '(declare-const a (_ BitVec 8)) (declare-const b (_ BitVec 8))\n';
const WORDS = '(define-sort W () (_ BitVec 64)) (declare-const a W) (declare-const b W)\n';
/** This sends all that follows to Z3. */
const FOREIGN = '(declare-const unused Int)';

async function errorOf(...pieces: string[]): Promise<Diagnostic | undefined> {
  try {
    return void (await responses(...pieces));
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

test("random scripts get Z3's answers, and Z3 accepts their models", async () => {
  const solved = [];
  for (let seed = 1; seed <= 25; seed++) solved.push(await solvedScript(seed));
  const expected = solved.flatMap(({ answers }) => answers);
  const scripts = solved.map(({ script }) => `(push 1) ${script} (pop ${1 + levelsOf(script)})`);
  expect(await responses(FOREIGN, ...scripts)).toEqual(expected);
  expect(expected.filter((answer) => answer === 'unsat').length).toBeGreaterThan(8);
});

function levelsOf(script: string): number {
  return [...script.matchAll(/\((push|pop) (\d+)/g)].reduce(
    (sum, [, way, count]) => sum + (way === 'push' ? 1 : -1) * Number(count),
    0,
  );
}

test.each([1, 3])('division and overflow follow the standard on every value of %i bits', async (width) => {
  const size = 2 ** width;
  const signed = (x: number): number => (2 * x >= size ? x - size : x);
  const word = (x: number): string => `#b${(x & (size - 1)).toString(2).padStart(width, '0')}`;
  const outside = (x: number, least: number): string => String(x < least || x >= least + size);
  const meanings: Record<string, (a: number, b: number, s: number, t: number) => string> = {
    bvudiv: (a, b) => word(b === 0 ? -1 : a / b),
    bvurem: (a, b) => word(b === 0 ? a : a % b),
    bvsdiv: (_, b, s, t) => word(b === 0 ? (s < 0 ? 1 : -1) : s / t),
    bvsrem: (a, b, s, t) => word(b === 0 ? a : s % t),
    bvsmod: (a, b, s, t) => word(b === 0 ? a : s - t * Math.floor(s / t)),
    bvuaddo: (a, b) => outside(a + b, 0),
    bvusubo: (a, b) => outside(a - b, 0),
    bvumulo: (a, b) => outside(a * b, 0),
    bvsaddo: (_a, _b, s, t) => outside(s + t, -size / 2),
    bvssubo: (_a, _b, s, t) => outside(s - t, -size / 2),
    bvsmulo: (_a, _b, s, t) => outside(s * t, -size / 2),
    bvsdivo: (_, b, s, t) => outside(b === 0 ? 0 : Math.trunc(s / t), -size / 2),
  };
  let script = `(declare-const a (_ BitVec ${width})) (declare-const b (_ BitVec ${width}))`;
  const expected: string[] = [];
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const pairs = Object.entries(meanings).map(([name, of]) => [`(${name} a b)`, of(a, b, signed(a), signed(b))]);
      pairs.push(['(bvnego a)', outside(-signed(a), -size / 2)]);
      script += `(check-sat-assuming ((= a ${word(a)}) (= b ${word(b)}))) (get-value (${pairs.map(([term]) => term).join(' ')}))`;
      expected.push('sat', `(${pairs.map((pair) => `(${pair.join(' ')})`).join('\n ')})`);
    }
  }
  expect(await responses(script)).toEqual(expected);
});

test.each([
  ['(distinct (let ((a b)) a) a)', 'sat'],
  ['(distinct (let ((a b) (b a)) (bvsub a b)) (bvsub b a))', 'unsat'],
  ['(and (or (bvult a b) (bvult (bvnot b) (bvnot a))) (bvult #x01 a))', 'sat'],
  ['(and (xor (bvult a b) (bvult (bvnot b) (bvnot a))) (bvult #x01 a))', 'unsat'],
])('%s is %s', async (formula, answer) => {
  expect(await responses(`${BYTES}(assert ${formula}) (check-sat)`)).toEqual([answer]);
});

test('let may be nested 100,000 deep', async () => {
  const depth = 100_000;
  const lets = '(let ((a (bvnot a))) '.repeat(depth);
  expect(await responses(`${BYTES}(assert (distinct a ${lets} a ${')'.repeat(depth)})) (check-sat)`)).toEqual([
    'unsat',
  ]);
});

test('equations that define names leave nothing to solve, and one that is circular stays', () => {
  const graph = new Graph();
  const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => graph.input(name, 8));
  const all = (...pairs: number[][]): number => pairs.map(([x, y]) => graph.eq(x, y)).reduce((x, y) => graph.and(x, y));
  const halves = [0, 4].map((low) => [graph.slice(d, low, 4), graph.slice(b, 4 - low, 4)]);
  const [condition, image] = substituteDefinitions(graph, all([b, c], [c, graph.mul(a, a)], ...halves), [b]);
  expect([graph.isOnes(condition), image]).toEqual([true, graph.mul(a, a)]);
  const [circular] = substituteDefinitions(graph, all([b, graph.mul(c, a)], [c, graph.not(b)]), []);
  expect(graph.value(circular)).toBeUndefined();
});

test('a miter of 64 bits, as Yosys writes it, is proved in every step', async () => {
  const design = `(set-logic QF_AUFBV) (declare-sort |m_s| 0) (define-sort W () (_ BitVec 64))
    (declare-fun |m#0| (|m_s|) W) (declare-fun |m#1| (|m_s|) W) (declare-fun y (|m_s|) W)
    (define-fun m_h ((s m_s)) Bool (= (y s) (bvmul (bvadd (|m#0| s) (|m#1| s)) (bvsub (|m#0| s) (|m#1| s)))))
    (define-fun m_a ((s m_s)) Bool (= (y s) (bvsub (bvmul (|m#0| s) (|m#0| s)) (bvmul (|m#1| s) (|m#1| s)))))`;
  const step = (s: string): string =>
    `(declare-fun ${s} () m_s) (assert (m_h ${s})) (push 1) (assert (not (m_a ${s}))) (check-sat) (pop 1) (assert (m_a ${s}))`;
  const states = '(push 1) (assert (distinct (y s0) (y s1))) (check-sat) (assert (= s0 s1)) (check-sat)';
  expect(await responses(design, step('s0'), step('s1'), states)).toEqual(['unsat', 'unsat', 'sat', 'unsat']);
});

test.each([
  ['(assert (= a #x01)) (check-sat) (get-model)', /^sat \(\s+\(define-fun a \(\) \(_ BitVec 8\)\s+#x01\)/],
  ['(assert (! (bvult a b) :named less)) (check-sat) (get-assignment)', /^sat \(\(less true\)\)$/],
  [
    '(assert (! (distinct a a) :named no)) (check-sat) (get-unsat-core) (get-model) (echo "a""b")',
    /^unsat \(no\) \(error .* "a""b"$/,
  ],
  ['(push 2) (declare-const c Bool) (assert false) (pop 1) (declare-const c (_ BitVec 1)) (check-sat)', /^sat$/],
  ['(check-sat) (assert false) (get-value (a))', /^sat \(error/],
  ['(assert false) (reset-assertions) (check-sat) (assert false) (reset) (check-sat)', /^sat sat$/],
  [
    '(set-option :print-success true) (assert true) (set-option :colour 1) (exit) (check-sat)',
    /^success success unsupported success$/,
  ],
])('both solvers answer %s', async (script, pattern) => {
  const start = '(set-option :produce-unsat-cores true) (declare-const a (_ BitVec 8))';
  for (const rest of ['', FOREIGN]) {
    const b = script.includes(' b)') ? '(declare-const b (_ BitVec 8))' : '';
    const answers = await responses(start, b, rest, script);
    expect(answers.join(' ').replace(/\(define-fun unused[^]*?\d\)/, '')).toMatch(pattern);
  }
});

test('global declarations outlive their level', async () => {
  const script =
    '(push 1) (declare-const c Bool) (assert c) (pop 1) (assert (not c)) (check-sat) (reset-assertions) (assert c) (check-sat)';
  for (const rest of ['', FOREIGN]) {
    expect(await responses('(set-option :global-declarations true)', rest, script)).toEqual(['sat', 'sat']);
  }
});

test('what needs more than bit-vectors goes to Z3 with all that came before, whatever the logic', async () => {
  const array = '(declare-const m (Array W W)) (assert (distinct (select m a) (select m b))) (check-sat)';
  const uninterpreted = '(declare-fun f (W) W) (assert (distinct (f a) (f b))) (check-sat)';
  const quantifier = '(assert (forall ((x W)) (bvult a (bvor x b)))) (check-sat)';
  for (const rest of [array, uninterpreted, quantifier]) {
    expect(await responses('(set-logic QF_BV)', WORDS, '(assert (= a b)) (check-sat)', rest)).toEqual(['sat', 'unsat']);
  }
  const [, own, z3] = await responses(
    BYTES,
    '(assert (bvult #x80 a)) (check-sat) (get-value (a)) (get-value ((bv2nat a)))',
  );
  expect(z3).toBe(`(((bv2nat a) ${parseInt(/#x(\w+)/.exec(own)![1], 16)}))`);
});

test.each([
  ['(assert (= a #b1))', 'sort', 14],
  ['(assert a)', 'sort', 9],
  ['(assert (= a ((_ extract 8 1) a)))', 'sort', 14],
  ['(assert (bvult a))', 'sort', 9],
  ['(declare-const c (_ BitVec 0))', 'sort', 28],
  ['(declare-const c (_ BitVec 99999999999))', 'limit-exceeded', 28],
  ['(assert (= a #b12))', 'syntax', 14],
  ['(assert (= a b)', 'syntax', 1],
  ['(echo "a)', 'syntax', 7],
  ['(check-sat))', 'syntax', 12],
  ['(pop 1)', 'stack', 1],
  ['(asert false)', 'unknown-command', 2],
  ['(assert (= a c)) (check-sat)', 'z3-error', 14],
  ['(declare-const a Bool) (assert a)', 'z3-error', 32],
])('%s is the error %s', async (text, code, column) => {
  expect(await errorOf(BYTES, text)).toMatchObject({ code, line: 2, column });
});

test('a script reads the same in any pieces and with any line ends; a damaged one gets a located error', async () => {
  const text = `; (exit)\n(set-info :source |a\n)|) (echo "(""")\n${randomScript(3)
    .map((line) => line.text)
    .join('\n')}`;
  const expected = await responses(text);
  expect(await responses(...text)).toEqual(expected);
  for (const end of ['\r\n', '\r']) expect(await responses(...text.replaceAll('\n', end))).toEqual(expected);
  const damage = fc.tuple(
    fc.nat(text.length),
    fc.nat(9),
    fc.constantFrom('', '(', ')', ' 0 ', '|', '"', ' _ ', ' let ', '()', ' ! ', '\0'),
  );
  const isLocated = async ([at, length, insert]: [number, number, string]): Promise<void> => {
    const error = await errorOf(text.slice(0, at) + insert + text.slice(at + length));
    if (error !== undefined) expect(error.line).toBeGreaterThan(0);
  };
  await fc.assert(fc.asyncProperty(damage, isLocated), { seed: 1, numRuns: Number(process.env.POLYEQ_FUZZ ?? 40) });
}, 600_000);
