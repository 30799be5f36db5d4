// Each kind of step, written by hand: one that is right, and near misses.
import { expect, test } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Graph } from '../../src/graph/graph.js';
import { applyBinary, isBinary } from '../../src/graph/operator.js';
import { parseIdentities } from '../../src/read/identity/parse.js';
import type { Statement } from '../../src/verify/checker.js';
import { Circuits } from '../../src/verify/gates/circuits.js';
import { OPERATORS } from '../../src/verify/terms.js';
import { verify } from '../../src/verify/verify.js';

function statement(more: (graph: Graph, inputs: number[]) => Partial<Statement> = () => ({})): Statement {
  const graph = new Graph();
  const inputs = [graph.input('a', 2), graph.input('b', 2)];
  return { graph, inputs, goals: [], identities: [], others: [], ...more(graph, inputs) };
}

/** The step that is rejected, or what is missing. */
function complaint(steps: string, of = statement()): string | undefined {
  const lines = [...steps.split('; '), 'end'];
  const { rejection, steps: count } = verify(of, lines, new Budget());
  return rejection && (rejection.isOfStep ? lines[count - 1] : rejection.message);
}

/** Terms 0 to 4 are a, b, true, a + b and a ^ b. */
const WORDS = 'term input 2 0; term input 2 1; term const 1 1; term add 2 | 0 1; term xor 2 | 0 1';
/** The literals of a are 2 and 4, and those of b 6 and 8. Then 10 = a0 ∧ b0, 12 = a0 ⊕ b0, and 14 = 10 ∧ 12. */
const GATES = `${WORDS}; free 0 1; and 2 6; xor 2 6; and 10 12`;
/** A half adder and a full one, whose sum bits are 12 and 18. */
const ADDER = `${GATES}; xor 4 8; xor 16 10`;
const CLAUSES = `${GATES}; given 15 10; given 15 12; given 11 2; given 11 6; given 13 3 7; given 1`;
const SUM = `${ADDER}; sum 3 2 | 0 1 | 12 | 18`;
const REWRITTEN = `${SUM}; substitute 9 | 1*8 1*5 -2*8*5 | 8 5; substitute 8 | 1*2 1*4 -2*2*4 | 2 4`;
/** Terms 5 to 8 are a0, b0, a0 ∧ b0 and its inverse. */
const CARRY = `${WORDS}; term slice 1 0 | 0; term slice 1 0 | 1; term and 1 | 5 6; term not 1 | 7`;
/** Terms 6 and 7 are b = 0 and a = 0. */
const ZERO_TEST = `${WORDS}; term const 2 0; term eq 1 | 1 5; term eq 1 | 0 5`;
/** With the bits of those, and the literals of GATES. */
const CARRIED = `${CARRY}; free 0 1; and 2 6; xor 2 6; and 10 12; blast 2 5 6 7 8`;
/** Terms 5 to 11 are a < b, b < a, both of them, the inverse of each, a = b, and a < b with a = b. */
const ORDER = `${WORDS}; term less 1 | 0 1; term less 1 | 1 0; term and 1 | 5 6; term not 1 | 5; term not 1 | 6; term eq 1 | 0 1; term and 1 | 5 10`;
const LOW_BITS = `${WORDS}; term slice 1 0 | 3; term slice 1 0 | 4`;

