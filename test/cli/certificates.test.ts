import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { check, prove, run, verify } from '../../src/api/index.js';
import { BAD, GOOD, SPEC } from '../support/designs.js';
import { Folder } from '../support/folder.js';

const CLOCKED = 'module m(input clk, input [3:0] a, output reg [3:0] y); always @(posedge clk) y <= a + 1; endmodule';

test('a certificate is for its own claim alone', async () => {
  const folder = new Folder({ 'rtl/spec.sv': SPEC, 'rtl/impl.sv': GOOD });
  const designs = ['rtl/spec.sv', 'rtl/impl.sv'];
  const status = async (...args: string[]) => (await folder.polyeq(['verify', 'out/mul.cert', ...args])).status;
  expect(
    (await folder.polyeq(['check', ...designs, '--assume', 'a > 1', '--certificate', 'out/mul.cert'])).status,
  ).toBe(0);
  expect(readdirSync(folder.at('out'))).toEqual(['mul.cert']);
  expect(await status('./rtl/spec.sv', 'rtl/impl.sv', '--assume', 'a > 1')).toBe(0);
  expect(await status(...designs)).toBe(1);

  const certificate = folder.at('out/mul.cert');
  expect(await verify({ certificate })).toMatchObject({
    verdict: 'verified',
    command: "polyeq check rtl/spec.sv rtl/impl.sv --assume 'a > 1'",
  });
  const whole = folder.read('out/mul.cert');
  const edited = (text: string) =>
    folder.write({ 'out/other.cert': text }) && verify({ certificate: folder.at('out/other.cert') });
  expect(await edited(whole.replace('end\n', ''))).toMatchObject({
    verdict: 'rejected',
    rejection: { code: 'missing-step' },
  });
  expect(await edited(whole.replace(/example .*/, 'example 0 0'))).toMatchObject({
    rejection: { code: 'wrong-step', line: 4 },
  });
  for (const [from, to] of [
    ['certificate 1', 'certificate 2'],
    ['algebra', 'magic'],
    ['"rtl/spec.sv"', '7'],
    ['claim {', 'claim '],
  ])
    expect(await edited(whole.replace(from, to)), to).toMatchObject({ error: { code: 'bad-certificate' } });
  folder.write({ 'rtl/impl.sv': BAD });
  const standIn = JSON.stringify({ name: 'rtl/impl.sv', text: GOOD });
  expect(await edited(whole.replace('"spec":', `"implLib":[${standIn}],"spec":`))).toMatchObject({ verdict: 'error' });
  expect(await verify({ certificate })).toMatchObject({
    verdict: 'rejected',
    rejection: { message: 'no step proves output y' },
  });
});

test("a certificate is written only for a proof, and never over another's file", async () => {
  const folder = new Folder({ 'notes.txt': 'mine' });
  const pair = { spec: { text: SPEC }, impl: { text: BAD } };
  expect(await check({ ...pair, certificate: folder.at('notes.txt') })).toMatchObject({
    error: { code: 'cannot-write' },
  });
  expect(await check({ ...pair, certificate: folder.at('bad.cert') })).toMatchObject({ verdict: 'different' });
  expect(readdirSync(folder.path)).toEqual(['notes.txt']);
  expect(folder.read('notes.txt')).toBe('mine');
});

test('what is not covered is named, and is unknown where it must be certified', async () => {
  const folder = new Folder({ 'm.sv': CLOCKED });
  const [pair, certificate] = [{ spec: folder.at('m.sv'), impl: { text: Buffer.from(CLOCKED) } }, folder.at('m.cert')];
  expect(await check({ ...pair, certified: true })).toMatchObject({ verdict: 'unknown', unknown: { limit: 'method' } });
  expect(await check({ ...pair, certificate })).toMatchObject({
    verdict: 'equivalent',
    warnings: [{ code: 'unchecked-steps' }],
  });
  expect(await folder.polyeq(['verify', 'm.cert'])).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('induction'),
  });
  folder.write({ 'm.sv': CLOCKED.replace('+ 1', '+ 2') });
  expect(await verify({ certificate })).toMatchObject({ verdict: 'rejected' });
});

test('an unchecked claim is exported as a query, and SAT steps as CNF with LRAT', async () => {
  const folder = new Folder();
  const certificate = folder.at('mul.cert');
  await check({ spec: { text: SPEC }, impl: { text: GOOD }, certificate });
  const sat = 'term const 1 0\nfree 0\nand 2 3\ngiven 1\n';
  const text = folder
    .read('mul.cert')
    .replace(/^algebra (\d+ \d+ \d+).*\n/m, `unchecked-claim $1 | Z3\n${sat}equal 0 0 | 0 | 0\n`);
  folder.write({ 'mul.cert': text });
  expect(await verify({ certificate, export: folder.at('out') })).toMatchObject({
    verdict: 'incomplete',
    unchecked: ['Z3'],
  });
  expect((await folder.polyeq(['solve', 'out/unchecked-1.smt2'])).stdout).toBe('unsat\n');
  expect(folder.read('out/sat.cnf')).toContain('p cnf 3 6\n-1 0\n');
  expect(folder.read('out/sat.lrat')).toMatch(/^9 0 7 8 6 0$/m);
});

test('identities and projects are certified too', async () => {
  const folder = new Folder({
    'spec.sv': SPEC,
    'impl.sv': GOOD,
    'mod.eq': 'x^5 = x mod 30',
    'polyeq.json': { checks: [{ name: 'a/b', spec: 'spec.sv', impl: 'impl.sv' }], proofs: 'mod.eq' },
  });
  expect(await prove({ text: '(2k + 1)^1024 = 1 mod 2^12', certified: true })).toMatchObject({ verdict: 'equivalent' });
  expect(await run({ config: folder.path, certificate: folder.at('proofs'), jobs: 1 })).toMatchObject({
    verdict: 'equivalent',
  });
  expect(readdirSync(folder.at('proofs'))).toEqual(['a-b.cert', 'mod.eq.cert']);
  for (const name of readdirSync(folder.at('proofs')))
    expect(await verify({ certificate: folder.at(`proofs/${name}`) })).toMatchObject({ verdict: 'verified' });
});
