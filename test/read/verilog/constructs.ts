// Bodies of a module with the inputs a[3:0] and b[2:0], and what its output y[7:0] must be. A string may hold x digits.
type Construct = [text: string, expected: (a: number, b: number) => number | boolean | string];

const X = 'xxxxxxxx';
const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);
const ones = (value: number): number => value.toString(2).replaceAll('0', '').length;
const lowestOne = (value: number): number => 31 - Math.clz32(value & -value);

export const CONSTRUCTS: Record<string, Record<string, Construct>> = {
  expressions: {
    'wildcard equality': [
      "assign y = {a ==? 4'b1x?0, a !=? 4'bzz01};",
      (a) => 2 * Number((a & 9) === 8) + Number((a & 3) !== 1),
    ],
    'case equality with a literal x is false': [
      "assign y = {a === 4'bxxxx, 4'bz !== a, a === 4'd3};",
      (a) => 2 + Number(a === 3),
    ],
    'a computed pattern keeps its wildcards': [
      "wire [3:0] p = {b[1:0], 2'bx?}; assign y = a ==? p;",
      (a, b) => a >> 2 === (b & 3),
    ],
    'inside sizes its members together': ["assign y = a + a inside {4'd2, 16};", (a) => a === 1 || a === 8],
    'an untyped parameter counts its bits from 0': [
      "localparam [4:1] P = 4'b0010; localparam Q = P; assign y = Q[b[1:0]];",
      (_, b) => (b & 3) === 1,
    ],
    'implication and equivalence': [
      'assign y = {(a[0] -> a[1]), (a[2] <-> b)};',
      (a, b) => 2 * Number((a & 3) !== 1) + Number(!(a & 4) === !b),
    ],
    'conditionals group to the right': [
      'assign y = a[0] ? 1 : a[1] ? b[0] ? 2 : 3 : 4;',
      (a, b) => (a & 1 ? 1 : a & 2 ? 3 - (b & 1) : 4),
    ],
    'powers group to the left': ['assign y = b ** 2 ** 1 + 2 ** 1 ** 3;', (_, b) => b * b + 8],
    'a power of four': ['assign y = 4 ** b;', (_, b) => 4 ** b],
    'zero to a negative power': ["assign y = 8'(a[0]) ** -1;", (a) => (a & 1 ? 1 : X)],
    'a select from a concatenation': ['assign y = {a, b}[5:2];', (a, b) => ((a * 8 + b) >> 2) & 15],
    'a select from a parameter': [
      "localparam [0:7] P = 8'b11010010; assign y = {P[b], P[1:3]};",
      (_, b) => ((0xd2 >> (7 - b)) & 1) * 8 + 5,
    ],
    'spaces inside a number': ["assign y = 8 'h 1_F + a;", (a) => 31 + a],
    'an unsized x fills its context': ["wire [39:0] t = 'hx; assign y = t[39:32];", () => X],
    'a wide decimal keeps its value': ['wire [39:0] t = 4294967295; assign y = t[35:28];', () => 15],
    'an unsized signed number is padded with zeros': ["assign y = 'sh8 + $signed(a);", (a) => 8 + signed(a, 4)],
    'a wide signed quotient': ["assign y = {{66{a[3]}}, a} / 4'd1;", (a) => signed(a, 4)],
    'a compound shift has a self-determined amount': [
      "always_comb begin y = a; y <<= 2'b10 << b; end",
      (a, b) => (b === 0 ? a * 4 : a),
    ],
    'strings are numbers': ['localparam S = "AB\\n"; assign y = S[8 * b[0] +: 8];', (_, b) => (b & 1 ? 66 : 10)],
    'inside with an array and open ranges': [
      "localparam int SET[2] = '{3, 9}; assign y = {a inside {SET}, a inside {[12:$], [$:1]}};",
      (a) => 2 * Number(a === 3 || a === 9) + Number(a >= 12 || a <= 1),
    ],
    'one-hot tests': [
      'assign y = {$onehot(a), $onehot0(a), $isunknown(a)};',
      (a) => 4 * Number(ones(a) === 1) + 2 * Number(ones(a) <= 1),
    ],
    $countbits: ["assign y = $countbits(a, '0);", (a) => 4 - ones(a)],
    '$clog2 of a variable': ['assign y = $clog2(a);', (a) => (a < 2 ? 0 : Math.ceil(Math.log2(a)))],
    'array queries': [
      'logic [2:5][7:1] m [3]; assign y = $size(m) + 3 * $left(m, 2) + $high(m, 3) * $low(m[0][2]) + $bits(m) + $dimensions(m) + $right(m);',
      () => 3 + 6 + 7 + 84 + 3 + 2,
    ],
    'a stream into a wider target is aligned to the left': [
      'assign y = {<<{b}};',
      (_, b) => ((b & 1) * 4 + (b & 2) + (b >> 2)) << 5,
    ],
    'a stream as a target undoes the same stream': [
      'wire [6:0] t = {<<3{a, b}}; wire [6:0] u; assign {<<3{u}} = t; assign y = u;',
      (a, b) => a * 8 + b,
    ],
    'a stream by a type': ["wire [15:0] t = {<<byte{a, 12'd5}}; assign y = t[7:0];", (a) => a << 4],
    'casts to types': ["typedef logic signed [2:0] t; assign y = t'(a) + int'(b);", (a, b) => signed(a & 7, 3) + b],
    'a cast to a computed size': ["localparam W = 2; assign y = {(W + 3)'(a + a), W'(b)};", (a, b) => a * 8 + (b & 3)],
    'an assignment as a value': ['logic [3:0] t; always_comb y = (t = a + 1) + t;', (a) => 2 * ((a + 1) & 15)],
    'increments as values': [
      'always_comb begin logic [3:0] i; i = a; y[3:0] = i++; y[7:4] = ++i; end',
      (a) => ((a + 2) << 4) + a,
    ],
    'a skipped operand writes nothing': ['always_comb begin y = 0; if (a[0] && ++y) y += 2; end', (a) => (a & 1) * 3],
    let: ['let twice(v, k = 2) = v * k; assign y = twice(a) + twice(.v(b), .k(3));', (a, b) => 2 * a + 3 * b],
    'an escape in a string is one byte': [
      'assign y = $bits("\\377\\x80é") + ("\\377\\x80" == 16\'hff80) + ("é" == 16\'hc3a9);',
      () => 34,
    ],
  },
  x: {
    'and and or can decide': [
      "assign y = {a & 4'bxx10, a | 4'bxx10};",
      (a) => `${a & 8 ? 'x' : 0}${a & 4 ? 'x' : 0}${(a >> 1) & 1}0${a & 8 ? 1 : 'x'}${a & 4 ? 1 : 'x'}1${a & 1}`,
    ],
    'arithmetic spreads it': ["assign y = {4'bx000, a} * 0;", () => X],
    'known bits can decide an equality': ["assign y = a == 4'b1x00;", (a) => ((a & 11) === 8 ? '0000000x' : 0)],
    'an x condition merges the arms': [
      "always_comb if (a / b) y = 8'h0F; else y = 8'h3F;",
      (a, b) => (b === 0 ? '00xx1111' : a >= b ? 15 : 63),
    ],
    'an x index spoils what it could write': [
      "always_comb begin y = 1; y[2'(a / b)] = 1; end",
      (a, b) => (b === 0 ? '0000xxx1' : 1 | (1 << (Math.floor(a / b) & 3))),
    ],
    'a two-state variable keeps it': ['bit [7:0] t; assign t = a % b; assign y = t;', (a, b) => (b === 0 ? X : a % b)],
    'an element out of range': [
      "logic [7:0] m [1:3]; assign m = '{1, 2, a}; assign y = m[b];",
      (a, b) => [X, 1, 2, a][b] ?? X,
    ],
    'an inner index out of range does not reach the next row': [
      'wire [1:0][2:0] m = {b, b}; assign y = m[0][a[1:0]];',
      (a, b) => ((a & 3) === 3 ? '0000000x' : (b >> (a & 3)) & 1),
    ],
    'an automatic variable starts as x': [
      'function automatic [7:0] f(input c); if (c) f = 1; endfunction assign y = f(a[0]);',
      (a) => (a & 1 ? 1 : X),
    ],
    'each member of an unpacked structure has its own default': [
      'typedef struct { bit [1:0] p; logic [1:0] q; } s_t; function automatic logic [3:0] f(); s_t s [2]; return {s[1].p, s[0].q}; endfunction\ns_t t; logic [3:0] k; initial begin k = {t.q, t.p}; t.p = 1; end assign y = {f(), k};',
      () => '00xxxx00',
    ],
    'an x that a casex meets only for some inputs spreads': [
      "always_comb casex (a[b]) 1'b1: y = 1; default: y = 0; endcase",
      (a, b) => (b < 4 ? (a >> b) & 1 : '0000000x'),
    ],
  },
  types: {
    'a packed union': [
      'union packed { logic [6:0] all; struct packed { logic [2:0] hi; logic [3:0] lo; } s; } u; assign u.all = {a, b}; assign y = u.s.lo;',
      (a, b) => (a & 1) * 8 + b,
    ],
    'a signed structure': [
      'struct packed signed { logic [1:0] p, q; } s; assign s = a; assign y = s;',
      (a) => signed(a, 4),
    ],
    'an unpacked structure': [
      "typedef struct { logic [3:0] v; int k [2]; } t; t s; assign s = '{a, '{b, 5}}; assign y = s.v + s.k[0] * s.k[1];",
      (a, b) => a + 5 * b,
    ],
    'an array of structures': [
      'typedef struct packed { logic [3:0] v; logic f; } t; t [1:0] s; always_comb begin s = 0; s[b[0]].v = a; end assign y = s[1].v;',
      (a, b) => (b & 1) * a,
    ],
    'elements of a signed type stay signed': [
      'typedef logic signed [1:0] t; t [1:0] s; assign s = a; assign y = s[1];',
      (a) => signed(a >> 2, 2),
    ],
    'patterns with a default and keys': [
      "logic [3:0] m [4]; assign m = '{2: a, default: 7}; assign y = m[b[1:0]];",
      (a, b) => ((b & 3) === 2 ? a : 7),
    ],
    'a default fills each bit of a vector': ["assign y = '{default: a[0]};", (a) => -(a & 1)],
    'a default fills each member': [
      "struct packed { logic [3:0] p, q; } s; assign s = '{default: 1}; assign y = s;",
      () => 0x11,
    ],
    'a default fills all dimensions': ["logic [3:0] m [2][2]; assign m = '{default: a}; assign y = m[1][0];", (a) => a],
    'a replicated pattern': [
      "logic [3:0] m [4]; assign m = '{2{a, 4'd1}}; assign y = {m[2], m[3]};",
      (a) => a * 16 + 1,
    ],
    'patterns as arms': [
      "typedef struct packed { logic [3:0] p, q; } t; t s; assign s = b ? '{a, 0} : t'{q: a, p: 1}; assign y = s;",
      (a, b) => (b ? a * 16 : 16 + a),
    ],
    'an unpacked concatenation and slice': [
      'logic [3:0] m [3], n [2]; assign m = {a, b, 9}; assign n = m[1:2]; assign y = {n[0], n[1]};',
      (_, b) => b * 16 + 9,
    ],
    'arrays compare whole': [
      "logic [3:0] m [2], n [2]; assign m = '{a, 1}, n = '{b, 1}; assign y = m == n;",
      (a, b) => a === b,
    ],
    'enumeration ranges': ['enum { S[2], T[5:4] = 8, U = T4 + 2 } e; assign y = S1 + T5 + T4 * U;', () => 1 + 8 + 99],
    'methods of an enumeration': [
      "typedef enum bit [1:0] { A = 1, B = 3, C = 2 } t; t v; assign v = t'(a[1:0]); assign y = {v.next(), v.prev, v.last(), 2'(v.num)};",
      (a) => [0b0000, 0b1110, 0b0111, 0b1001][a & 3] * 16 + 0b1011,
    ],
    'a pattern in a comparison': [
      "struct packed { logic [1:0] p, q; } s; assign s = a; assign y = s == '{q: 1, p: 2};",
      (a) => a === 9,
    ],
    'an index into a string counts characters': [
      'localparam string S = "AB"; assign y = S[b[0]];',
      (_, b) => 65 + (b & 1),
    ],
    'integer types are signed': [
      'byte p; shortint q; int unsigned r; assign p = -a, q = p, r = q; assign y = {q < 0, r < 0};',
      (a) => (a ? 2 : 0),
    ],
    'the type of an expression': ['var type(a + b) t; assign t = a + b; assign y = t;', (a, b) => (a + b) & 15],
    'real constants': [
      'localparam real R = $ln(100) / $ln(2); localparam int N = $ceil(R), M = -2.5; assign y = a * N + M + $rtoi(2.9);',
      (a) => 7 * a - 1,
    ],
    'a default goes down into packed dimensions': [
      "logic [1:0][3:0] m [2]; assign m = '{default: {a, 1'b0, b}}; assign y = m[0];",
      (_, b) => 17 * b,
    ],
    'a default of the type of a packed array stays whole': [
      "wire [1:0][3:0] v = {a, 1'b0, b}; logic [1:0][3:0] m [2]; assign m = '{default: v}; assign y = m[0];",
      (a, b) => 16 * a + b,
    ],
  },
  procedures: {
    'non-blocking assignments in a combinational process': [
      'logic [7:0] t; always @* begin y <= t + 1; t <= a; end',
      (a) => a + 1,
    ],
    'a process may share a vector with another': [
      'always @* for (int i = 0; i < 4; i++) y[i] = a[i]; always @* for (int i = 4; i < 8; i++) y[i] = y[i - 4];',
      (a) => a * 17,
    ],
    'processes may share a loop counter': [
      'integer i; logic [7:0] t; always @* for (i = 0; i < 8; i = i + 1) t[i] = a[i % 4]; always @* for (i = 0; i < 8; i = i + 1) y[i] = ~t[i];',
      (a) => ~(a * 17),
    ],
    'a complete sensitivity list': ['always @(a[3:2], b or a[1:0]) y = a + b;', (a, b) => a + b],
    'foreach runs from the left': ['always_comb begin y = 0; foreach (a[i]) y = y * 2 + a[i]; end', (a) => a],
    'foreach over two dimensions': [
      'logic [1:0] m [2]; assign m = {a[3:2], a[1:0]}; always_comb begin y = 0; foreach (m[i, j]) begin if (m[i][j]) break; y++; end end',
      (a) => Math.clz32(a) - 28,
    ],
    'do and forever': [
      'always_comb begin y = 0; do y += 3; while (y < a); forever begin y++; if (y[1:0] == 0) break; end end',
      (a) => (Math.max(3, Math.ceil(a / 3) * 3) | 3) + 1,
    ],
    'a bound from an input': [
      'always_comb begin y = 0; for (int i = 0, j = 1; i < b; i++, j += 2) y += j; end',
      (_, b) => b * b,
    ],
    'a start from an input': ['always_comb begin y = 0; for (int i = b; i > 0; i--) y += a; end', (a, b) => a * b],
    'a count from an input': ['always_comb begin y = 1; repeat (b) y *= 2; end', (_, b) => 2 ** b],
    'a loop that shifts its input away': [
      'logic [3:0] v; always_comb begin v = a; y = 0; while (v != 0) begin y += v[0]; v >>= 1; end end',
      ones,
    ],
    'disable leaves a block': [
      'always_comb begin : search y = 9; for (int i = 0; i < 4; i++) if (a[i]) begin y = i; disable search; end end',
      (a) => (a ? lowestOne(a) : 9),
    ],
    'a return after a break': [
      'function automatic int f(input [3:0] v); for (int i = 0; i < 4; i++) begin if (b[i % 3]) break; if (v[i]) return i; end return 7; endfunction assign y = f(a);',
      (a, b) => (a && (b === 0 || lowestOne(a) < lowestOne(b)) ? lowestOne(a) : 7),
    ],
    'a break after a continue': [
      'always_comb begin y = 0; for (int i = 0; i < 3; i++) begin if (a[i]) continue; if (b[i]) break; y += 1 << i; end end',
      (a, b) => ~a & 7 & ((~a & b ? 1 << lowestOne(~a & b) : 8) - 1),
    ],
    'a task writes its outputs and its module': [
      'logic [3:0] t; task split(input [3:0] v, output [3:0] lo, inout [3:0] hi); begin lo = v; hi = hi + v; t = ~v; end endtask\n' +
        'always_comb begin y[7:4] = b; split(a, y[3:0], y[7:4]); y[3:0] ^= t; end',
      (a, b) => ((a + b) << 4) + 15,
    ],
    'a function in the old style': [
      'function [7:0] f; parameter N = 4; input [N-1:0] v; reg [N-1:0] v; reg [7:0] t; begin t = v; f = t * N; end endfunction assign y = f(a);',
      (a) => 4 * a,
    ],
    'a static variable that is never assigned': [
      'function int f(int v); int k = 3; return k * v; endfunction assign y = f(a);',
      (a) => 3 * a,
    ],
    'named and default arguments': [
      'function automatic int f(int p, int q = 3); return p - q; endfunction assign y = f(.q(b), .p(a)) * f(4);',
      (a, b) => a - b,
    ],
    'a void function and a reference': [
      "function automatic void bump(ref logic [7:0] v); v++; endfunction always_comb begin y = a; bump(y); void'(bump(y)); end",
      (a) => a + 2,
    ],
    'a function that reads its module': [
      'function [7:0] f(); return a + b; endfunction always_comb y = f();',
      (a, b) => a + b,
    ],
    'a function that returns an array': [
      "typedef int pair [2]; function automatic pair f(int v); return '{v, v * v}; endfunction localparam pair P = f(5); assign y = P[a[0]];",
      (a) => (a & 1 ? 25 : 5),
    ],
    'an automatic variable starts anew': [
      'always_comb begin y = 0; for (int i = 0; i < 3; i++) begin automatic int t = 1; t += a; y += t; end end',
      (a) => 3 + 3 * a,
    ],
    'a wildcard label from a parameter': [
      "localparam P = 3'b1?0; always_comb casez (b) P: y = 1; {2'b0?, 1'b1}: y = 2; default begin y = 3; end; endcase",
      (_, b) => ((b & 5) === 4 ? 1 : (b & 5) === 1 ? 2 : 3),
    ],
    'a case that is complete only for what can reach it': [
      'always_comb case (a % 3) 0: y = 5; 1: y = 6; 2: y = 7; endcase',
      (a) => 5 + (a % 3),
    ],
    'a value that is read only where it was assigned': [
      'logic [7:0] t; always_comb begin if (b[0]) t = a; y = b[0] ? t : 0; end',
      (a, b) => (b & 1) * a,
    ],
    'assertions and reports change nothing': [
      'always_comb begin y = a; assert (a < 20) else $error("no"); $display("%d", y); end initial assert ($bits(a) == 4) else $fatal(1);\n' +
        'ok: assert property (@(posedge b[0]) a |-> ##1 !a); property p; a |=> a; endproperty cover property (p); initial wait (a) $display(a); final $display("end");',
      (a) => a,
    ],
    'logic that reaches no output may be anything': [
      'wire u, v; wire w = u; assign v = 0, v = 1; real r; logic l, c; always @* if (a[0]) l = 1; always #5 c = ~c; initial r = $random; string s; initial s = ""; assign y = a;',
      (a) => a,
    ],
    'a table from an initial block': [
      'reg [7:0] m [0:7]; initial for (int i = 0; i < 8; i++) m[i] = $rtoi(100.0 * $sin(i / 8.0)); assign y = m[b];',
      (_, b) => Math.trunc(100 * Math.sin(b / 8)),
    ],
    'an initial block overrides an initialiser': [
      "logic [7:0] t = 8'h35; initial t[3:0] = t[7:4] + 1; assign y = t + a;",
      (a) => 0x34 + a,
    ],
    'a non-blocking write wakes always @* again': [
      'logic [3:0] t, u; always @* begin t <= a; y[3:0] = t; end always_comb u <= b; assign y[7:4] = u;',
      (a, b) => 16 * b + a,
    ],
    'a list may name the element that is read': [
      'wire [7:0] m [4]; assign m[0] = 9, m[1] = a, m[2] = ~a, m[3] = 1; always @(m[b[1:0]] or b) y = m[b[1:0]];',
      (a, b) => [9, a, ~a, 1][b & 3],
    ],
    'a list may name parts and concatenations': [
      'localparam K = 3; always @({a[K], a[2:0]} or b[K - 2 -: 2]) y = a + b[1:0];',
      (a, b) => a + (b & 3),
    ],
    'two references may share a variable': [
      'function automatic void f(ref logic [7:0] p, q); p++; q += p; endfunction always_comb begin y = a; f(y, y); end',
      (a) => 2 * a + 2,
    ],
    'a reference sees what its function writes to the module': [
      'function automatic int f(const ref logic [7:0] p); y = b; return p; endfunction int t; always_comb begin y = a; t = f(y); y += t; end',
      (_, b) => 2 * b,
    ],
    'a function sees what it writes through a reference': [
      'function automatic void f(ref logic [7:0] p); p[3:0] = b; p[7:4] = y[3:0]; endfunction always_comb begin y = a; f(y); end',
      (_, b) => 17 * b,
    ],
    'a reference keeps its index': [
      'int i; function automatic void f(ref logic p); i = 7; p = 1; endfunction always_comb begin y = 0; i = b; f(y[i]); end',
      (_, b) => 1 << b,
    ],
    'references to elements may be passed on': [
      "function automatic void g(ref logic [3:0] p, q); p ^= q; q ^= p; p ^= q; endfunction function automatic void f(ref logic [3:0] m [2]); g(m[b[0]], m[b[1]]); endfunction\nlogic [3:0] t [2]; always_comb begin t = '{a, 5}; f(t); y = {t[0], t[1]}; end",
      (a, b) => [5, 80 + a, 80 + a, 16 * a][b & 3],
    ],
    'a function may pass itself a reference to its own variable': [
      'function automatic void f(int n, ref int r); int t = a; if (n > 0) f(n - 1, t); r += t; endfunction int s; always_comb begin s = b; f(2, s); y = s; end',
      (a, b) => 3 * a + b,
    ],
    'a constant reference takes a signal or a parameter': [
      'localparam [3:0] K = 3; function automatic int f(const ref logic [3:0] p, input int n); return n ? p + f(K, n - 1) : p; endfunction assign y = f(a, 1);',
      (a) => a + 3,
    ],
    'claims and reports may call what writes only its own variables': [
      'function automatic void g(input int v, output int o); o = v; endfunction let twice(v) = 2 * v;\nfunction automatic int f(int v); int y; g(a, y); for (int i = 0; i < 2; i++) v += y; f = v ? f(0) : 0; endfunction\nfunction automatic string s(int v); string r; $sformat(r, "%d", v); return r; endfunction\nalways_comb begin y = a; assert (f(a) <= twice(b)) else $error(s(y), $time, $random); end\nassert property (@(posedge b[0]) disable iff (b[1]) $past(a, 1, , @(posedge b[0])) |=> f(a)[*2] ##[1:$] a dist {0 := 1});',
      (a) => a,
    ],
  },
  structure: {
    defparam: [
      'module m(output [7:0] o); parameter P = 1; assign o = P; endmodule\n---\nif (1) begin : g m #(2) u(y); end defparam g.u.P = 7;',
      () => 7,
    ],
    'type parameters': [
      'module m #(type T = logic, T K = 1, localparam N = $bits(T)) (input T i, output T o); assign o = i + K + N; endmodule\n---\n' +
        'typedef logic [1:0] two; m #(.T(two [1:0]), .K(3)) u(a, y[3:0]); m #(logic [3:0]) v(a, y[7:4]);',
      (a) => ((a + 5) << 4) + ((a + 7) & 15),
    ],
    'string parameters': [
      'module m #(parameter string S = "add") (input [3:0] i, output [7:0] o); if (S == "add") assign o = i + 1; else assign o = i - 1; endmodule\n---\nm #("subtract") u(a, y);',
      (a) => a - 1,
    ],
    'an override is converted to the range of its parameter': [
      "module m #(parameter [7:0] P = 0) (output [7:0] o); assign o = P; endmodule\n---\nm #(4'd15 + 4'd1) u(y);",
      () => 16,
    ],
    'a signed output extends into a wider net': [
      'module m(input [3:0] i, output signed [3:0] o); assign o = i; endmodule\n---\nm u(a, y);',
      (a) => signed(a, 4),
    ],
    'ports inherit type and sign': [
      "module m(input signed [3:0] p, q, [2:0] r, output [7:0] o); assign o = q + $signed({1'b0, r}); endmodule\n---\nm u(a, a, b, y);",
      (a, b) => signed(a, 4) + b,
    ],
    'a default for an input': [
      'module m(input [3:0] p, q = 3, output [7:0] o); assign o = p * q; endmodule\n---\nm u(.p(a), .o(y));',
      (a) => 3 * a,
    ],
    'array ports': [
      "module m(input [3:0] i [2], output [3:0] o [1:0]); assign o = i; endmodule\n---\nwire [3:0] t [2]; m u('{a, b}, t); assign y = {t[0], t[1]};",
      (a, b) => a * 16 + b,
    ],
    'a chain through an array of instances': [
      "module m(input p, q, c, output s, k); assign {k, s} = p + q + c; endmodule\n---\nwire [4:0] c; assign c[0] = 0; m u[3:0](a, {1'b0, b}, c[3:0], y[3:0], c[4:1]); assign y[7:4] = c[4];",
      (a, b) => a + b,
    ],
    'many instances of one cell': [
      'module m(input [1:0] p, input c, output s, k); wire t = ^p; xor (s, t, c); assign k = t ? c : p[0]; endmodule\n---\n' +
        "wire [40:0] c; wire [39:0] p = {10{a}}, q = {b, 37'd0}, s; assign c[0] = 1; for (genvar i = 0; i < 40; i++) m u({p[i], q[i]}, c[i], s[i], c[i + 1]); assign y = s[39:32];",
      (a, b) => a * 17 + b * 32 + Number(a === 15),
    ],
    'a name inside the last of many instances': [
      'module m(input p, output o); wire t = ~p; assign o = t; endmodule\n---\nfor (genvar i = 0; i < 20; i++) begin : g m u(a[i % 4], ); end assign y = g[19].u.t;',
      (a) => a < 8,
    ],
    'unnamed generate blocks': [
      'if (0) wire t = 0; else if (1) wire t = a[0]; for (genvar i = 4; i > 0; i /= 2) wire t = b[i / 2]; assign y = {genblk1.t, genblk2[4].t};',
      (a, b) => (a & 1) * 2 + (b >> 2),
    ],
    'an inner parameter hides an outer one only after its declaration': [
      'localparam W = 1; if (1) begin localparam A = W; localparam W = 5; assign y = A * 16 + W; end',
      () => 0x15,
    ],
    'a bare block makes no scope': ['generate begin wire [7:0] t = a; end endgenerate assign y = t;', (a) => a],
    'a net that is used before its declaration': ['assign y = t; wire [7:0] t = a;', (a) => a],
    'wired and supply nets': [
      'wand [3:0] p; wor [2:0] q; supply1 one; assign p = a, p = b, q = a[2:0], q = b; assign y = {one, q, p};',
      (a, b) => 128 + (((a | b) & 7) << 4) + (a & b),
    ],
    'a z that is never chosen': ["assign y = a < 16 ? b : 'z;", (_, b) => b],
    'undriven bits that are never read': [
      "wire [7:0] t; assign t[3:0] = a; assign y = t[b[1:0]] + (t & 8'h0F);",
      (a, b) => ((a >> (b & 3)) & 1) + a,
    ],
    'a structure that feeds itself through an instance': [
      "module m(input [7:0] i, output [7:0] o); assign o = i ^ 8'h11; endmodule\n---\nwire [7:0] t; m u({t[3:0] + 4'd1, a}, t); assign y = t;",
      (a) => ((((a ^ 1) + 1) ^ 1) << 4) + (a ^ 1),
    ],
    'two false loops inside each other': [
      'assign y = ~{~(b[0] ? y[5:1] : y[5:1]), ~a[2:0]};',
      (a) => (a & 1) + ((a >> 1) & 3) * 0b10101010,
    ],
    'processes that feed each other': [
      'logic [3:0] p, q; always_comb begin p = a + 1; y = q * 2; end always_comb q = p + b;',
      (a, b) => ((a + 1 + b) & 15) * 2,
    ],
    'an interface': [
      'interface bus #(W = 1) (input [2:0] k); logic [W-1:0] d, r; modport slave(input d, k, output r); function int more(int v); return v + W; endfunction endinterface\n' +
        'module m(bus.slave s, bus t); assign s.r = t.more(s.d) + s.k; endmodule\n---\nbus #(8) i(b); m u(i.slave, i); assign i.d = a, y = i.r;',
      (a, b) => a + b + 8,
    ],
    'a primitive table': [
      'primitive mux(o, s, p, q); output o; input s, p, q; table 0 1 ? : 1; 0 0 ? : 0; 1?1:1; 1 ? 0 : 0; x 1 1 : 1; endtable endprimitive\n---\nmux #1 (y[0], b[0], a[0], a[1]); assign y[7:1] = 0;',
      (a, b) => (a >> (b & 1)) & 1,
    ],
    'a table without a row gives x': [
      'primitive p(output o, input i); table 1 : 0; endtable endprimitive\n---\np u(y[0], a[0]); assign y[7:1] = 0;',
      (a) => (a & 1 ? 0 : '0000000x'),
    ],
    'a specify block': [
      'module m(input i, output o); buf (strong0, strong1) #(1:2:3) (o, i); specify (i *> o) = (1.0, 2.0); if (i) (i => o) = 1; endspecify endmodule\n---\nm u[7:0]({2{a}}, y);',
      (a) => a * 17,
    ],
    'packages that build on each other': [
      'package p; class c; function f; endfunction endclass typedef enum logic [1:0] {A, B} e; localparam N = 3; endpackage package q; import p::*; export p::N; localparam e E = B; endpackage\n' +
        'localparam U = 4; module m import q::*; #(K = N) (output [7:0] o); assign o = K * 16 + E + $unit::U; endmodule\n---\nm u(y);',
      () => 53,
    ],
    'a testbench that does not parse': [
      'module bench; class c; rand int v; endclass initial begin @(posedge ?); end endmodule\n---\nassign y = a;',
      (a) => a,
    ],
    'long lists': [
      `wire ${Array.from({ length: 60 }, (_, i) => `w${i} = a[${i % 4}]`)}; wire [59:0] t = {${Array.from({ length: 60 }, (_, i) => `w${59 - i}`)}}; assign y = t[33:26];`,
      (a) => (a * 0x111) >> 2,
    ],
    'a value on an old-style net port is an assignment': [
      'module m(i, o); input [3:0] i; output [7:0] o = i; endmodule\n---\nm u(a, y);',
      (a) => a,
    ],
    'outputs that nothing reads inside may share a wired net': [
      'module m(input i, output o); assign (strong0, strong1) o = i; endmodule\n---\nwor w; m u(a[0], w), v(b[0], w); assign y = w;',
      (a, b) => (a | b) & 1,
    ],
    'outputs that are read inside may drive the bits of one wired net': [
      'module m(input i, output o, p); assign o = i, p = o; endmodule\n---\nwor [1:0] w; m u(a[0], w[0], y[0]), v(b[0], w[1], y[1]); assign y[7:2] = w;',
      (a, b) => 5 * ((a & 1) + 2 * (b & 1)),
    ],
    'a strength does not matter to a sole driver of a wire': [
      'tri1 t; wire (weak0, weak1) w = a[0]; assign y = {t, w};',
      (a) => 2 + (a & 1),
    ],
    'a supply keeps its value in a module of many instances': [
      'module m(input supply1 s, input i, output o); assign o = s & i; endmodule\n---\nwire [19:0] t; for (genvar k = 0; k < 20; k++) m u(b[0], a[0], t[k]); assign y = t[19];',
      (a) => a & 1,
    ],
    'a bound checker changes nothing': [
      'package p; function automatic int f(int v); return v + 1; endfunction endpackage module d(input i, output logic o); always @* o = i; endmodule\nmodule c #(N = 1) (input [3:0] a, input clock); import p::*; int n; wire t; d v(top.b[0], t); task bump(inout int v); v++; endtask\nproperty q(v); v; endproperty for (genvar i = 0; i < N; i++) begin logic l; assign l = a[i]; assert property (@(posedge clock) q(l)); end\nalways @(posedge clock) begin n <= f(n); bump(n); end endmodule\n---\nassign y = a; bind top c #(2) u(.clock(b[0]), .*);',
      (a) => a,
    ],
  },
  macros: {
    'default and empty arguments': [
      '`define F(p, q = 2, r =) (p * q r)\nassign y = `F(a) + `F(b, , + 1);',
      (a, b) => 2 * a + 2 * b + 1,
    ],
    'pasting and quoting': [
      '`define N(p) p``_n\n`define S(p) `"p`"\nwire [3:0] `N(a) = ~a; assign y = a_n + `S(A);',
      (a) => 15 - a + 65,
    ],
    'digits from a macro': ["`define V 1F\n`define W 8\nassign y = `W'h`V + a;", (a) => 31 + a],
    'comments in a definition': [
      '`define K 3 // three\n`define L 1 + /* one */ \\\n  2 // more \\\n  + 4\nassign y = `K + `L;',
      () => 10,
    ],
    'an argument is not replaced in a string or a number': [
      '`define F(A, b1) ("A" + A + 2\'b1 + b1)\nassign y = `F(a, b);',
      (a, b) => 66 + a + b,
    ],
    'directives in skipped text': [
      '`ifdef NO\n`define K `endif\n`nothing "`else" // `else\n`else\n`timescale 1ns / 1ps assign y = `__LINE__;\n`endif',
      () => 5,
    ],
  },
};
