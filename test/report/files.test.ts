import { existsSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { pairText } from '../support/in-process.js';

const PORTS = 'input [15:0] a, b, output [15:0] y';
const FILES = {
  'bug.sv': pairText(PORTS, 'assign y = a * b;', 'assign y = a + b;'),
  'good.sv': pairText(PORTS, 'assign y = a * (b + 1);', 'assign y = a * b + a;'),
};

test('check writes a testbench and a page, replaces its own files, and keeps them out of the JSON', async () => {
  const folder = new Folder(FILES);
  const run = await folder.polyeq([
    'check',
    'bug.sv',
    '--testbench',
    'out/tb.sv',
    '--report',
    'out/page.html',
    '--json',
  ]);
  expect(run.status).toBe(1);
  expect(Object.keys(JSON.parse(run.stdout))).not.toContain('artifacts');
  expect(folder.read('out/tb.sv')).toContain('$fatal');
  expect(folder.read('out/page.html')).toContain('✗ Different');

  const again = await folder.polyeq(['check', 'good.sv', '--testbench', 'out/none.sv', '--report', 'out/page.html']);
  expect(again).toMatchObject({ status: 0, stderr: expect.stringContaining('no-testbench') });
  expect(folder.read('out/page.html')).toContain('✓ Equivalent');
  expect(existsSync(folder.at('out/none.sv'))).toBe(false);
});

test('run writes one page for all its checks', async () => {
  const folder = new Folder({
    ...FILES,
    'polyeq.json': {
      checks: [
        { name: 'good', spec: 'good.sv' },
        { name: 'bad', spec: 'bug.sv' },
      ],
    },
  });
  expect((await folder.polyeq(['run', '--report', 'page.html'])).status).toBe(1);
  expect(folder.read('page.html').match(/aria-label="Data flow/g)).toHaveLength(4);
});

test("a user's file is never overwritten, even through a link", async () => {
  const folder = new Folder(FILES);
  symlinkSync('bug.sv', folder.at('impl_cut.v'));
  for (const args of [
    ['check', 'good.sv', '--testbench', 'bug.sv'],
    ['explain', 'good.sv', '--emit', '.'],
  ]) {
    expect(await folder.polyeq(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot-write') });
  }
  expect(folder.read('bug.sv')).toBe(FILES['bug.sv']);
  expect(existsSync(folder.at('spec_widened.v'))).toBe(false);
});

test('an emitted file is not replaced by a run that reads it', async () => {
  const folder = new Folder(FILES);
  expect(
    JSON.parse((await folder.polyeq(['explain', 'good.sv', '--emit', 'steps', '--json'])).stdout).files,
  ).toHaveLength(4);
  expect((await folder.polyeq(['explain', 'steps/spec_widened.v', '--emit', 'steps'])).status).toBe(2);
});
