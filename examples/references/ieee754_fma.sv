// y = a * b + c, rounded once. For the other three forms, invert the sign of a, of c, or of both.
module ieee754_fma #(parameter int E = 8, M = 23) (
  input [E+M:0] a, b, c,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = 2 * (M + (1 << E));
  `include "ieee754.svh"

  // The sum is exact, in units of the square of the least subnormal.
  wire sp = a[E+M] ^ b[E+M], sc = c[E+M];
  wire [2*P-1:0] product = significand(a) * significand(b);
  wire [N-1:0] p = N'(product) << (exponent(a) + exponent(b));
  wire [N-1:0] q = N'(significand(c)) << (exponent(c) + M - EMIN);
  wire [N-1:0] sum = sp == sc ? p + q : p > q ? p - q : q - p;
  wire sign = sp == sc ? sp : p == q ? rm == RDN : p > q ? sp : sc;
  wire product_is_inf = is_inf(a) || is_inf(b);

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_signalling(a) || is_signalling(b) || is_signalling(c)) {flags, y} = {INVALID, NAN};
    // RISC-V calls 0 * infinity invalid even if c is a quiet NaN. IEEE 754 leaves that open.
    else if (is_inf(a) && is_zero(b) || is_zero(a) && is_inf(b)) {flags, y} = {INVALID, NAN};
    else if (is_nan(a) || is_nan(b) || is_nan(c)) {flags, y} = {NONE, NAN};
    else if (product_is_inf && is_inf(c) && sp != sc) {flags, y} = {INVALID, NAN};
    else if (product_is_inf) {flags, y} = {NONE, sp, INF};
    else if (is_inf(c)) {flags, y} = {NONE, c};
    else {flags, y} = round(rm, sign, sum, 2 * (EMIN - M));
endmodule
