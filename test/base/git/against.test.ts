import { rmSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { compare, type Compared } from '../../support/compare.js';
import { BAD, GOOD, product, SPEC } from '../../support/designs.js';
import { Folder } from '../../support/folder.js';

const USES_CELL = 'module top (input [7:0] a, b, output [15:0] y); mul cell_0 (.*); endmodule\n';

function against(folder: Folder, revision: string, options: CheckOptions = {}): Promise<Compared> {
  return compare({ impl: folder.at('rtl/top.sv'), against: revision, ...options });
}

test('a good rewrite passes and a bad one does not; the working tree and the index stay as they are', async () => {
  const folder = new Folder({ 'rtl/top.sv': SPEC }).commit().write({ 'rtl/top.sv': GOOD });
  folder.git('add', '--all');
  expect((await against(folder, 'HEAD')).verdict).toBe('equivalent');
  folder.write({ 'rtl/top.sv': BAD });
  const index = folder.read('.git/index');
  expect((await against(folder, ':/A version')).verdict).toBe('different');
  expect([folder.read('.git/index'), folder.read('rtl/top.sv')]).toEqual([index, BAD]);
});

test('includes and tables come from the revision', async () => {
  const files = {
    'rtl/top.sv':
      '`include "k.svh"\nmodule top (input a, output [7:0] y); reg [7:0] rom [2]; initial $readmemh("rom.hex", rom); assign y = rom[a] + `K; endmodule\n',
    'rtl/k.svh': '`define K 1\n',
    'rtl/rom.hex': '10\n20\n',
  };
  const folder = new Folder(files).commit();
  expect((await against(folder.write({ 'rtl/k.svh': '`define K 2\n' }), 'main')).verdict).toBe('different');
  expect((await against(folder.write({ 'rtl/rom.hex': '0f\n1f\n' }), 'main')).verdict).toBe('equivalent');
});

test('a library folder is the one of the revision, and a new library is left out there', async () => {
  const folder = new Folder({ 'rtl/top.sv': USES_CELL, 'cells/é $(old).sv': SPEC }).commit();
  rmSync(folder.at('cells/é $(old).sv'));
  folder.write({ 'cells/other.sv': product('other', 'a'), 'new.sv': BAD });
  expect((await against(folder, 'HEAD', { lib: [folder.at('cells'), folder.at('new.sv')] })).verdict).toBe('different');
});

test('a link leads where it led then', async () => {
  const folder = new Folder({ 'rtl/top.sv': USES_CELL, 'v1/mul.sv': SPEC, 'v2/mul.sv': BAD });
  symlinkSync('v1', folder.at('cells'));
  folder.commit();
  rmSync(folder.at('cells'));
  symlinkSync('v2', folder.at('cells'));
  expect((await against(folder, 'HEAD', { lib: folder.at('cells') })).verdict).toBe('different');
});

test("'..' after a link leads to the parent of its target, then and now", async () => {
  const top =
    '`include "inc/../k.svh"\n`include "k.svh"\nmodule top (output [7:0] y); assign y = `FAR + `NEAR; endmodule\n';
  const folder = new Folder({
    'rtl/top.sv': top,
    'rtl/k.svh': '`define NEAR 1\n',
    'ip/k.svh': '`define FAR 1\n',
    'ip/inc/keep': '',
  });
  symlinkSync('../ip/inc', folder.at('rtl/inc'));
  folder.commit().write({ 'build/keep': '' });
  expect((await against(folder, 'HEAD', { impl: `${folder.path}/build/../rtl/top.sv` })).verdict).toBe('equivalent');
  expect((await against(folder.write({ 'ip/k.svh': '`define FAR 2\n' }), 'HEAD')).verdict).toBe('different');
});

test('a submodule is read at the commit that the revision records', async () => {
  const folder = new Folder({ 'rtl/top.sv': USES_CELL });
  folder.git('init', '--quiet');
  folder.git('submodule', 'add', new Folder({ 'mul.sv': SPEC }).commit().path, 'cells');
  folder.commit().write({ 'cells/mul.sv': BAD }).git('-C', 'cells', 'commit', '--all', '--message', 'A change');
  expect((await against(folder, 'HEAD', { lib: folder.at('cells') })).verdict).toBe('different');
});

test('a file in a submodule is compared with the commit that the outer revision records', async () => {
  const folder = new Folder({ 'polyeq.json': { checks: [{ impl: 'ip/mul.sv', against: 'HEAD' }] } });
  folder.git('init', '--quiet');
  folder.git('submodule', 'add', new Folder({ 'mul.sv': SPEC }).commit().path, 'ip');
  expect((await folder.commit().polyeq(['run'])).status).toBe(0);
  folder.write({ 'ip/mul.sv': BAD }).git('-C', 'ip', 'commit', '--all', '--message', 'A change');
  expect((await against(folder, 'HEAD', { impl: folder.at('ip/mul.sv') })).verdict).toBe('different');
  expect((await folder.polyeq(['run'])).status).toBe(1);

  // A project inside the submodule means that repository's own revisions.
  folder.write({ 'ip/polyeq.json': { checks: [{ impl: 'mul.sv', against: 'HEAD' }] } });
  expect((await folder.polyeq(['run', 'ip'])).status).toBe(0);
});

test('a renamed file is followed, through a rewrite and with what stood beside it', async () => {
  const including = (text: string): string => `\`include "k.svh"\n${text}`;
  const folder = new Folder({ 'old/mul.sv': including(SPEC), 'old/k.svh': '' }).commit().write({ 'rtl/k.svh': '' });
  folder.git('mv', 'old/mul.sv', 'rtl/middle.sv');
  folder
    .commit()
    .write({ 'rtl/middle.sv': GOOD.replaceAll(' ', '  ') })
    .commit();
  folder.git('mv', 'rtl/middle.sv', 'rtl/top.sv');
  expect(await against(folder, 'HEAD~2')).toMatchObject({
    verdict: 'equivalent',
    warnings: [{ code: 'renamed-file', message: expect.stringContaining('old/mul.sv') }],
  });
  expect((await against(folder.write({ 'rtl/top.sv': BAD }), 'HEAD~2')).verdict).toBe('different');
  folder.write({ 'rtl/copy.sv': including(SPEC) }).commit();
  expect((await against(folder, 'HEAD~1', { impl: folder.at('rtl/copy.sv') })).error?.code).toBe('new-file');
});

test('a file outside the repository is shared, with a warning', async () => {
  const vendor = new Folder({ 'mul.sv': SPEC });
  const result = await against(new Folder({ 'rtl/top.sv': USES_CELL }).commit(), 'HEAD', { lib: vendor.path });
  expect(result).toMatchObject({ verdict: 'equivalent', warnings: [{ code: 'outside-repository' }] });
});

test('what is missing gets a message that says what to do', async () => {
  const folder = new Folder({ README: '' });
  expect((await against(folder.write({ 'rtl/top.sv': SPEC }), 'HEAD')).error!.code).toBe('not-a-repository');
  folder.commit().write({ 'rtl/top.sv': GOOD }).commit().write({ 'rtl/new.sv': GOOD });
  for (const revision of ['mian', '--output=written', '$(touch written)', 'HEAD:rtl', '^HEAD', 'HEAD~1..HEAD']) {
    expect((await against(folder, revision)).error).toMatchObject({
      code: 'unknown-revision',
      message: expect.stringContaining('git fetch'),
    });
  }
  expect(folder.git('status', '--porcelain')).toBe('?? rtl/new.sv\n');
  expect((await against(folder, 'HEAD', { impl: folder.at('rtl/new.sv') })).error!.code).toBe('new-file');
  const shallow = new Folder();
  shallow.git('clone', '--quiet', '--depth', '1', pathToFileURL(folder.path).href, '.');
  expect((await against(shallow, 'HEAD~1')).error).toMatchObject({
    code: 'shallow-clone',
    message: expect.stringContaining('fetch-depth'),
  });
});

test("the variables that git sets for a hook do not lead to the hook's repository", async () => {
  const folder = new Folder({ 'rtl/top.sv': SPEC }).commit();
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_OBJECT_DIRECTORY']) vi.stubEnv(name, folder.at('elsewhere'));
  expect((await against(folder, 'HEAD')).verdict).toBe('equivalent');
});

test('a pointer of Git LFS is not taken for the design', async () => {
  const folder = new Folder({
    'rtl/top.sv': `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 90\n`,
  }).commit();
  expect((await against(folder.write({ 'rtl/top.sv': SPEC }), 'HEAD')).error?.code).toBe('git-lfs');
});
