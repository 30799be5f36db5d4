// The method of Drane and Constantinides, by both routes.
import { beforeEach, expect, test, vi } from 'vitest';
import { combinationalPlan } from '../../../src/claim/miter/combinational.js';
import { discover } from '../../../src/prove/algebra/cut/labels.js';
import { solve } from '../../../src/prove/smt/solver.js';
import { readMiter } from '../../support/in-process.js';
import { subjectOf } from '../../fuzz/rules.js';
import { checkText, pairText } from '../../support/in-process.js';
import { decideBy, SECONDS } from './run.js';

vi.mock('../../../src/prove/smt/solver.js', { spy: true });
beforeEach(() => void vi.mocked(solve).mockClear());

const workedExample = (w: number): string =>
  pairText(
    `input [${w - 1}:0] a, b, c, d, output [${2 * w - 1}:0] y`,
    `
  wire [${w}:0] t0 = c + 1;
  wire [${2 * w - 1}:0] t1 = b - t0, t2 = d << t0, t3 = a * t1;
  assign y = t3 + t2;`,
    `
  wire [${w}:0] t0 = c + 1;
  wire [${2 * w - 1}:0] t1 = d << c, t2 = a * b, t3 = a * t0;
  assign y = t2 - t3 + 2 * t1;`,
  );

const widthsIn = (script: string): number[] =>
  [...script.matchAll(/declare-const \w+ \(_ BitVec (\d+)\)/g)].map(([, width]) => Number(width));
const widthsSentToZ3 = (): number[] => widthsIn(vi.mocked(solve).mock.lastCall![0]);

test.each([16, 256])('the worked example at %i bits is proved by its canonical form, without Z3', async (w) => {
  const {
    verdict,
    outputs: [{ method }],
  } = await checkText(workedExample(w), { timeout: SECONDS });
  expect([verdict, method]).toEqual(['equivalent', 'algebra']);
  expect(solve).not.toHaveBeenCalled();
});

test('the worked example has SF = 34 and λ = 6, and only c is N', async () => {
  const miter = await readMiter({ spec: { text: workedExample(16) } });
  const [{ spec, impl }] = combinationalPlan(miter).outputs;
  const { sf, lambda, fields } = discover(miter.graph, [spec.value, impl.value]);
  expect([sf, lambda]).toEqual([34, 6]);
  expect(
    fields.map(({ input, blocker, kept }) => `${miter.graph.name(input)} ${blocker === undefined ? 'P' : 'N'} ${kept}`),
  ).toEqual(['a P 6', 'b P 6', 'c N 16', 'd P 6']);
});

// (a + b)·c is expanded by Z3's own rewriter, but not through a mux and a narrow wire.
const MUXED = '(mul (zext 28 (add (zext 15 a14) (zext 15 (mux s1 b14 0:14)))) (zext 28 c14))';
const EXPANDED = '(add (mul (zext 28 a14) (zext 28 c14)) (mux s1 (mul (zext 28 b14) (zext 28 c14)) 0:28))';

test('without the algebra, Z3 gets inputs of λ bits', async () => {
  const decision = await decideBy(subjectOf(MUXED, EXPANDED), 'cut', 'z3');
  expect(decision).toMatchObject({ verdict: 'equivalent', method: 'cut' });
  expect(widthsSentToZ3().filter((width) => width > 1)).toEqual([5, 5, 5]);
});

test('without the cut, Z3 gets whole inputs, and where it gives up the pair stays open', async () => {
  const givesUp = async () => ({ outcome: 'unknown', limit: 'size', reason: 'Z3 ran out of memory' });
  await vi.mocked(solve).withImplementation(givesUp, async () => {
    expect(await decideBy(subjectOf(MUXED, EXPANDED), 'z3')).toMatchObject({ verdict: 'unknown' });
  });
  expect(vi.mocked(solve).mock.calls.map(([script]) => widthsIn(script).sort())).toContainEqual([1, 14, 14, 14]);
});

test('a wire that is too narrow keeps its operands from being cut, where the sides would agree', async () => {
  const decision = await decideBy(
    subjectOf('(mul (zext 16 (add a8 b8)) (zext 16 c8))', '(mul (add (zext 16 a8) (zext 16 b8)) (zext 16 c8))'),
    'cut',
    'z3',
  );
  expect(decision.verdict).toBe('different');
  expect(widthsSentToZ3()).toEqual([8, 8, 5]);
});

test('a wire whose range does not show that it fits is widened once Z3 has', async () => {
  const decision = await decideBy(subjectOf('(zext 10 (sub (add a8 b8) b8))', '(zext 10 a8)'), 'cut', 'z3');
  expect(decision).toMatchObject({ verdict: 'equivalent', method: 'cut' });
});

test.each([
  ['an assumption', 'a8 0:8 (lt 200:8 a8)'],
  ['a shift amount', '(shl 1:8 a8) 0:8'],
  ['a comparison', '(mux (lt 200:8 a8) 1:8 0:8) 0:8'],
  ['word logic', '(and a8 b8) 0:8'],
  ['a carry', '(slice 8 1 (add (zext 9 a8) 1)) 0:1'],
])('what %s reads is not cut', (_, text) => {
  const {
    graph,
    claim: { left, right, assume },
  } = subjectOf(text);
  expect(discover(graph, [left, right], [assume]).fields[0]).toMatchObject({ width: 8, kept: 8 });
});
