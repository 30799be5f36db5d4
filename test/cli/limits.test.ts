import { expect, test } from 'vitest';
import { ENDLESS, UNDECIDABLE } from '../support/designs.js';
import { Folder } from '../support/folder.js';

const folder = (): Folder => new Folder({ 'hard.sv': UNDECIDABLE, 'endless.sv': ENDLESS });

test('at the time limit, what was proved stands and the rest is named', async () => {
  const { status, stdout } = await folder().polyeq(['check', 'hard.sv', '--timeout', '2.5', '--json']);
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: 'unknown',
    outputs: [
      { name: 'easy', verdict: 'equivalent' },
      { name: 'hard', verdict: 'unknown' },
    ],
    unknown: {
      limit: 'time',
      stage: expect.any(String),
      remaining: ['hard'],
      suggestions: expect.arrayContaining([expect.stringContaining('--timeout')]),
    },
  });
});

test('the time limit holds where nothing looks at the clock', async () => {
  const { status, stdout } = await folder().polyeq(['check', 'endless.sv', '--timeout', '0.2', '--json']);
  expect([status, JSON.parse(stdout).unknown.limit]).toEqual([3, 'time']);
});

test.each([
  ['--memory', ['--memory', '90'], {}],
  ["Node's own heap limit", [], { NODE_OPTIONS: '--max-old-space-size=24' }],
])('running out of memory under %s is "unknown"', async (_, args, env) => {
  const { status, stdout, stderr } = await folder().polyeq(['check', 'endless.sv', '--json', ...args], env);
  expect([status, stderr, JSON.parse(stdout).unknown.limit]).toEqual([3, '', 'memory']);
});
