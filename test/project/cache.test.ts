import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, type RunOptions } from '../../src/api/index.js';
import { BAD, GOOD, product, SPEC } from '../support/designs.js';
import { Folder } from '../support/folder.js';

/** Each check's verdict, or "cached". */
async function outcomes(folder: Folder, options: RunOptions = {}): Promise<string[]> {
  const result = await run({ config: folder.path, ...options });
  if ('error' in result) throw new Error(result.error.message);
  return result.checks.map(({ cached, verdict }) => (cached ? 'cached' : verdict));
}

function project(check: object = {}, files: Record<string, string> = {}): Folder {
  return new Folder({
    'spec.sv': SPEC,
    'impl.sv': GOOD,
    'polyeq.json': { checks: [{ spec: 'spec.sv', impl: 'impl.sv', ...check }] },
    ...files,
  });
}

test('only proofs are kept, and --no-cache neither reads nor writes', async () => {
  const folder = project({}, { 'bad.sv': BAD, 'a.eq': 'a = a' }).write({
    'polyeq.json': {
      checks: [
        { spec: 'spec.sv', impl: 'impl.sv' },
        { spec: 'spec.sv', impl: 'bad.sv' },
      ],
      proofs: '*.eq',
    },
  });
  const fresh = ['equivalent', 'different', 'equivalent'];
  expect([await outcomes(folder, { cache: false }), await outcomes(folder)]).toEqual([fresh, fresh]);
  expect(await outcomes(folder)).toEqual(['cached', 'different', 'cached']);
  expect(await outcomes(folder, { cache: false })).toEqual(fresh);
  expect(await outcomes(folder.write({ 'a.eq': 'a = b' }))).toEqual(['cached', 'different', 'different']);
});

test('a changed include defeats it, and so does a new one that is found first', async () => {
  const files = {
    'impl.sv': `\`include "form.svh"\n${product('mul', '`FORM')}`,
    'second/form.svh': '`define FORM (a + b) * (a - b)\n',
    'first/keep': '',
  };
  const folder = project({ includes: ['first', 'second'] }, files);
  expect([await outcomes(folder), await outcomes(folder)]).toEqual([['equivalent'], ['cached']]);
  expect(await outcomes(folder.write({ 'second/form.svh': '`define FORM a\n' }))).toEqual(['different']);
  expect(await outcomes(folder.write(files))).toEqual(['cached']);
  expect(await outcomes(folder.write({ 'first/form.svh': '`define FORM b\n' }))).toEqual(['different']);
});

test('so does an option that could change the verdict, but not a limit', async () => {
  const folder = project({ assume: 'b == 0' }, { 'impl.sv': BAD });
  const withOptions = (options: object): Folder =>
    folder.write({ 'polyeq.json': { checks: [{ spec: 'spec.sv', impl: 'impl.sv', ...options }] } });
  expect(await outcomes(folder)).toEqual(['equivalent']);
  expect(await outcomes(withOptions({ assume: 'b == 0', timeout: 99 }))).toEqual(['cached']);
  expect(await outcomes(withOptions({}))).toEqual(['different']);
});

test('against a revision, it follows the files there and stays out of git', async () => {
  const folder = project({ spec: undefined, against: 'main' }, { 'impl.sv': SPEC })
    .commit()
    .write({ 'impl.sv': GOOD, notes: 'unrelated' });
  expect(await outcomes(folder)).toEqual(['equivalent']);
  folder.git('add', 'notes');
  folder.git('commit', '--message', 'Notes');
  expect(await outcomes(folder)).toEqual(['cached']);
  expect(folder.git('status', '--porcelain')).toBe(' M impl.sv\n');
  expect(await outcomes(folder.write({ 'impl.sv': BAD }).commit().write({ 'impl.sv': GOOD }))).toEqual(['different']);
});

test('a damaged entry is a miss', async () => {
  const folder = project();
  await outcomes(folder);
  const entry = `.polyeq-cache/${readdirSync(folder.at('.polyeq-cache')).find((name) => name.endsWith('.json'))}`;
  const whole = folder.read(entry);
  for (const damaged of [
    '',
    'null',
    whole.slice(0, 100),
    whole.replace('"format":1', '"format":2'),
    JSON.stringify({ ...JSON.parse(whole), reads: [] }),
  ]) {
    expect(await outcomes(folder.write({ [entry]: damaged }))).toEqual(['equivalent']);
  }
  expect(await outcomes(folder)).toEqual(['cached']);
});

test('two runs at once do no harm, nor does a cache that cannot be written', async () => {
  const folder = project();
  expect(await Promise.all([outcomes(folder), outcomes(folder)])).toEqual([['equivalent'], ['equivalent']]);
  expect(await outcomes(folder)).toEqual(['cached']);
  rmSync(folder.at('.polyeq-cache'), { recursive: true });
  expect(await run({ config: folder.write({ '.polyeq-cache': 'a file' }).path })).toMatchObject({
    verdict: 'equivalent',
    warnings: [{ code: 'cache-not-written' }],
  });
});

test("a file behind a link and '..' is the one that is watched", async () => {
  const folder = project({ impl: 'link/../impl.sv' }, { 'ip/impl.sv': GOOD, 'ip/inner/keep': '' });
  symlinkSync('ip/inner', folder.at('link'));
  expect([await outcomes(folder), await outcomes(folder)]).toEqual([['equivalent'], ['cached']]);
  expect(await outcomes(folder.write({ 'ip/impl.sv': BAD }))).toEqual(['different']);
});