test.each([
  [
    WORDS,
    'term slice 1 1 | 3',
    ['term slice 2 1 | 3', 'term add 3 | 0 1', 'term add 2 | 0 2', 'term input 3 0', 'term not 2 | 9'],
  ],
  [GATES, 'table 14 0 | 1 3', ['table 14 1 | 1 3', 'table 14 0 | 5 6', 'table 14 0 | 1', 'table 10 0 | 1 3']],
  [`${GATES}; table 14 0 | 1 3; and 10 13`, 'table 16 10 | 5 6 | 14', ['table 16 10 | 5 6', 'table 16 12 | 5 6 | 14']],
  [GATES, 'diagram 14 | 1 3', ['diagram 15 | 1 3', 'diagram 14 | 5 6', 'diagram 14 10 | 1 3']],
  [GATES, 'given 10 3 7', ['given 10 3', 'given 11 3', 'given 12 2 6', 'given 2', 'given 15', 'given 2 6', 'given']],
  [
    CLAUSES,
    'lemma 15 | 0 1 2 3 4',
    ['lemma 15 | 0 1 2 4', 'lemma 15 | 0 1 2 3', 'lemma 14 | 0 1 2 3 4', 'lemma 15 | 6'],
  ],
  [CLAUSES, 'equal 14 0 | 0 1 2 3 4 | 5', ['equal 14 1 | 5 | 0 1 2 3 4', 'equal 14 10 | 0 | 0', 'equal 14 0 | 5 | 5']],
  [GATES, 'bits 0 | 2 4', ['bits 0 | 2 5', 'bits 0 | 2 4 0', 'bits 3 | 2 4', 'blast 4', 'blast 0']],
  [`${ADDER}; blast 2 4; term xor 2 | 1 0; blast 5`, 'gates 4 5 2', ['gates 4 0 2', 'gates 4 3 2', 'gates 4 5 0']],
  [
    ADDER,
    'sum 3 2 | 0 1 | 12 | 18',
    ['sum 3 2 | 0 | 12 | 18', 'sum 3 2 | 0 1 | 12', 'sum 3 3 | 0 1 | 12 | 18', 'zero'],
  ],
  [SUM, 'substitute 6 | 1*1 1*3 -2*5 | 1 3', ['substitute 6 | 1*1 1*3 -1*5 | 1 3', 'substitute 6 | 1*1', 'zero']],
  [
    SUM,
    'relation 2 | 1*6 1*1 1*3 | 1 3',
    ['relation 1 | 1*6 1*1 1*3 | 1 3', 'relation 2 1*2 | 1*6 1*1 1*3 | 1 3', 'relation 0 | 1'],
  ],
  [`${REWRITTEN}; substitute 6 | 1*1 1*3 -2*5 | 1 3`, 'zero', ['substitute 5 | 0 | 1 3']],
  [`${ADDER}; sums | 12 | 2 6; substitute 6 | 1*1 1*3 -2*5 | 1 3`, 'zero', ['sums | 12', 'sums']],
  [`${ADDER}; sums | 13 | 2 6; substitute 6 | 1*1 1*3 -2*5 | 1 3`, 'sums | 2 | 2', ['zero']],
  [
    LOW_BITS,
    'algebra 5 6 2 | 0 1 | 1 1',
    ['algebra 3 4 2 | 0 1 | 1 1', 'algebra 5 6 2 | 0 1 1', 'algebra 5 6 2 | 0 2'],
  ],
  [ZERO_TEST, 'algebra 3 0 6', ['algebra 3 0 7', 'algebra 3 1 6', 'algebra 3 0 2']],
  [`${CARRY}; unchecked-claim 3 4 7; unchecked-claim 3 4 8`, 'split 3 4 2 | 7', ['split 3 4 2 | 5', 'split 3 4 2 | 0']],
  [`${CARRY}; unchecked-claim 3 4 7`, 'split 3 4 7 | 7', ['split 3 4 2 | 7', 'split 3 4 2 | 8']],
  [
    `${CARRY}; unchecked-claim 3 4 8; term not 2 | 3; term not 2 | 4`,
    'merge 9 10 8 | 3 4',
    ['merge 9 10 2 | 3 4', 'merge 9 0 8 | 3 4'],
  ],
  [
    `${CARRIED}; suppose 7`,
    'diagram 3 | 3 1 | 10 | 3',
    ['diagram 3 | 3 1', 'diagram 2 | 3 1 | 10 | 1', 'diagram 11 12 | 1 3 | 15'],
  ],
  [`${CARRIED}; suppose 7; table 2 6 | 1 3 | 10`, 'gates 5 6 7', ['gates 5 6 2', 'gates 5 6 5', 'suppose 8']],
  [CARRIED, 'suppose 8', ['suppose 0', 'suppose 3']],
  [`${CARRIED}; unchecked-claim 5 6 7`, 'known 5 6 7; given 15', ['known 5 6 2', 'known 5 6 8']],
  [`${CARRIED}; unchecked-claim 5 6 7; known 5 6 7`, 'given 15', ['gates 5 6 2', 'given 3 6']],
  [`${CARRIED}; unchecked-claim 5 6 7; suppose 7; known 5 6 7`, 'gates 5 6 7', ['gates 5 6 2']],
  [
    ORDER,
    'bounds 3 4 7 | 1*5 1*6',
    ['bounds 3 4 5 | 1*5 1*6', 'bounds 3 4 7 | 1*5', 'bounds 3 4 5 | -1*5 -1', 'bounds 3 4 7'],
  ],
  [
    ORDER,
    'bounds 3 4 11 | 1*5 1*10',
    ['bounds 3 4 11 | 1*5 -1*10', 'bounds 3 4 5 | 1*5 1*10', 'bounds 3 4 10 | -1*10'],
  ],
  [`${ORDER}; term and 1 | 8 9`, 'bounds 3 4 7 | 1*5*0 1*6*0 1*0 1*0 1*5 1*6', ['bounds 3 4 12 | 1*5 1*6']],
  [GATES, 'diagram 14 | 1 3 | | 1 3 5', ['diagram 10 | 1 3 | | 1', 'diagram 11 | 1 3 | | 5', 'diagram 3 | 1 3 | 2']],
  [
    `${ORDER}; term const 2 0; term const 2 1; term less 1 | 12 13`,
    'bounds 3 4 7 | 1*5 1*6',
    ['bounds 3 4 5 | -1', 'bounds 3 4 5 | 1*14'],
  ],
  [ORDER, 'bounds 3 4 7 | 2*5 2*6', ['bounds 3 4 5 | 1*5 1*8 1*10', 'bounds 3 4 6 | 1*5 1*6']],
  [CARRY, 'merge 7 6 5 | 5 2', ['merge 7 6 6 | 5 2', 'merge 7 6 5 | 5 0', 'merge 7 5 5 | 6 2']],
])('%#: %s; %s', (before, right, misses) => {
  expect(complaint(`${before}; ${right}`)).toBeUndefined();
  for (const miss of misses) expect(complaint(`${before}; ${miss}`)).toBe(miss);
});

