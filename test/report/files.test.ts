import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { pairText } from '../support/in-process.js';

const folder = mkdtempSync(join(tmpdir(), 'polyeq-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PORTS = 'input [15:0] a, b, output [15:0] y';
const BUG = pairText(PORTS, 'assign y = a * b;', 'assign y = a + b;');
writeFileSync(join(folder, 'bug.sv'), BUG);
writeFileSync(join(folder, 'good.sv'), pairText(PORTS, 'assign y = a * (b + 1);', 'assign y = a * b + a;'));

const polyeq = (...args: string[]) => spawnSync(process.execPath, [resolve('dist/cli.js'), ...args], { cwd: folder, encoding: 'utf8' });
const read = (name: string): string => readFileSync(join(folder, name), 'utf8');

test('check writes a testbench and a page, replaces its own files, and keeps them out of the JSON', () => {
  const run = polyeq('check', 'bug.sv', '--testbench', 'out/tb.sv', '--report', 'out/page.html', '--json');
  expect(run.status).toBe(1);
  expect(Object.keys(JSON.parse(run.stdout))).not.toContain('exhibits');
  expect(read('out/tb.sv')).toContain('$fatal');
  expect(read('out/page.html')).toContain('✗ Different');

  const again = polyeq('check', 'good.sv', '--testbench', 'out/none.sv', '--report', 'out/page.html');
  expect(again).toMatchObject({ status: 0, stderr: expect.stringContaining('no-testbench') });
  expect(read('out/page.html')).toContain('✓ Equivalent');
  expect(existsSync(join(folder, 'out/none.sv'))).toBe(false);
});

test("a user's file is never overwritten, even through a link", () => {
  symlinkSync('bug.sv', join(folder, 'impl_cut.v'));
  for (const args of [['check', 'good.sv', '--testbench', 'bug.sv'], ['explain', 'good.sv', '--emit', '.']]) {
    expect(polyeq(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot-write') });
  }
  expect(read('bug.sv')).toBe(BUG);
  expect(existsSync(join(folder, 'spec_widened.v'))).toBe(false);
});

test('an emitted file is not replaced by a run that reads it', () => {
  expect(JSON.parse(polyeq('explain', 'good.sv', '--emit', 'steps', '--json').stdout).files).toHaveLength(4);
  expect(polyeq('explain', 'steps/spec_widened.v', '--emit', 'steps').status).toBe(2);
});
