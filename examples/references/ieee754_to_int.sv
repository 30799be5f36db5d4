// y = a, rounded to an integer of W bits. As in RISC-V, one that does not fit is invalid and saturates,
// and a NaN gives the greatest integer.
module ieee754_to_int #(parameter int E = 8, M = 23, W = 32, SIGNED = 1) (
  input [E+M:0] a,
  input [2:0] rm,
  output logic [W-1:0] y,
  output logic [4:0] flags
);
  localparam int N = M + (1 << E) + W;
  `include "ieee754.svh"
  localparam [W-1:0] GREATEST = {W{1'b1}} >> (SIGNED != 0), LEAST = ~GREATEST;

  // The exact magnitude, with F bits after the point.
  localparam int F = M - EMIN + 1;
  wire sign = a[E+M];
  wire [N-1:0] exact = N'(significand(a)) << (exponent(a) + 1);
  wire half = exact[F-1], rest = |exact[F-2:0];
  wire [N-1:0] magnitude = (exact >> F) + rounds_up(rm, sign, exact[F], half, rest);
  wire [W-1:0] bound = sign ? LEAST : GREATEST;

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (is_nan(a)) {flags, y} = {INVALID, GREATEST};
    else if (is_inf(a) || magnitude > bound) {flags, y} = {INVALID, bound};
    else {flags, y} = {half || rest ? INEXACT : NONE, sign ? -magnitude[W-1:0] : magnitude[W-1:0]};
endmodule