test('weights rule out only what they exceed', () => {
  // The sum 12 and the carry 10 of two bits are together at most 1. Their own half adder has the outputs 16 and 14.
  const weights = (goal: number, factor: number): string => `weigh ${goal} | ${factor} | 12 10 2 6 | 1 | 16 14 10 12`;
  const doubled = (goal: number): string => `weigh ${goal} | 1 | 12 10 2 6 | 2 | 16 14 10 12`;
  const before = `${GATES}; xor 10 12`;
  expect(complaint(`${before}; ${doubled(14)}`)).toBeUndefined();
  for (const miss of [doubled(16), doubled(15), weights(14, 1), 'weigh 14 | 1 | 10 12 2 6'])
    expect(complaint(`${before}; ${miss}`)).toBe(miss);
});

test('the end needs every goal and an example', () => {
  const of = statement((graph, [a, b]) => ({
    goals: [{ name: 'y', claim: { left: graph.add(a, b), right: a, assume: graph.eq(b, graph.zero(2)) } }],
    example: graph.less(a, b),
  }));
  const proof = `${ZERO_TEST}; algebra 3 0 6`;
  expect(complaint(`example 0 1; ${proof}`, of)).toBeUndefined();
  expect(complaint(`example 1 1; ${proof}`, of)).toBe('example 1 1');
  expect(complaint(proof, of)).toMatch(/^no input is shown/);
  expect(complaint(`example 0 1; ${ZERO_TEST}; algebra 3 1 7`, of)).toBe('no step proves y');
  expect(verify(statement(), ['circuit'], new Budget()).rejection?.message).toBe('the certificate is cut short');
  expect(complaint('end; circuit')).toBe('circuit');
});

test.each([
  ['x(x - 1)(x - 2)(x - 3) = 0 mod 24', 'x(x - 1)(x - 2)(x - 3) = 0 mod 48'],
  ['4x(x - 1) = 0 mod 8', 'x(x - 1)(x - 2) = 0 mod 4'],
  ['(a + b)^7 = a^7 + b^7 mod 7', '(a + b)^6 = a^6 + b^6 mod 6'],
  ['(a + b)(a - b) = a^2 - b^2', 'x(x - 1)(x - 2) = 0'],
])('%s holds, and %s does not', (right, wrong) => {
  const of = (text: string): Statement => statement(() => ({ identities: parseIdentities('claims.eq', text) }));
  for (const step of ['expansion 0', 'grid 0']) {
    expect(complaint(step, of(right))).toBeUndefined();
    expect(complaint(step, of(wrong))).toBe(step);
    expect(complaint(step, of(`${right}\n${wrong}`))).toBe('no step proves claim 2');
  }
});

test.each([...OPERATORS].filter(([, op]) => isBinary(op)))(
  'the circuit of %s has its value on all words of 1 to 4 bits',
  (_, op) => {
    const circuits = new Circuits({ and: (a, b) => a & b, xor: (a, b) => a ^ b });
    for (let width = 1; width <= 4; width++) {
      const bits = (value: number): number[] => Array.from({ length: width }, (_, i) => (value >> i) & 1);
      for (let row = 0; row < 4 ** width; row++) {
        const [a, b] = [row >> width, row % 2 ** width];
        const word = circuits.of({ op, width, low: 0, value: 0n }, [bits(a), bits(b)]);
        expect(BigInt(`0b${word.toReversed().join('')}`)).toBe(applyBinary(op, BigInt(a), BigInt(b), width));
      }
    }
  },
);
