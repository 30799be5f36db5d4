// y = a / b.
module ieee754_div #(parameter int E = 8, M = 23) (
  input [E+M:0] a, b,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = M + 4;
  `include "ieee754.svh"

  // With a 1 on top of both operands, the quotient has at least one bit more than a result.
  // A last bit says whether anything is left, which is all that rounding asks of the rest.
  wire sign = a[E+M] ^ b[E+M];
  wire [M:0] ma = significand(a) << leading_zeros(a);
  wire [M:0] mb = significand(b) << leading_zeros(b);
  wire [2*P:0] dividend = {ma, {(P+1){1'b0}}};
  wire [2*P:0] divisor = {{(P+1){1'b0}}, 1'b1, mb[M-1:0]};
  wire [2*P:0] quotient = dividend / divisor;
  wire [N-1:0] sig = {quotient[P+1:0], dividend % divisor != 0};
  wire signed [31:0] scale = exponent(a) - leading_zeros(a) - (exponent(b) - leading_zeros(b)) - (P + 2);

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_signalling(a) || is_signalling(b)) {flags, y} = {INVALID, NAN};
    else if (is_nan(a) || is_nan(b)) {flags, y} = {NONE, NAN};
    else if (is_inf(a) && is_inf(b) || is_zero(a) && is_zero(b)) {flags, y} = {INVALID, NAN};
    else if (is_inf(a)) {flags, y} = {NONE, sign, INF};
    else if (is_inf(b)) {flags, y} = {NONE, sign, ZERO};
    else if (is_zero(b)) {flags, y} = {DIVIDE_BY_ZERO, sign, INF};
    else {flags, y} = round(rm, sign, sig, scale);
endmodule
