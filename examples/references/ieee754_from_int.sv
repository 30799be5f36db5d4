// y = a, an integer of W bits.
module ieee754_from_int #(parameter int E = 8, M = 23, W = 32, SIGNED = 1) (
  input [W-1:0] a,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = W;
  `include "ieee754.svh"

  wire sign = SIGNED != 0 && a[W-1];

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else {flags, y} = round(rm, sign, sign ? -a : a, 0);
endmodule
