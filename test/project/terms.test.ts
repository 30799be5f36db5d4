import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ENDLESS, GOOD, SPEC } from '../support/designs.js';
import { CLI, Folder } from '../support/folder.js';

const PORTS = 'input [3:0] a, b, output [3:0] y';
const WITH_TERMS = `module spec (${PORTS}); assign y = a / b; endmodule
module impl (${PORTS}, input spare); assign y = a / b; endmodule`;
const FILES = { 'spec.sv': SPEC, 'good.sv': GOOD, 'endless.sv': ENDLESS, 'terms.sv': WITH_TERMS };
const PASSING = { spec: 'spec.sv', impl: 'good.sv' };
const REPORTS = ['--junit', 'junit.xml', '--report', 'all.html'];
const FULL_DISK = '/dev/full';

const isGreen = (report: string): boolean => /failures="0" errors="0"|<title>✓/.test(report);

test('the terms of a pass reach every output, also from the cache', async () => {
  const checks = [{ spec: 'terms.sv', assume: 'a != 13', lib: 'good*.{v,sv}' }];
  const folder = new Folder({ ...FILES, 'polyeq.json': { checks } });
  for (const round of ['proved', 'cached']) {
    const github = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: folder.at(`${round}.md`) };
    const { status, stdout, stderr } = await folder.polyeq(['run', ...REPORTS], github);
    expect([status, stdout.includes('(cached)')]).toEqual([0, round === 'cached']);
    expect(stdout).toMatch(/= 13[^]*-cares[^]*1 warning/);
    const visible = folder.read('all.html').split('<details')[0];
    for (const report of [stdout + stderr, folder.read('junit.xml'), folder.read(`${round}.md`), visible]) {
      for (const term of ['= 13', '-cares', 'spare', 'no-match']) expect(report).toContain(term);
    }
  }
});

test('a run that is killed leaves no earlier green report', async () => {
  const withPage = { ...PASSING, report: 'one.html' };
  const folder = new Folder({ ...FILES, 'polyeq.json': { checks: [withPage] } });
  const areGreen = (): boolean[] => ['junit.xml', 'all.html', 'one.html'].map((name) => isGreen(folder.read(name)));
  await folder.polyeq(['run', ...REPORTS]);
  expect(areGreen()).toEqual([true, true, true]);

  folder.write({ 'polyeq.json': { checks: [PASSING, { spec: 'endless.sv' }, withPage] } });
  const { child, finished } = folder.start(process.execPath, [CLI, 'run', '--jobs', '1', ...REPORTS]);
  await once(child.stdout!, 'data');
  child.kill('SIGKILL');
  await finished;
  expect(areGreen()).toEqual([false, false, false]);
  expect(folder.read('junit.xml')).toContain('errors="1"');
});

test('nor does one that refuses another path', async () => {
  const folder = new Folder({ ...FILES, 'polyeq.json': { checks: [PASSING] } });
  await folder.polyeq(['run', ...REPORTS]);
  folder.write({ 'one.html': folder.read('all.html') });
  const runs = [
    ['run', '--junit', 'junit.xml', '--report', 'spec.sv'],
    ['run', '--junit', 'spec.sv', '--report', 'all.html'],
    ['check', 'spec.sv', 'good.sv', '--report', 'one.html', '--testbench', 'spec.sv'],
  ];
  for (const args of runs) expect((await folder.polyeq(args)).status).toBe(2);
  expect(['junit.xml', 'all.html', 'one.html'].filter((name) => isGreen(folder.read(name)))).toEqual([]);
  expect(folder.read('spec.sv')).toBe(SPEC);
});

test.skipIf(!existsSync(FULL_DISK))('a pass that cannot be written does not exit 0', async () => {
  const folder = new Folder({
    ...FILES,
    'polyeq.json': { checks: [PASSING] },
    'page.json': { checks: [{ ...PASSING, report: FULL_DISK }] },
  });
  const runs = [
    () => folder.polyeq(['run', '--junit', FULL_DISK]),
    () => folder.polyeq(['run', 'page.json']),
    () => folder.polyeq(['run'], { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: FULL_DISK }),
    () => folder.polyeq(['check', 'spec.sv', 'good.sv', '--report', FULL_DISK]),
    () => folder.start('sh', ['-c', `"$0" "$1" run > ${FULL_DISK}`, process.execPath, CLI]).finished,
  ];
  for (const run of runs) {
    const { status, stdout, stderr } = await run();
    expect([status, stdout + stderr]).toEqual([2, expect.stringContaining('cannot-write')]);
  }
});
