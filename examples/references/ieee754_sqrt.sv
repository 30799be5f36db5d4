// y = the square root of a.
module ieee754_sqrt #(parameter int E = 8, M = 23) (
  input [E+M:0] a,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = M + 3;
  `include "ieee754.svh"

  // The magnitude of a is radicand * 4^(power >>> 1), and the root has one bit more than a result.
  wire [M:0] ma = significand(a) << leading_zeros(a);
  wire signed [31:0] power = exponent(a) - leading_zeros(a) + EMIN - M - (P + 1);
  wire [2*P+1:0] radicand = {1'b0, ma, {(P+1){1'b0}}} << power[0];

  // The greatest number whose square is not above the radicand, a bit at a time.
  logic [2*P+1:0] root, guess;
  always @* begin
    root = 0;
    for (int i = P; i >= 0; i--) begin
      guess = root;
      guess[i] = 1;
      if (guess * guess <= radicand) root = guess;
    end
  end

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_nan(a)) {flags, y} = {is_signalling(a) ? INVALID : NONE, NAN};
    else if (is_zero(a)) {flags, y} = {NONE, a};
    else if (a[E+M]) {flags, y} = {INVALID, NAN};
    else if (is_inf(a)) {flags, y} = {NONE, a};
    else {flags, y} = round(rm, 0, {root[P:0], root * root != radicand}, (power >>> 1) - 1);
endmodule
