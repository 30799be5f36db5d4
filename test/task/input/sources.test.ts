// Designs as other tools have them: several files, file lists, packed files, and tops among other modules.
import { symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compare } from '../../support/compare.js';
import { BAD, GOOD, product, SPEC } from '../../support/designs.js';
import { Folder } from '../../support/folder.js';

const USES_CELL =
  '`include "k.svh"\nmodule top (input [7:0] a, b, output [15:0] y); mul #(`W * `K) u (.*); endmodule\n';
const FILES = { 'spec.sv': SPEC, 'rtl/top.sv': USES_CELL, 'rtl/cells/mul.sv': GOOD, 'inc dir/k.svh': '`define K 2' };

describe('a file list as a design', () => {
  const check = (list: string, more = {}) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    const folder = new Folder({ ...FILES, 'all.f': list, ...more });
    vi.stubEnv('POLYEQ_RTL', folder.at('rtl'));
    return compare({ spec: folder.at('spec.sv'), impl: folder.at('all.f') });
  };
  const OPTIONS = '-incdir "inc dir" -define W=4\n';

  test.each([
    '$POLYEQ_RTL/top.sv ${POLYEQ_RTL}/cells/mul.sv',
    '$(POLYEQ_RTL)/**/*.sv',
    'rtl/t?p.[r-t]v \\\n rtl/{cells,none}/*',
    'rtl\\top.sv -y rtl\\cells',
    '-f more.txt // rtl/none.sv',
  ])('may say %j', async (list) => {
    const more = { 'more.txt': 'rtl/top.sv\r\n-v rtl/cells/mul.sv\r\n' };
    expect(await check(OPTIONS + list, more)).toMatchObject({
      verdict: 'equivalent',
      warnings: [],
      tops: { impl: 'top' },
    });
  });

  test("skips a simulator's other options with a warning, and no source with them", async () => {
    const { verdict, warnings } = await check(
      `${OPTIONS}-timescale 1ns/1ps -full64 rtl/top.sv +acc\n-l sim.log -quiet\nrtl/cells`,
    );
    expect([verdict, ...warnings!.map(({ message }) => /'(.*)'/.exec(message)![1])]).toEqual([
      'equivalent',
      '-timescale 1ns/1ps',
      '-full64',
      '+acc',
      '-l sim.log',
      '-quiet',
    ]);
  });

  test.each([
    ['$POLYEQ_UNSET/top.sv', 'unset-variable'],
    ['rtl/*.v', 'file-not-found'],
    ['rtl/{1..99999}.v', 'limit-exceeded'],
    ['-f', 'file-list'],
  ])('refuses %s', async (list, code) => {
    expect((await check(OPTIONS + list)).error).toMatchObject({ code, line: 2 });
  });
});

test('the cache sees the variables and the globs of a list', async () => {
  const checks = [{ spec: 'spec.sv', impl: 'all.f' }];
  const folder = new Folder({
    'spec.sv': SPEC,
    'good/m.sv': GOOD,
    'bad/m.sv': BAD,
    'all.f': '$DIR/*.sv',
    'polyeq.json': { checks },
  });
  const run = async (DIR: string) => JSON.parse((await folder.polyeq(['run', '--json'], { DIR })).stdout).checks[0];
  await run('good');
  expect([await run('good'), await run('bad')]).toMatchObject([{ cached: true }, { verdict: 'different' }]);
  folder.write({ 'good/n.sv': BAD });
  expect(await run('good')).toMatchObject({ verdict: 'error' });
});

test('any input may be packed', async () => {
  const folder = new Folder({ 'spec.sv': 'module m (input a, output y); assign y = !a; endmodule' });
  const packed = {
    'm.v.gz': folder.read('spec.sv'),
    'm.aag.gz': 'aag 1 1 0 1 0\n2\n3\ni0 a\no0 y\n',
    'm.f.gz': 'm.v.gz',
  };
  for (const [name, text] of Object.entries(packed)) {
    writeFileSync(folder.at(name), gzipSync(text));
    expect((await compare({ spec: folder.at('spec.sv'), impl: folder.at(name) })).verdict).toBe('equivalent');
  }
  const members = Buffer.concat(new Array(130).fill(gzipSync(Buffer.alloc(2 ** 20))));
  expect((await compare({ spec: { name: 'bomb.v.gz', text: members } })).error?.code).toBe('limit-exceeded');
});

test('a side may have several files, and libraries are read in the order of the command line', async () => {
  const folder = new Folder({
    ...FILES,
    'w.svh': '`define W 4',
    'uses.svh': '`ifdef W\n`define K 2\n`endif',
    'k.svh': '',
  });
  const design = ['--spec', 'spec.sv', '--impl', 'rtl/top.sv', 'rtl/cells/mul.sv'];
  const [inOrder, reversed, tooMany] = await Promise.all([
    folder.polyeq(['check', ...design, '--lib', 'w.svh', '--impl-lib', 'uses.svh']),
    folder.polyeq(['check', '--impl-lib', 'uses.svh', '--lib', 'w.svh', ...design]),
    folder.polyeq(['check', 'spec.sv', ...design]),
  ]);
  expect([inOrder.status, reversed.stderr, tooMany.stderr]).toEqual([
    0,
    expect.stringContaining('undefined-macro'),
    expect.stringContaining('too many'),
  ]);
});

