// y = a + b. To subtract, invert the sign of b.
module ieee754_add #(parameter int E = 8, M = 23) (
  input [E+M:0] a, b,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = M + (1 << E);
  `include "ieee754.svh"

  // The sum is exact, in units of the least subnormal.
  wire sa = a[E+M], sb = b[E+M];
  wire [N-1:0] p = N'(significand(a)) << exponent(a);
  wire [N-1:0] q = N'(significand(b)) << exponent(b);
  wire [N-1:0] sum = sa == sb ? p + q : p > q ? p - q : q - p;
  wire sign = sa == sb ? sa : p == q ? rm == RDN : p > q ? sa : sb;

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_signalling(a) || is_signalling(b)) {flags, y} = {INVALID, NAN};
    else if (is_nan(a) || is_nan(b)) {flags, y} = {NONE, NAN};
    else if (is_inf(a) && is_inf(b) && sa != sb) {flags, y} = {INVALID, NAN};
    else if (is_inf(a)) {flags, y} = {NONE, a};
    else if (is_inf(b)) {flags, y} = {NONE, b};
    else {flags, y} = round(rm, sign, sum, EMIN - M);
endmodule
