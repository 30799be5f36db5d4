// y = a * b.
module ieee754_mul #(parameter int E = 8, M = 23) (
  input [E+M:0] a, b,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = 2 * (M + 1);
  `include "ieee754.svh"

  wire sign = a[E+M] ^ b[E+M];
  wire [N-1:0] product = significand(a) * significand(b);

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_signalling(a) || is_signalling(b)) {flags, y} = {INVALID, NAN};
    else if (is_nan(a) || is_nan(b)) {flags, y} = {NONE, NAN};
    else if (is_inf(a) && is_zero(b) || is_zero(a) && is_inf(b)) {flags, y} = {INVALID, NAN};
    else if (is_inf(a) || is_inf(b)) {flags, y} = {NONE, sign, INF};
    else {flags, y} = round(rm, sign, product, exponent(a) + exponent(b) + 2 * (EMIN - M));
endmodule
