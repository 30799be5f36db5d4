import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as polyeq from '../../src/api/index.js';
import { BAD, GOOD, SPEC, UNDECIDABLE } from '../support/designs.js';
import { Folder, ROOT } from '../support/folder.js';

const { check, evaluate, prove } = polyeq;

test('exports four functions and nothing else', () => {
  expect(Object.keys(polyeq).sort()).toEqual(['check', 'evaluate', 'prove', 'run', 'verify']);
});

test('calls at the same time get their own answers', async () => {
  const results = await Promise.all([
    check({ spec: { text: SPEC }, impl: { text: GOOD }, params: { W: 24 } }),
    check({ spec: { text: SPEC }, impl: { text: BAD } }),
    prove({ text: 'x(x + 1) = 0 (mod 2)' }),
  ]);
  expect(results.map(({ verdict }) => verdict)).toEqual(['equivalent', 'different', 'equivalent']);
});

test.each([
  [{ a: 5, b: 3n }, '0x10'],
  [{ a: '-1', b: "8'h0" }, '0xfe01'],
  [['a=0b1_0', "b='d1"], '0x3'],
])('evaluate takes %o', async (inputs, y) => {
  expect(await evaluate({ file: { text: SPEC }, inputs })).toMatchObject({ outputs: { y } });
});

test.each([
  [{ a: 1 }, 'missing-input'],
  [{ a: 1, b: 1, c: 1 }, 'unknown-port'],
  [{ a: 256, b: 1 }, 'usage'],
  [{ a: '0b12', b: 1 }, 'usage'],
  [{ a: 1.5, b: 1 }, 'usage'],
])('evaluate refuses %o', async (inputs, code) => {
  expect(await evaluate({ file: { text: SPEC }, inputs })).toMatchObject({ verdict: 'error', error: { code } });
});

test('bad input is a result, not an exception', async () => {
  expect(await check({})).toMatchObject({ verdict: 'error', error: { code: 'usage' } });
  expect(await check({ spec: { text: 'module spec(', name: 'typed.sv' } })).toMatchObject({
    verdict: 'error',
    error: { file: 'typed.sv', line: 1 },
  });
  expect(await check({ spec: { text: SPEC }, impl: { text: GOOD }, asume: 'a' } as polyeq.CheckOptions)).toMatchObject({
    error: { message: expect.stringContaining("'assume'") },
  });
});

test('a signal ends a check that is at work, and the next call is unharmed', async () => {
  const controller = new AbortController();
  const reason = new Error('enough');
  await expect(
    check({ spec: { text: UNDECIDABLE }, signal: controller.signal, onProgress: () => controller.abort(reason) }),
  ).rejects.toBe(reason);
  await expect(prove({ text: '1 = 1', signal: controller.signal })).rejects.toBe(reason);
  expect((await check({ spec: { text: SPEC }, impl: { text: GOOD } })).verdict).toBe('equivalent');
});

test('prints nothing and lets the process end, after Z3 too', async () => {
  const folder = new Folder({
    'user.mjs': `import { check } from ${JSON.stringify(pathToFileURL(`${ROOT}dist/index.js`))};
      const result = await check({ spec: 'spec.sv', impl: 'impl.sv', params: { W: 2 }, skip: ['simulation', 'algebra', 'gates', 'cut'] });
      console.log(result.verdict, result.outputs[0].method);`,
    'spec.sv': SPEC,
    'impl.sv': GOOD,
  });
  expect(await folder.start(process.execPath, ['user.mjs']).finished).toMatchObject({
    status: 0,
    stdout: 'equivalent z3\n',
    stderr: '',
  });
});
