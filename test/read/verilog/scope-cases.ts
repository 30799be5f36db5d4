// Bodies for `inTop`, of which the fuzzer takes parts too.
export const LANE =
  'interface lane #(W = 4); logic [W-1:0] v, r; modport sink (input v, output r), source (output v); endinterface\n';
export const PICK = `${LANE}module pick (lane.sink l [1:2], output [7:0] y); assign y = {l[1].v, l[2].v}; endmodule\n---\n`;
export const FEED = (range: string): string =>
  `lane l [${range}] (); for (genvar i = 0; i < 3; i++) assign l[i].v = i + 1;`;
const MATH = `virtual class math #(parameter W = 4, type T = logic [W-1:0]);
  localparam TOP = W - 1;
  typedef struct packed { T high, low; } pair;
  static function T half(T x); return x >> 1; endfunction
  local static function T quarter(T x); return math::half(half(x)); endfunction
  static function T last(T x); T t; t = quarter(x); return t + TOP; endfunction
endclass\n`;
export const MIXED = (packed: string): string => `typedef struct ${packed} { bit [3:0] two; logic [3:0] four; } s_t;`;

/** Each with its y for a = 13 and b = 6. */
export const SCOPE_CASES: [string, number | string][] = [
  [`${PICK}${FEED('0:2')} pick p (l[0:1], y);`, 0x12],
  [`${PICK}${FEED('2:0')} pick p (l[2:1].sink, y);`, 0x32],
  ["logic [3:0] k [3]; assign k = '{a, 7, 3}; assign y = k.sum();", 7],
  ["logic [3:0] k [3]; assign k = '{a, 7, 3}; assign y = k.sum with (8'(item));", 23],
  ["logic signed [3:0] k [-1:0]; assign k = '{a, 2}; assign y = k.product();", 250],
  ["logic [3:0] k [3]; assign k = '{a, 7, 5}; assign y = {k.and(), k.xor()} + k.or;", 0x5f + 15],
  ["int k [2][2] = '{'{1, 2}, '{3, 4}}; assign y = k.sum(row) with (row.product() + b);", 26],
  ["localparam int K [3] = '{1, 2, 3}; wire [K.sum() - 1:0] t = '1; assign y = t;", 63],
  [`${MATH}---\nassign y = math#(8)::last(200) + math#()::last(a);`, 57 + 6],
  [`${MATH}---\nmath#(.W(3))::pair p; assign p = 6'o52; assign y = p.high + $bits(math#(.T(byte))::pair);`, 21],
  [
    `package p; ${MATH} typedef math#(2) narrow; endpackage\n---\nassign y = p::math#(6)::TOP * 10 + p::narrow::half(a);`,
    50,
  ],
  [`${MATH} assign y = math#(4)::half(a);`, 6],
  ['class tb extends base; rand int x; task run(); #1; endtask endclass\n---\nassign y = a;', 13],
  ['if (1) begin : g wire [3:0] a = 0; assign y = top.a + $root.top.b; end', 19],
  [
    'module leaf (output [7:0] y); assign y = top.a + mid.k + other.k; endmodule module mid #(k = 1) (output [7:0] y); if (k == 1) leaf l (y); endmodule\n---\nmid m (y); mid #(20) other ();',
    34,
  ],
  [
    'module leaf (output y); assign y = top.a[0]; endmodule\n---\nwire [19:0] t; for (genvar i = 0; i < 20; i++) leaf l (t[i]); assign y = t[19:12];',
    255,
  ],
  [
    `${MIXED('packed')} function automatic s_t f(); f.four = a; endfunction s_t s; assign s = f(), y = {s.two, s.four};`,
    13,
  ],
  [`${MIXED('packed')} function automatic s_t f(); f.four = a; endfunction assign y = f();`, 'xxxx1101'],
  [`${MIXED('packed')} s_t s; assign s.four = a, y = {s.four, s.two};`, 0xd0],
  [`${MIXED('')} s_t s [2]; assign s[0].four = a, y = {s[0].four, s[1].two};`, 0xd0],
  [
    'function [7:0] f(input [3:0] i); reg [7:0] t [16]; for (int k = 0; k < 16; k++) t[k] = k * k; t[i]++; f = t[i] + t[6]; endfunction assign y = f(b) + f(a) - f(b);',
    206,
  ],
  [
    'function automatic [7:0] f(input [3:0] i); f = 0; for (int k = 0; k < 3; k++) f++; for (int k = 0; k < 3; k++) f += i; endfunction assign y = f(a) + f(b);',
    63,
  ],
  [
    'function automatic [7:0] f(input [3:0] i); for (int k = 0; k < 9; k++) if (k == 5) return k; return i; endfunction assign y = f(a) + f(b);',
    10,
  ],
  [
    'reg [3:0] g; function automatic [7:0] f(); f = 0; repeat (2) f += g; endfunction always_comb begin g = a; y = f(); g = b; y += f(); end',
    38,
  ],
];
