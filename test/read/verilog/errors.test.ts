import { describe, expect, test } from 'vitest';
import { errorOf, inTop, read } from './read.js';

/** In each text, `§` stands where the diagnostic must point. */
type Cases = Record<string, [code: string, text: string]>;

const CHILD = 'module m #(P = 1) (input [3:0] i, output [7:0] o); assign o = i; endmodule\n---\n';

const ERRORS: Cases = {
  'a missing semicolon at the end of a line': ['syntax', 'assign y = a§\nassign y = b;'],
  'a missing operand': ['syntax', 'assign y = a + §;'],
  'a missing parenthesis': ['syntax', 'assign y = (a + b§;'],
  'a missing end': ['syntax', 'always_comb begin y = a; y = b;\n§always_comb y = b;'],
  'a stray parenthesis in a block': ['syntax', 'always_comb begin y = a; y = b§); end'],
  'a keyword as a name': ['syntax', 'wire t, §bit;'],
  'a mistake in the middle of a long list': ['syntax', `assign y = {${'a, '.repeat(40)}a §b, ${'a, '.repeat(40)}a};`],
  'an attribute without its end': ['syntax', '§(* keep\nassign y = a; /* *) */'],
  'a digit outside its base': ['bad-literal', "assign y = §4'b1021;"],
  'an undefined macro': ['undefined-macro', 'assign y = §`K;'],
  'a mistake inside a macro': ['unknown-name', '`define K (c + 1)\nassign y = §`K;'],
  'too many arguments for a macro': ['macro-arguments', '`define K(p) p\nassign y = §`K(a, b);'],
  'a conditional without its end': ['syntax', '§`ifdef K\nassign y = a;'],
  'a missing include': ['include-not-found', '§`include "none.svh"\nassign y = a;'],
  'a missing table': ['file-not-found', 'reg [7:0] m [8]; initial §$readmemh("none.hex", m); assign y = m[b];'],
  'an implicit net where there are none': [
    'unknown-name',
    '`default_nettype none\n---\nassign §t = a[0]; assign y = t;',
  ],
  'an unknown name in unused logic': ['unknown-name', 'localparam K = §L; assign y = a;'],
  'an unknown package': ['unknown-package', 'assign y = §p::K;'],
  'a name in two packages': [
    'ambiguous-name',
    'package p; localparam K = 1; endpackage package q; localparam K = 2; endpackage\n---\nimport p::*, q::*; assign y = §K;',
  ],
  'a name declared twice': ['duplicate-declaration', 'wire t; wire §t;'],
  'a parameter that needs itself': ['circular-definition', 'localparam §K = L, L = K; assign y = K;'],
  'a width from an input': ['not-constant', 'wire [§b:0] t;'],
  'a part-select with variable bounds': ['not-constant', 'assign y = a[§b:0];'],
  'a variable index in a continuous target': ['not-constant', 'assign y[§b] = 1;'],
  'an initialiser that looks like an assignment': ['not-constant', 'logic [7:0] t = §a; assign y = t;'],
  'a part-select against the range': ['bad-select', 'assign y = a[§0:3];'],
  'a select of no bits in a live branch': [
    'bad-select',
    'localparam N = 0; always_comb if (N == 0) y = a[0+:§N]; else y = a;',
  ],
  'an index out of range in an unrolled loop': [
    'select-out-of-range',
    'always_comb for (int i = 0; i < 8; i++) y[i] = a[§i];',
  ],
  'a negative replication': ['bad-replication', 'assign y = {{§-1{a}}, b};'],
  'a pattern of the wrong length': ['bad-pattern', "int m [3]; assign m = §'{1, 2};"],
  'a pattern for a union': ['unsupported', "union packed { logic [7:0] p, q; } u; assign u = §'{1, 2}; assign y = u;"],
  'an array as an operand': ['type-mismatch', 'int m [3]; assign y = §m + 1;'],
  'an enumeration that overflows': ['bad-enum', 'enum bit { A, B, §C } e;'],
  'an unknown port': ['unknown-port', `${CHILD}m u(.i(a), .§out(y));`],
  'too many connections': ['unknown-port', `${CHILD}m u(a, y, §b);`],
  'an unconnected input': ['undriven-net', 'module m(input §i, output o); assign o = i; endmodule\n---\nm u(.o(y));'],
  'an input that is driven inside': [
    'multiple-drivers',
    'module m(input i); assign §i = 0; endmodule\n---\nm u(a[0]); assign y = a;',
  ],
  'an output connected to an expression': ['bad-target', `${CHILD}m u(a, y §+ 1);`],
  'a defparam that misses': ['unknown-parameter', `${CHILD}m u(a, y); defparam §u.Q = 1;`],
  'a wide terminal of a gate': ['port-width', 'and (y[0], §a, b[0]);'],
  'a gate that can float': ['high-impedance', 'bufif1 §g[7:0] (y, a[0], b[0]);'],
  'a primitive that moves on two edges': [
    'unsupported',
    'primitive §p(output reg q, input c, d); table * 1 : ? : 1; * 0 : ? : 0; ? * : ? : -; endtable endprimitive\n---\np (y[0], a[0], a[1]);',
  ],
  'a row with two edges': [
    'syntax',
    'primitive p(output reg q, input c, d); table §r r : ? : 1; endtable endprimitive\n---\np (y[0], a[0], a[1]);',
  ],
  'a refusal of the parameters': ['elaboration-error', 'if (1) §$error("too narrow");'],
  'a latch in one bit': ['latch', '§always_comb begin y[6:0] = a; if (b != 5) y[7] = 0; end'],
  'a unique case that is not complete': ['latch', '§always_comb unique case (b) 0, 1, 2, 3: y = a; endcase'],
  'select lines that leave a gap': [
    'latch',
    "wire p = &b[1:0], q = ~|b, r = b[0] ^ b[1]; §always_comb case (1'b1) p: y = 1; q: y = 2; r: y = a; endcase",
  ],
  'a variable index without a default': ['latch', '§always_comb y[b] = 1;'],
  'a read before the write': ['latch', 'logic [7:0] t; always @* begin y = §t; t = a; end'],
  'a static sum in a process': ['latch', 'always_comb begin int sum = 0; §sum += a; y = sum; end'],
  'a static sum in a function': [
    'latch',
    'function int f(int v); int §sum = 0; sum += v; return sum; endfunction assign y = f(a);',
  ],
  'a static result that is not always assigned': [
    'latch',
    'function int §f(int v); if (v) f = 1; endfunction assign y = f(a);',
  ],
  'recursion in a static function': [
    'static-recursion',
    'function int f(int v, int n); return n ? §f(v + 1, n - 1) + v : 0; endfunction assign y = f(a, 2);',
  ],
  'an incomplete sensitivity list': ['incomplete-sensitivity', 'always @(a) y = a + §b;'],
  'two undriven nets that hide each other': ['undriven-net', 'wire p, §q; assign y = p & q;'],
  'two processes on one bit': ['multiple-drivers', 'always @* y = a; §always @* y[0] = b;'],
  'a table with a gap': [
    'undriven-net',
    'reg [7:0] §m [8]; initial for (int i = 0; i < 7; i++) m[i] = i; assign y = m[b];',
  ],
  'a loop through an instance': ['combinational-loop', `${CHILD}m u(§y[3:0] ^ a, y);`],
  'a loop through a sum': ['combinational-loop', 'assign y = {§y[6:0], a[0]} + 1;'],
  'a loop in a function that may not end': [
    'unbounded-loop',
    'function automatic int f(bit [3:0] v); §forever begin if (v == 1) return 1; v += 2; end endfunction assign y = f(a);',
  ],
  'a random value': ['unsupported', 'assign y = §$random;'],
  'a system function that writes': [
    'unsupported',
    'int k = 1, ok; initial ok = §$value$plusargs("k=%d", k); assign y = k;',
  ],
  force: ['unsupported', 'assign y = a; initial §force y = 0;'],
  'an initial block that goes on in time': ['unsupported', 'initial begin y = 0; §#5 y = 1; end'],
  'an assertion that writes': ['unsupported', 'always_comb begin y = 0; §assert (a) else y = 1; end'],
  'a second event in a process': ['unsupported', 'always @* begin y = 0; §@(b) y = a; end'],
  'a reset of the wrong polarity': ['bad-reset', '§always @(posedge b[0] or negedge b[1]) if (b[1]) y <= 0;'],
  'an initialiser on an old-style variable port': [
    'not-constant',
    'module m(i, o); input i; output var o = §i; endmodule\n---\nm u(a[0], y);',
  ],
  'an x in the selector of a casex': [
    'unsupported',
    "wire [1:0] s = {a[0], 1'bx}; always_comb §casex (s) 2'b11: y = 1; default: y = 2; endcase",
  ],
  'a z in the selector of a casez': [
    'unsupported',
    "always_comb §casez ({a[0], 1'bz}) 2'b11: y = 1; default: y = 'x; endcase",
  ],
  'a read after a non-blocking write in always_comb': ['latch', 'logic [7:0] t; always_comb begin t <= a; y = §t; end'],
  'an output that is read inside and has a rival outside': [
    'multiple-drivers',
    'module m(input i, output o, p); assign o = i, p = o; endmodule\n---\nwor w; assign w = b[0]; m u(a[0], §w, y[0]); assign y[7:1] = w;',
  ],
  'an output that is read inside and joins a supply': [
    'multiple-drivers',
    'module m(input i, output o, p); assign o = i, p = o; endmodule\n---\nsupply1 w; m u(a[0], §w, y[0]); assign y[7:1] = 0;',
  ],
  'an output that is read two levels down and has a rival': [
    'multiple-drivers',
    'module m(input i, output o, p); assign o = i, p = o; endmodule\nmodule n(input i, output o, p); m u(i, o, p); endmodule\n---\nwire w = b[0]; n u(a[0], §w, y[0]); assign y[7:1] = 0;',
  ],
  'an output of a cell that is read inside and has a rival': [
    'multiple-drivers',
    'module m(input i, output o, p); assign o = i, p = o; endmodule\n---\nfor (genvar k = 0; k < 20; k++) m u(a[0], , );\nif (1) begin wand w = b[0]; m v(a[0], §w, y[0]); end assign y[7:1] = 0;',
  ],
  'a resting output on a wired net': [
    'multiple-drivers',
    'module m(output tri1 o); endmodule\n---\nwor w = a[0]; m u(§w); assign y = w;',
  ],
  'a net that an input joins to a supply': [
    'multiple-drivers',
    'module m(input supply0 i); endmodule module n(input i); m u(§i); endmodule\n---\nwire w = a[0]; n u(w); assign y = w;',
  ],
  'a weak driver of a wired net': [
    'unsupported',
    'wor §w; assign w = a[0]; assign (weak0, weak1) w = b[0]; assign y = w;',
  ],
  'a pull gate on a wired net': ['unsupported', 'wand §w = a[0]; pulldown (w); assign y = w;'],
  'a weak driver of a resting net': [
    'unsupported',
    'module m(input i, output o); buf (weak0, weak1) (o, i); endmodule\n---\ntri0 §w; m u(a[0], w); assign y = w;',
  ],
  'one element in the list for a whole vector': ['incomplete-sensitivity', 'always @(a[b[1:0]] or b) y = §a;'],
  'an index in the list of a concatenation': ['incomplete-sensitivity', 'always @({a[b[1:0]], b[2]}) y = §b;'],
  'a sum in the list of a concatenation': ['incomplete-sensitivity', 'always @({a + b}) y = §a;'],
  'a reference of another width': [
    'type-mismatch',
    'function automatic void f(ref int p); p = 1; endfunction always_comb f(§y);',
  ],
  'a write to a constant reference': [
    'bad-target',
    'function automatic void f(const ref logic [7:0] §p); p = 1; endfunction always_comb begin y = a; f(y); end',
  ],
  'a claim that calls a function that writes': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction always_comb assert (§f(a)); assign y = k;',
  ],
  'a claim that increments': ['unsupported', 'always_comb begin y = a; assert (y§++ < 3); end'],
  'a claim that casts': ['unsupported', 'always_comb begin y = 0; assert (§$cast(y, a)); end'],
  'a claim that randomises': ['unsupported', 'always_comb begin y = 0; assert (§std::randomize(y)); end'],
  'a claim that fills an output argument': [
    'unsupported',
    'function bit f(input int v, output logic [7:0] o); o = v; return 1; endfunction always_comb begin y = 0; assert (§f(.o(y), .v(a))); end',
  ],
  'a property that calls a task that writes': [
    'unsupported',
    'int k = 0; task t; k = 1; endtask cover property (@(posedge b[0]) (a ##1 b, §t)); assign y = k;',
  ],
  'a report of a let that writes': [
    'unsupported',
    'let next(v) = v++; always_comb begin y = a; $display(§next(y)); end',
  ],
  'a report of a string function that writes through another': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction function string s(int v); if (f(v)) return "one"; endfunction always_comb $display(§s(a)); assign y = k;',
  ],
  'a report that writes past an inner declaration': [
    'unsupported',
    'int k = 0; function int f(int v); begin int k; k = 0; end k = v; endfunction always_comb $display(§f(a)); assign y = k;',
  ],
  'a report that writes a package': [
    'unsupported',
    'package p; int k = 0; function int f(int v); k = v; return 1; endfunction endpackage\n---\nfunction int g(int v); import p::f; return f(v); endfunction always_comb $display(§g(a)); assign y = p::k;',
  ],
  'a report that calls upward': [
    'unsupported',
    'module m(input i); always_comb $display(§top.f(i)); endmodule\n---\nint k = 0; function int f(int v); k = v; return 1; endfunction m u(a[0]); assign y = k;',
  ],
  'a report that writes in an action block': [
    'unsupported',
    'always_comb begin y = a; assert (b) else $error("%d", y§++); end',
  ],
  'an action block that leaves a block': [
    'unsupported',
    'always_comb begin : p y = 0; §assert (b) else disable p; y = 1; end',
  ],
  'a write in the value for a string': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction string s; always_comb s = §f(a); assign y = k;',
  ],
  'a seed of a random value': ['unsupported', 'int k = 1, t; initial t = §$random(k); assign y = k;'],
  'a write beside a value of the simulator': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction int t; always_comb if ($time + §f(a)) t = 1; assign y = k;',
  ],
  'a bound module that assigns upward': [
    'unsupported',
    'module c(input i); always @* top.k = i; endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bound module that drives its input': [
    'unsupported',
    'module c(i); input i; wire i; not (i, 1); endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bound module that calls upward': [
    'unsupported',
    'module c(input i); always @* t; endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w); task t; k = 1; endtask',
  ],
  'a bound module with a defparam': [
    'unsupported',
    'module c(input i); defparam top.v.P = 1; endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bound module that connects an output upward': [
    'unsupported',
    'module d(output o); assign o = 1; endmodule module c(input i); d v(top.w); endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bound module with an instance that writes': [
    'unsupported',
    'module d; initial top.k = 1; endmodule module c(input i); if (1) d v(); endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bound module with an output': [
    'unsupported',
    'module c(output o); assign o = 1; endmodule\n---\nlogic k = 0; wire w = a[0]; assign y = {k, w}; §bind top c u(w);',
  ],
  'a bind that writes in a connection': [
    'unsupported',
    'module c(input i); endmodule\n---\nint k = 0; function int f(int v); k = v; return 1; endfunction assign y = k; §bind top c u(f(a));',
  ],
  'a write in the condition of a wait': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction initial wait (§f(a)); assign y = k;',
  ],
  'a write in an event control': [
    'unsupported',
    'int k = 0; function int f(int v); k = v; return 1; endfunction always @(posedge b[0] iff §f(a)); assign y = k;',
  ],
  'an output that is read inside and meets a supply input': [
    'multiple-drivers',
    'module m(input i, output o, p); assign o = i, p = o; endmodule module n(input supply0 i); endmodule\n---\nwire w; m u(a[0], §w, y[0]); n v(w); assign y[7:1] = 0;',
  ],
};

const WARNINGS: Cases = {
  'a number that is cut': ['literal-truncated', "assign y = §4'd17;"],
  'a wide number without a size': ['wide-unsized-number', 'assign y = §5000000000 >> 30;'],
  'a signed number without a size': ['unsized-signed-number', "assign y = §'sh8;"],
  'a number without a size in a concatenation': ['unsized-in-concatenation', 'assign y = {a, §1};'],
  'a pragma': ['synthesis-pragma', 'always_comb case (b) §// synopsys parallel_case\ndefault: y = a; endcase'],
  'a write out of range': ['select-out-of-range', 'assign y[§8:0] = a;'],
  'a function that reads its module': [
    'hidden-read',
    'function int f(int v); return v + b; endfunction assign y = §f(a);',
  ],
  'a process that reads nothing': ['empty-sensitivity', '§always @* y = 1;'],
  'a delay in a process': ['delay-ignored', 'always @* §#1 y = a;'],
  'an output of another width': ['port-width', `${CHILD}wire t; m u(a, §t); assign y = t;`],
  'a set of mixed widths': ['inside-sizing', "assign y = a + a §inside {4'd2, 16};"],
  'a default for packed arrays of several dimensions': [
    'pattern-default',
    "logic [1:0][3:0] m [2]; assign m = '{default: §1}; assign y = m[0];",
  ],
};

function marked(text: string): { source: string; line: number; column: number } {
  const source = inTop(text);
  const lines = source.slice(0, source.indexOf('§')).split('\n');
  return { source: source.replace('§', ''), line: lines.length, column: lines.at(-1)!.length + 1 };
}

describe('is refused', () => {
  test.each(Object.entries(ERRORS))('%s', (_name, [code, text]) => {
    const { source, line, column } = marked(text);
    expect(errorOf(source, { top: 'top' })).toMatchObject({
      code,
      file: 'top.sv',
      line,
      column,
      sourceLine: source.split('\n')[line - 1],
    });
  });
});

describe('is read with a warning', () => {
  test.each(Object.entries(WARNINGS))('%s', (_name, [code, text]) => {
    const { source, line, column } = marked(text);
    expect(errorOf(source, { top: 'top' })).toBeUndefined();
    expect(read(source, { top: 'top' }).warnings).toMatchObject([{ code, line, column }]);
  });
});

test.each(['0', "'1"])('a default of %s, which tools agree on, gives no warning', (value) => {
  expect(read(inTop(`logic [1:0][3:0] m [2]; assign m = '{default: ${value}}; assign y = m[0];`)).warnings).toEqual([]);
});

test.each([
  ['top', { code: 'unsupported', file: 'binds.sv', line: 2 }],
  ['other', undefined],
])('a bind to %s in a library file counts only if the design has that module', (target, expected) => {
  const files = { 'binds.sv': `module other; endmodule module c; initial top.k = 1; endmodule\nbind ${target} c u();` };
  const error = errorOf(inTop('logic k = 0; assign y = k;'), { files, libs: ['binds.sv'] });
  expect(error && { code: error.code, file: error.file, line: error.line }).toEqual(expected);
});

test('a hazard names only the outputs that it can reach', () => {
  const { hazards } = read('module m(input a, output p, q); wire t; assign p = a, q = a & t; endmodule');
  expect(hazards).toMatchObject([{ outputs: ['q'], diagnostic: { code: 'undriven-net' } }]);
});

test('a fault is named with its instance and its bits', () => {
  const text =
    'module m(input i, output [3:0] o); logic [1:0] t [2]; assign t[0] = i, t[1][0] = i, o = {t[0], t[1]}; endmodule\n---\n' +
    'for (genvar k = 0; k < 1; k++) begin : g m u(a[0], y); end';
  expect(errorOf(inTop(text), { top: 'top' })?.message).toContain("'g[0].u.t[1][1]'");
});
