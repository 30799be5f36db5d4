import { expect, test } from 'vitest';
import { checkPage, projectPage, type Entry } from '../../src/report/page/page.js';
import { checkWithArtifactsTask } from '../../src/task/check-with-artifacts.js';
import type { CheckOptions } from '../../src/task/options/commands.js';
import { pairText, taskContext } from '../support/in-process.js';

async function entryOf(options: CheckOptions, name = 'pair'): Promise<Entry> {
  const { artifacts, ...result } = await checkWithArtifactsTask({ ...options, wanted: { page: true } }, taskContext());
  return { name, result: { ...result, seconds: 1 }, artifacts };
}

const BUG = pairText(
  'input [7:0] a, b, c, output [15:0] y',
  'assign y = (a + b) << c;',
  'wire [7:0] t = a + b;\nassign y = t << c;',
);

test('the wires carry their labels and the values of the counterexample', async () => {
  const { artifacts, result } = await entryOf({ spec: { text: BUG } });
  const wiresFrom = (side: 'spec' | 'impl', name: string) =>
    artifacts!.drawings![side].wires.filter(({ from }) => artifacts!.drawings![side].boxes[from].label === name);
  const inputs = 'counterexample' in result ? result.counterexample!.inputs : {};
  expect(wiresFrom('spec', 'a')).toMatchObject([{ label: 'P', value: inputs.a }]);
  expect(wiresFrom('spec', 'c')).toMatchObject([{ label: 'N', value: inputs.c }]);
  expect(wiresFrom('impl', 'a')).toMatchObject([{ label: 'N' }]);
});

test('every link leads into the page, and no anchor stands twice', async () => {
  const entry = await entryOf({ spec: { text: BUG } });
  const page = projectPage('project', [entry, entry], { seconds: 1, warnings: [] });
  const values = (attribute: string): string[] =>
    [...page.matchAll(new RegExp(`\\s${attribute}="([^"]*)"`, 'g'))].map(([, value]) => value);
  const ids = new Set(values('id').map((id) => `#${id}`));
  expect(ids.size).toBe(values('id').length);
  expect(values('href').length).toBeGreaterThan(20);
  expect([...values('href'), ...values('src')].filter((href) => !ids.has(href))).toEqual([]);
});

test("users' text stays text", async () => {
  const name = '\\<script>alert(1)</script> ';
  const text = pairText(
    `input [3:0] ${name}, output [7:0] y`,
    `assign y = ${name} + 1;`,
    `wire [3:0] \\"><img> = ${name} + 1; assign y = \\"><img> ;`,
  );
  const page = checkPage(await entryOf({ spec: { text, name: '<b>.sv' } }, '</title><b>'));
  expect(page).toContain('&#60;script&#62;alert(1)');
  expect(page).not.toMatch(/<(script|img|b)>/);
});

test('a register that feeds itself is drawn', async () => {
  const body = 'always @(posedge clk) y <= y;';
  const page = checkPage(await entryOf({ spec: { text: pairText('input clk, output reg [3:0] y', body, body) } }));
  expect(page.match(/class="wire P"><title>/g)).toHaveLength(4);
  expect(page).not.toContain('NaN');
});

test('a large netlist gives a small page', async () => {
  const count = 60_000;
  const gates = Array.from(
    { length: count },
    (_, i) => `${2 * (i + 1001)} ${2 * (i + 1000) + 1} ${2 * (1 + (i % 997))}\n`,
  );
  const inputs = Array.from({ length: 1000 }, (_, i) => `${2 * (i + 1)}\n`);
  const netlist = {
    name: 'big.aag',
    text: `aag ${count + 1000} 1000 0 1 ${count}\n${inputs.join('')}${2 * (count + 1000)}\n${gates.join('')}`,
  };
  const page = checkPage(await entryOf({ spec: netlist, impl: netlist }));
  expect(page).toContain('60,000 operators');
  expect(page.length).toBeLessThan(20_000);
});

test("a project's page lists what failed first", () => {
  const rest = { warnings: [], seconds: 0 };
  const page = projectPage(
    'project',
    [
      { name: 'good', result: { verdict: 'equivalent', claims: [], ...rest }, cached: true },
      { name: 'broken', result: { verdict: 'error', error: { code: 'c', message: 'no such file' }, ...rest } },
    ],
    { seconds: 1, warnings: [] },
  );
  expect(page).toMatch(/1 of 2 checks not proved[^]*broken[^]*no such file[^]*good[^]*cached/);
});

test('the cases of a split are a tree, in which those that ended alike share a line', async () => {
  const text = pairText(
    'input [3:0] op, input [7:0] a, b, output [7:0] y',
    'assign y = op[0] ? a - b : a + b;',
    'assign y = a + (b ^ {8{op[0]}}) + op[0];',
  );
  const page = checkPage(await entryOf({ spec: { text }, split: ['op', 'a < b'] }));
  expect(page).toMatch(/8 cases: op = 1, op = 3, op = 5 and 5 more<.*<ul><li><code>a &#60; b = 0</);
});
