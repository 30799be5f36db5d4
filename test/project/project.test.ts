import { rmSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import schema from '../../polyeq.schema.json' with { type: 'json' };
import { InputError, type Diagnostic } from '../../src/base/diagnostic.js';
import { readProject } from '../../src/project/project.js';
import { SCHEMA } from '../../src/project/schema.js';
import { CHECK_OPTIONS } from '../../src/task/options/commands.js';
import { Folder } from '../support/folder.js';

const VALID = {
  checks: [
    {
      name: 'mul',
      spec: 'a.sv',
      impl: 'b.sv',
      params: { W: [8, 16], S: 1 },
      implParam: { D: [1, 2] },
      lib: ['cells/*.sv'],
      skip: ['z3'],
    },
    { impl: 'rtl/mac.sv' },
  ],
  proofs: ['proofs/*.eq', 'proofs/a.eq'],
};
const FILES = { 'proofs/b.eq': '', 'proofs/a.eq': '', 'cells/x.sv': '' };

function errorOf(folder: Folder): Diagnostic | undefined {
  try {
    readProject(folder.path);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

test('sweeps and globs become checks, in a fixed order', () => {
  const { items } = readProject(new Folder({ ...FILES, 'polyeq.json': `\uFEFF${JSON.stringify(VALID)}` }).path);
  expect(items.map(({ name }) => name)).toEqual([
    'mul[W=8,impl.D=1]',
    'mul[W=8,impl.D=2]',
    'mul[W=16,impl.D=1]',
    'mul[W=16,impl.D=2]',
    'mac',
    'proofs/a.eq',
    'proofs/b.eq',
  ]);
  expect(items[2].options).toMatchObject({ params: { W: 16, S: 1 }, implParam: { D: 1 }, lib: ['cells/x.sv'] });
});

test('with a revision, each side has the files that a glob matches in its own version', () => {
  const check = { impl: 'top.sv', against: 'HEAD', lib: ['cells/**/*.sv', 'own.sv'], specLib: 'cells/gone*' };
  const folder = new Folder({
    'top.sv': '',
    'cells/gone.sv': '',
    'cells/deep/kept.sv': '',
    'ip/far.sv': '',
    'polyeq.json': { checks: [check] },
  });
  symlinkSync('../ip', folder.at('cells/link'));
  symlinkSync('.', folder.at('cells/deep/loop'));
  folder.commit().write({ 'cells/new.sv': '' });
  for (const name of ['cells/gone.sv', 'cells/link']) rmSync(folder.at(name));
  const { lib, specLib, implLib } = readProject(folder.path).items[0].options as CheckOptions;
  const outsideLoop = (paths: unknown) => (paths as string[]).filter((path) => !path.includes('loop'));
  expect([lib, outsideLoop(specLib), outsideLoop(implLib)]).toEqual([
    undefined,
    ['cells/gone.sv', 'cells/deep/kept.sv', 'cells/gone.sv', 'cells/link/far.sv', 'own.sv'],
    ['cells/deep/kept.sv', 'cells/new.sv', 'own.sv'],
  ]);
  expect(errorOf(folder.write({ 'polyeq.json': { checks: [{ ...check, specLib: 'cells/new*' }] } }))?.code).toBe(
    'no-match',
  );
});

test('comments and trailing commas are allowed', () => {
  const text = '// The gate\n{"checks": [ /* one */ {"spec": "a//b.sv",}, ],}';
  expect(readProject(new Folder({ 'polyeq.json': text }).path).items).toMatchObject([{ options: { spec: 'a//b.sv' } }]);
});

const PROOFS = { 'x/a.eq': '', 'y/b.eq': '', 'n9.eq': '', 'n10.eq': '', 'n11.eq': '' };

test.each([
  ['{x,y}/{a,b}.eq', ['x/a.eq', 'y/b.eq']],
  ['{x/*,{y/b,n9}}.eq', ['n9.eq', 'x/a.eq', 'y/b.eq']],
  ['n{9..11}.eq', ['n10.eq', 'n11.eq', 'n9.eq']],
])('each arm of %s matches', (proofs, names) => {
  const { items, warnings } = readProject(new Folder({ ...PROOFS, 'polyeq.json': { proofs } }).path);
  expect([items.map(({ name }) => name), warnings]).toEqual([names, []]);
});

test.each([
  ['{x,z}/*.eq', 'z'],
  ['{x,y}/{a,b,c}.eq', 'c'],
  ['{x/*,{y/b,y/a}}.eq', 'y/a'],
  ['n{9..12}.eq', '12'],
])('in %s the arm %s matches nothing', (glob, arm) => {
  for (const content of [{ proofs: glob }, { checks: [{ spec: 'a.sv', lib: glob }] }]) {
    expect(errorOf(new Folder({ ...PROOFS, 'polyeq.json': content }))).toMatchObject({
      code: 'no-match',
      message: expect.stringContaining(`'${arm}' matches no file`),
    });
  }
});

test('an extension that no file has is only a warning', () => {
  const folder = new Folder({ ...FILES, 'polyeq.json': { checks: [{ spec: 'a.sv', lib: 'cells/*.{v,sv}' }] } });
  expect(readProject(folder.path)).toMatchObject({
    items: [{ options: { lib: ['cells/x.sv'] } }],
    warnings: [{ code: 'no-match', line: 5 }],
  });
});

test('a link that leads nowhere is an error where it matches, and a warning where it may be a folder', () => {
  const folder = new Folder(PROOFS);
  const withGlob = (proofs: string): Folder => folder.write({ 'polyeq.json': { proofs } });
  symlinkSync('moved.eq', folder.at('x/gone.eq'));
  symlinkSync('moved', folder.at('z'));
  for (const glob of ['x/*.eq', '**/*.eq', 'x/gone.eq']) expect(errorOf(withGlob(glob))?.code).toBe('dangling-link');
  expect(readProject(withGlob('*/b.eq').path).warnings).toMatchObject([{ code: 'not-searched' }]);
  for (const glob of ['y/*.eq', 'n*.eq']) expect(readProject(withGlob(glob).path).warnings).toEqual([]);
});

test('no two checks have one name', () => {
  const checks = ['a', 'a', 'a (2)', 'a', 'a (2)'].map((name) => ({ name, spec: 'a.sv' }));
  expect(readProject(new Folder({ 'polyeq.json': { checks } }).path).items.map(({ name }) => name)).toEqual([
    'a',
    'a (3)',
    'a (2)',
    'a (4)',
    'a (2) (2)',
  ]);
});

test('the published schema is the one in use; `npm run schema` writes it', () => {
  expect(schema).toEqual(SCHEMA);
});

test.each([
  ['{\n"cheks": []}', 'unknown-key', "did you mean 'checks'"],
  ['{"checks": [{"spec": "a.sv",\n"spec-top": "m"}]}', 'unknown-key', "did you mean 'specTop'"],
  ['{"checks": [{"spec": "a.sv",\n"P": {}}]}', 'unknown-key', "did you mean 'params'"],
  ['{"checks": [{"spec": "a.sv",\n"__proto__": {}}]}', 'unknown-key', '__proto__'],
  ['{"checks": [{"spec": "a.sv",\n"timeout": "5"}]}', 'invalid-value', 'checks[0].timeout must be a number'],
  ['{"checks": [{"spec": "a.sv",\n"skip": ["algbra"]}]}', 'invalid-value', "did you mean 'algebra'"],
  ['{"checks": [{"spec": "a.sv",\n"params": {"W": []}}]}', 'invalid-value', 'checks[0].params.W'],
  ['{"checks": [\n{"name": "m"}]}', 'invalid-value', 'no design'],
  ['{"checks": [{"spec": "a.sv"}],\n"checks": []}', 'repeated-key', "'checks'"],
  ['{"checks": [\n{"spec": "a.sv"},,]}', 'invalid-json', 'not JSON'],
  ['{"checks": [{"spec": "a.sv", "params": {"W": [1, 2]},\n"specParam": {"W": 1}}]}', 'overridden-sweep', 'implParam'],
  ['{"checks": [{"spec": "a.sv", "params": {"W": [1, 2]},\n"implParam": {"W": [3]}}]}', 'overridden-sweep', 'W'],
  ['{"proofs": [\n"{1..99999}.eq"]}', 'limit-exceeded', 'braces'],
  ['{"proofs": [\n"prof/*.eq"]}', 'no-match', 'prof/*.eq'],
  ['\n{"checks": []}', 'no-checks', 'nothing to prove'],
])('%j is the error %s', (text, code, words) => {
  expect(errorOf(new Folder({ 'polyeq.json': text }))).toMatchObject({
    code,
    line: 2,
    message: expect.stringContaining(words),
  });
});

test('damaged files give checks or a located error, and nothing else', () => {
  const folder = new Folder(FILES);
  const text = JSON.stringify(VALID, undefined, 1);
  const spliced = fc
    .tuple(
      fc.nat(text.length),
      fc.nat(12),
      fc.oneof(fc.string({ unit: 'binary', maxLength: 4 }), fc.json({ maxDepth: 1 })),
    )
    .map(([at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length));
  const retyped = fc
    .dictionary(fc.constantFrom(...Object.keys(CHECK_OPTIONS), 'name'), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 })
    .map((entry) => JSON.stringify({ checks: [{ spec: 'a.sv', ...entry }] }));
  const isLocated = (damaged: string): void => {
    // A glob that leaves the folder would search the whole disk.
    fc.pre(!/"[\\!]*\/|\.\./.test(damaged));
    const error = errorOf(folder.write({ 'polyeq.json': damaged }));
    if (error !== undefined) expect(error).toMatchObject({ line: expect.any(Number), column: expect.any(Number) });
  };
  fc.assert(fc.property(fc.oneof(spliced, retyped, fc.json()), isLocated), {
    seed: 1,
    numRuns: Number(process.env.POLYEQ_PROJECTS ?? 1000),
  });
  const sweep = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`P${i}`, [0, 1]]));
  for (const extreme of [
    '',
    '['.repeat(200_000),
    `{"checks": ${'['.repeat(3000)}${']'.repeat(3000)}}`,
    JSON.stringify({ checks: [{ spec: 'a.sv', params: sweep }] }),
  ]) {
    expect(errorOf(folder.write({ 'polyeq.json': extreme }))).toMatchObject({ line: 1 });
  }
}, 600_000);