describe('among several modules', () => {
  const HELPER = 'module invert (input [7:0] a, output [15:0] y); assign y = ~a; endmodule\n';
  const check = (spec: string, impl: string, options = {}) =>
    compare({ spec: { text: spec }, impl: { text: impl }, ...options });

  test('the top is the only one whose ports pair, and the result says so', async () => {
    const chosen = { verdict: 'equivalent', warnings: [{ code: 'top-chosen' }] };
    expect(await check(SPEC, HELPER + product('fast', '(a + b) * (a - b)'))).toMatchObject({
      ...chosen,
      tops: { impl: 'fast' },
    });
    expect(await check(`${SPEC} module other (input a, output z); endmodule`, GOOD)).toMatchObject(chosen);
  });

  test('a module is never chosen to be compared with itself', async () => {
    const narrow = 'module fast (input [7:0] a, b, output [14:0] y); assign y = a; endmodule';
    const folder = new Folder({ 'spec.sv': SPEC, 'fast.sv': narrow, 'helper.sv': HELPER });
    const [spec, fast, helper] = ['spec.sv', 'fast.sv', 'helper.sv'].map((name) => folder.at(name));
    expect((await compare({ spec, impl: [spec, fast] })).error?.code).toBe('ambiguous-top');
    expect((await compare({ spec: [spec, helper], impl: [fast, helper] })).error?.code).toBe('ambiguous-top');
    expect((await compare({ spec, impl: fast, lib: helper, top: 'invert' })).error?.code).toBe('same-top');
  });

  test('a top from a library does not stand in for files that it never uses', async () => {
    const [good, bad] = [product('mul', 'a * b'), product('renamed', 'a + b')];
    const folder = new Folder({ 'copy.sv': good, 'lib.sv': good, 'bad.sv': bad, 'bad.f': 'bad.sv' });
    const [spec, lib, impl, list] = ['copy.sv', 'lib.sv', 'bad.sv', 'bad.f'].map((name) => folder.at(name));
    expect((await compare({ spec, impl, lib, top: 'mul' })).error?.code).toBe('same-top');
    expect((await compare({ spec, impl: list, lib, top: 'mul' })).error?.code).toBe('same-top');
    expect(await compare({ spec: impl, impl, lib, specTop: 'mul', implTop: 'renamed' })).toMatchObject({
      verdict: 'different',
      warnings: [{ code: 'unused-file' }],
    });
  });

  test('one top from a library may stand above two versions of a module, with a warning', async () => {
    const outer = 'module outer (input [7:0] a, b, output [15:0] y); inner u (.*); endmodule';
    const [good, bad] = ['a * b', 'a + b'].map((value) => product('inner', value));
    const folder = new Folder({ 'outer.sv': outer, 'good.sv': good, 'bad.sv': bad });
    const [lib, spec, impl] = ['outer.sv', 'good.sv', 'bad.sv'].map((name) => folder.at(name));
    const result = await compare({ spec, impl, lib, top: 'outer' });
    expect(result).toMatchObject({ verdict: 'different', warnings: [{ code: 'same-top' }] });
  });

  test('two such are an error whatever their names, also if one cannot be read', async () => {
    for (const rival of [product('other', 'a'), product('other', 'a +')]) {
      expect((await check(SPEC, GOOD + rival)).error).toMatchObject({
        code: 'ambiguous-top',
        message: expect.stringContaining('--impl-top'),
      });
    }
    expect((await check(SPEC + HELPER, GOOD + HELPER)).error?.code).toBe('ambiguous-top');
  });

  test('--top names both, and does not compare a module with itself', async () => {
    expect((await check(SPEC + HELPER, BAD + HELPER, { top: 'mul' })).verdict).toBe('different');
    expect((await compare({ spec: { text: SPEC }, top: 'mul' })).error?.code).toBe('usage');
  });
});

test.each([
  ['alu.vhd', 'entity alu is end;', /is VHDL.*ghdl/],
  ['alu.v', 'library ieee;\nuse ieee.std_logic_1164.all;', /is VHDL/],
  ['alu.json', '{\n "creator": "Yosys", "modules": {} }', /Yosys JSON.*read_json alu\.json/],
  ['alu.edf', '(edif alu (edifVersion 2 0 0))', /EDIF/],
  ['alu.v', '`pragma protect begin_protected\n"module/*\n`pragma protect end_protected', /encrypted/],
  ['alu.vp', 'module mul (input a, output y);\n`protected\n@#"(*\n`endprotected\nendmodule', /encrypted/],
])('%s is named for what it is, as a design and as a library: %j', async (name, text, cause) => {
  const user = { text: 'module top (input a, output y); mul u (a, y); endmodule' };
  expect((await compare({ spec: { text: SPEC }, impl: { name, text } })).error?.message).toMatch(cause);
  expect((await compare({ spec: user, impl: user, lib: { name, text } })).error?.message).toMatch(cause);
  expect((await compare({ spec: { text: SPEC }, impl: { text: GOOD }, lib: { name, text } })).verdict).toBe(
    'equivalent',
  );
});

test('a dead link in a library folder gets a warning', async () => {
  const folder = new Folder(FILES);
  symlinkSync('moved.sv', folder.at('rtl/cells/gone.sv'));
  const result = await compare({ spec: folder.at('spec.sv'), impl: { text: GOOD }, implLib: folder.at('rtl/cells') });
  expect(result.warnings).toMatchObject([{ code: 'dangling-link' }]);
});

test('advice names only what the command takes', async () => {
  const folder = new Folder({
    ...FILES,
    'two.sv': SPEC + product('other', 'a'),
    'polyeq.json': {
      checks: [
        { spec: 'spec.sv', impl: 'rtl/top.sv' },
        { spec: 'spec.sv', impl: 'two.sv' },
      ],
    },
  });
  const [run, evaluation] = await Promise.all([folder.polyeq(['run']), folder.polyeq(['eval', 'two.sv'])]);
  expect(run.stdout).toMatch(/with "includes"[^]*with "implTop"/);
  expect(evaluation.stderr.match(/--[\w-]+/g)).toEqual(['--top']);
});
