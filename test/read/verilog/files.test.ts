import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph } from '../../../src/graph/graph.js';
import { compileExpression } from '../../../src/read/verilog/index.js';
import { errorOf, inTop, outputsOf, read, type Options } from './read.js';

function valueOf(text: string | Uint8Array, options?: Options, b = 0n): number {
  return parseInt(outputsOf(read(text, options), { a: 5n, b }).y, 2);
}

const constantModule = (name: string, value: number | string): string =>
  `module ${name}(output [7:0] o); assign o = ${value}; endmodule\n`;

describe('a file as it is saved', () => {
  const text = `// größer\n\`define K 1 + \\\n  2\n${inTop('// note\nassign y = a + `K;')}`;
  const utf16 = (marked: string): Buffer => Buffer.from(marked, 'utf16le');
  test.each(
    Object.entries({
      'byte-order mark': `\uFEFF${text}`,
      CRLF: text.replaceAll('\n', '\r\n'),
      CR: text.replaceAll('\n', '\r'),
      'no last newline': text.trimEnd(),
      'Latin-1': Buffer.from(text, 'latin1'),
      'UTF-16': utf16(`\uFEFF${text}`),
      'UTF-16, big-endian': utf16(`\uFEFF${text}`).swap16(),
      'UTF-16 without a mark': utf16(text),
      'no-break spaces': text.replace('assign y', 'assign\u00a0y'),
    }),
  )('%s', (_name, saved) => {
    expect(valueOf(saved, { file: 'my designs/TOP.V' })).toBe(8);
  });

  test('a .v file may use the keywords of SystemVerilog as names', () => {
    const old =
      'module top(input [3:0] a, output [7:0] y); wire [3:0] byte = a, type = 2; assign y = byte * type; endmodule';
    expect(valueOf(old, { file: 'old.v' })).toBe(10);
    expect(errorOf(old, { file: 'new.sv' })?.code).toBe('syntax');
  });
});

describe('includes and macros', () => {
  test('an include is found beside its file, then in the include folders', () => {
    const files = { 'rtl/k.svh': '`include "l.svh"', 'inc/l.svh': '`define K 7', 'inc/k.svh': '`define K 9' };
    expect(valueOf(inTop('`include "k.svh"\nassign y = `K;'), { file: 'rtl/top.sv', includes: ['inc'], files })).toBe(
      7,
    );
  });

  test('an error in an include points into it', () => {
    expect(errorOf(inTop('`include "k.svh"'), { files: { 'k.svh': '\nassign y = c;' } })).toMatchObject({
      file: 'k.svh',
      line: 2,
      column: 12,
    });
  });

  test('defines and parameters come from outside', () => {
    const text = 'module top #(P = 1) (output [7:0] y);\n`ifdef K\nassign y = `K * P;\n`endif\nendmodule';
    expect(
      valueOf(text, {
        defines: new Map([['K', '3']]),
        params: new Map([
          ['P', "4'hA + 1"],
          ['OTHER', '?'],
        ]),
      }),
    ).toBe(33);
    expect(errorOf(text, { params: new Map([['P', '1 +']]) })).toMatchObject({
      code: 'syntax',
      file: '-P P',
      column: 4,
    });
  });

  test('a macro that comes too late for a conditional is reported', () => {
    const files = {
      'm.v': 'module m(output [7:0] o);\n`ifdef K\nassign o = 1;\n`else\nassign o = 2;\n`endif\nendmodule',
    };
    expect(read(`\`define K\n${inTop('m u(y);')}`, { libs: ['m.v'], files }).warnings).toMatchObject([
      { code: 'macro-order', file: 'm.v', line: 2 },
    ]);
  });
});

