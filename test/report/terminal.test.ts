import { expect, test } from 'vitest';
import type { Comparison } from '../../src/base/result/check.js';
import { formatDiagnostic } from '../../src/report/diagnostic.js';
import { formatClaims } from '../../src/report/proof.js';
import { formatComparison } from '../../src/report/terminal.js';

const DIFFERENT: Comparison = {
  verdict: 'different',
  outputs: [
    { name: 'y', verdict: 'different', method: 'simulation', steps: [] },
    { name: 'z', verdict: 'equivalent', method: 'algebra', steps: [] },
  ],
  counterexample: { inputs: { a: '0xfe' }, spec: { y: '0x1234', z: '0x1' }, impl: { y: '0x1a35', z: '0x1' } },
  ports: {
    inputs: [{ name: 'a', width: 8, signed: true }],
    outputs: [
      { name: 'y', width: 20, signed: false },
      { name: 'z', width: 1, signed: false },
    ],
  },
  warnings: [],
  seconds: 0.5,
};

test('shows values in hexadecimal and decimal, and marks the digits that differ', () => {
  const text = formatComparison(DIFFERENT);
  expect(text).toContain('  a  0xfe  -2');
  expect(text).toContain(
    ['  y  spec  0x01234  4660', '     impl  0x01a35  6709', '               ^ ^  bits 11, 0'].join('\n'),
  );
  expect(text).not.toMatch(/z +spec/);
});

test('an x of impl is a difference, and an x of spec is none', () => {
  const counterexample = {
    inputs: {},
    spec: { y: '0x0' },
    impl: { y: '0xf' },
    undefined: { spec: { y: '0xf' }, impl: { y: '0x100' } },
  };
  expect(formatComparison({ ...DIFFERENT, counterexample })).toMatch(
    /spec +0x0000x +undefined\n +impl +0x00x0f +undefined\n +\^ +bit 8/,
  );
});

test('an unknown says what is proved, what is left and what to try', () => {
  const unknown = {
    limit: 'time' as const,
    message: 'Out of time.',
    remaining: ['y'],
    suggestions: ['a longer --timeout'],
  };
  const outputs = DIFFERENT.outputs.with(0, { name: 'y', verdict: 'unknown', steps: [] });
  expect(formatComparison({ verdict: 'unknown', outputs, unknown, warnings: [], seconds: 1 })).toMatch(
    /1 of 2 outputs proved[^]*z +proved[^]*Left to prove\n.* y[^]*--timeout/,
  );
});

test('the caret stands under its column, after tabs and in a very long line', () => {
  for (const before of ['\tassign y = ', 'x + '.repeat(500)]) {
    const [, source, caret] = formatDiagnostic(
      { code: 'c', message: 'm', file: 'f', line: 3, column: before.length + 1, sourceLine: `${before}@;` },
      'error',
    ).split('\n');
    expect(caret.indexOf('^')).toBe(source.indexOf('@'));
    expect(source.length).toBeLessThan(200);
  }
});

test("users' text cannot drive the terminal, and colour is only on request", () => {
  const evil = '\x1b[2J\r\u202E';
  const hints = [{ code: 'c', message: evil, file: evil, line: 1, column: 1, sourceLine: evil, side: 'impl' as const }];
  const text = formatComparison({
    ...DIFFERENT,
    tops: { spec: evil, impl: 'b' },
    hints,
    counterexample: { inputs: { [evil]: '0x1' }, spec: { [evil]: '0x1' }, impl: { [evil]: '0x0' } },
  });
  expect([...evil].filter((character) => !'[2J'.includes(character) && text.includes(character))).toEqual([]);
  expect(formatComparison(DIFFERENT, true)).toContain('\x1b[31m');
});

test('a false claim shows its witness and both sides', () => {
  const claims = [
    {
      claim: 'x = 1',
      file: 'f.eq',
      line: 2,
      verdict: 'different' as const,
      counterexample: { inputs: { x: '0x10' }, left: '0x10', right: '-0x1' },
    },
  ];
  expect(formatClaims(claims, 0)).toMatch(/false +x = 1\n +f.eq:2: at x = 16 .* 16 .* -1/);
});
