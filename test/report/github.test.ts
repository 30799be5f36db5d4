import { expect, test } from 'vitest';
import type { NamedResult } from '../../src/base/result/run.js';
import { formatStepSummary } from '../../src/report/github.js';

test('a step summary stays below 1 MiB, however much escaping it needs', () => {
  const text = '&'.repeat(400);
  const location = { file: 'polyeq.json', line: 1, column: 1 };
  const error = { code: 'syntax', message: text };
  const check: NamedResult = {
    name: text,
    kind: 'check',
    location,
    cached: false,
    verdict: 'error',
    error,
    warnings: [],
    seconds: 0,
  };
  const summary = formatStepSummary({
    verdict: 'error',
    checks: new Array<NamedResult>(500).fill(check),
    warnings: [],
    seconds: 0,
  });
  expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
  expect(summary.match(/\*\*error\*\*/g)!.length + Number(/and (\d+) more/.exec(summary)![1])).toBe(500);
});