describe('libraries', () => {
  const top = inTop('m u(y);');

  test('a list names files, folders, lists, includes and macros', () => {
    const files = {
      'rtl/all.f': '// sources\n+incdir+inc +define+A=2+B\n-f more.f\n',
      'rtl/more.f': '-y cells',
      'rtl/inc/k.svh': '`define C 5',
      'rtl/cells/m.v': `\`include "k.svh"\n${constantModule('m', '`A * `C + `B')}`,
    };
    expect(valueOf(top, { libs: ['rtl/all.f'], files })).toBe(11);
    expect([...read(top, { libs: ['rtl/all.f'], files }).sources.keys()].sort()).toEqual(
      [...Object.keys(files), 'top.sv'].sort(),
    );
  });

  test('a mistake in a list has its place', () => {
    expect(errorOf(top, { libs: ['all.f'], files: { 'all.f': '\n  none.v' } })).toMatchObject({
      code: 'file-not-found',
      file: 'all.f',
      line: 2,
      column: 3,
    });
  });

  test('what the top does not use may be broken, and its macros do not reach the top', () => {
    const files = {
      'lib/a.sv': '`define K\n`include "none.svh"\nmodule n; `oops endmodule',
      'lib/m.sv': constantModule('m', 3),
    };
    expect(valueOf(inTop('`ifndef K\nm u(y);\n`endif'), { libs: ['lib'], files })).toBe(3);
    expect(errorOf(inTop('n u();'), { libs: ['lib'], files })?.code).toBe('include-not-found');
  });

  describe('files of a folder', () => {
    const choice = 'module m(output [7:0] o);\n`ifdef K\nassign o = 1;\n`else\nassign o = 2;\n`endif\nendmodule';
    const inFolder = (files: Record<string, string>): Options => ({
      libs: ['lib'],
      files: Object.fromEntries(Object.entries(files).map(([name, text]) => [`lib/${name}`, text])),
    });

    test.each(['a.v', 'z.v'])('do not take a branch for a macro of %s, and say so', (name) => {
      const options = inFolder({ [name]: '`define K', 'm.v': choice, 'n.v': '`ifdef K\n`endif' });
      expect(valueOf(top, options)).toBe(2);
      expect(read(top, options).warnings).toMatchObject([{ code: 'macro-order', file: 'lib/m.v', line: 2 }]);
    });

    test("see the design's macros, whatever another does to them", () => {
      expect(valueOf(`\`define K\n${top}`, inFolder({ 'a.v': '`undef K', 'b.v': '`undefineall', 'm.v': choice }))).toBe(
        1,
      );
      expect(
        valueOf(`\`define K 3\n${top}`, inFolder({ 'a.v': '`define K 4', 'm.v': constantModule('m', '`K') })),
      ).toBe(3);
    });

    test('keep their own defaults and net type', () => {
      const m = '`ifndef K\n`define K 1\n`endif\nmodule m(output [7:0] o); assign t = `K; assign o = t; endmodule';
      const options = inFolder({ 'a.v': '`define K 0\n`default_nettype none', 'm.v': m });
      expect([valueOf(top, options), read(top, options).warnings.map(({ code }) => code)]).toEqual([
        1,
        ['macro-order'],
      ]);
    });

    test('share a guarded header in silence', () => {
      const header = '`ifndef G\n`define G\n`define K 5\nlocalparam P = 2;\n`endif';
      const options = inFolder({
        'k.vh': header,
        'a.v': '`include "k.vh"',
        'm.v': `\`include "k.vh"\n${constantModule('m', '`K + P')}`,
        'z.v': '`include "k.vh"',
      });
      expect([valueOf(top, options), read(top, options).warnings]).toEqual([7, []]);
    });

    test('borrow a macro that they lack, if it has one meaning', () => {
      const files = { 'a.v': '`define K 6', 'b.v': '`define K 6', 'm.v': constantModule('m', '`K') };
      expect(valueOf(top, inFolder(files))).toBe(6);
      expect(errorOf(top, inFolder({ ...files, 'c.v': '`define K 7' }))).toMatchObject({
        code: 'undefined-macro',
        file: 'lib/m.v',
      });
    });
  });

  test('the design hides a library, and two libraries may not differ', () => {
    const files = { 'p.v': constantModule('m', 1), 'q.v': constantModule('m', 2) };
    expect(valueOf(constantModule('m', 4) + top, { libs: ['p.v', 'q.v'], files })).toBe(4);
    expect(valueOf(top, { libs: ['p.v', 'p.v', 'top.sv'], files })).toBe(1);
    expect(errorOf(top, { libs: ['p.v', 'q.v'], files })).toMatchObject({ code: 'duplicate-definition', file: 'q.v' });
  });

  test('a declaration outside all modules is seen from another file', () => {
    expect(valueOf(inTop('assign y = K;'), { libs: ['k.sv'], files: { 'k.sv': 'localparam K = 6;' } })).toBe(6);
  });
});

describe('tables from files', () => {
  const rom = (call: string): string => inTop(`reg [7:0] m [7:0]; initial ${call}; assign y = m[b[1:0]];`);
  const contents = (call: string, table: string): number[] =>
    [0n, 1n, 2n, 3n].map((b) => valueOf(rom(call), { files: { t: table } }, b));

  test('addresses run upward, and @ moves them', () => {
    expect(contents('$readmemh("t", m)', '1_0 // one\n@3 fF /* back */ @1 2\n3')).toEqual([16, 2, 3, 255]);
  });

  test('a range may run downward', () => {
    expect(contents('$readmemb("t", m, 3, 0)', '1 10 11 100')).toEqual([4, 3, 2, 1]);
  });

  test('the last dimension varies fastest', () => {
    const text = inTop('reg [7:0] m [1:0][1:0]; initial $readmemh("t", m); assign y = m[b[1]][b[0]];');
    expect([0n, 1n, 2n, 3n].map((b) => valueOf(text, { files: { t: '@1 3 4 @0 1 2' } }, b))).toEqual([1, 2, 3, 4]);
  });

  test('a bad word has its place in the table', () => {
    expect(errorOf(rom('$readmemh("t", m)'), { files: { t: '00\n 0g' } })).toMatchObject({
      code: 'bad-literal',
      file: 't',
      line: 2,
      column: 2,
    });
  });
});

describe('the top', () => {
  const leaf = constantModule('leaf', 1);

  test('is the module that only a testbench instantiates', () => {
    expect(read(`${leaf}${inTop('leaf u(y);')}module bench(); top t(); endmodule`).top).toBe('top');
  });

  test('must be the only candidate', () => {
    expect(errorOf(leaf + inTop(''))).toMatchObject({
      code: 'ambiguous-top',
      message: expect.stringContaining('leaf, top'),
    });
    expect(errorOf(leaf, { top: 'leap' })).toMatchObject({
      code: 'unknown-top',
      message: expect.stringContaining("'leaf'"),
    });
    expect(errorOf('// nothing')?.code).toBe('no-top');
  });
});

describe('a condition', () => {
  test('reads inputs and parameters, and is false where it is x', () => {
    const design = read(inTop('localparam K = 2; wire t = 0; assign y = a;'));
    const { value, unknown } = design.expression('a / b >= K', { flag: '--assume' });
    const node = design.graph.and(value, design.graph.not(unknown));
    const holds = (a: bigint, b: bigint): bigint =>
      evaluate(
        design.graph,
        [node],
        new Map([
          [design.inputs[0].node, a],
          [design.inputs[1].node, b],
        ]),
      )(node);
    expect([holds(6n, 3n), holds(5n, 3n), holds(6n, 0n)]).toEqual([1n, 0n, 0n]);
    for (const text of ['t', 'y == 0', 'a = 1', 'a[4]', 'c', ''])
      expect(() => design.expression(text, { flag: '--assume' })).toThrow(
        expect.objectContaining({ name: 'InputError' }),
      );
  });

  test('may name outputs that are given, and inner signals where that is allowed', () => {
    const design = read(inTop('wire [3:0] t = a + 1; reg r; always @(posedge b[0]) r <= t; assign y = r;'));
    const { graph } = design;
    const y = { value: graph.input('y', 8), unknown: graph.zero(8) };
    const inputs = new Map([
      [design.inputs[0].node, 6n],
      [y.value, 0x30n],
    ]);
    const valueOf = (text: string, options: object): bigint => {
      const { value } = design.expression(text, { flag: '--done', isWord: true, ...options });
      return evaluate(graph, [value], inputs)(value);
    };
    expect(valueOf('y[7:4] + a', { outputs: new Map([['y', y]]) })).toBe(9n);
    expect(valueOf('t[2:1]', { seesInside: true })).toBe(3n);
    expect(() => valueOf('t', { outputs: new Map([['y', y]]) })).toThrow('is not a port');
    expect(() => valueOf('r', { seesInside: true })).toThrow("depend on 'r'");
  });

  test('and a parameter that is set may name parameters and what the top imports', () => {
    const text = `package p; localparam K = 3; endpackage
      module top import p::*; #(A = 4, B = 0, C = 0) (output [7:0] y); assign y = B + C; endmodule`;
    const design = read(text, {
      params: new Map([
        ['B', 'A * K'],
        ['C', 'p::K'],
      ]),
    });
    expect(design.graph.value(design.outputs[0].value)).toBe(15n);
  });

  test('can be compiled over any inputs', () => {
    const graph = new Graph();
    const input = graph.input('s', 4);
    const s = { name: 's', width: 4, signed: true, value: input, unknown: graph.zero(4) };
    const node = compileExpression('s < -2 && s[0]', [s], graph, { flag: '--assume' }).value;
    expect([9n, 10n, 15n, 1n].map((value) => evaluate(graph, [node], new Map([[input, value]]))(node))).toEqual([
      1n,
      0n,
      0n,
      0n,
    ]);
  });
});
