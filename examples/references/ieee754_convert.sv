// y = a, from the format FROM_E, FROM_M to the format E, M. Either may be the wider.
module ieee754_convert #(parameter int FROM_E = 8, FROM_M = 23, E = 5, M = 10) (
  input [FROM_E+FROM_M:0] a,
  input [2:0] rm,
  output logic [E+M:0] y,
  output logic [4:0] flags
);
  localparam int N = FROM_M + 1, FROM_BIAS = (1 << (FROM_E - 1)) - 1;
  `include "ieee754.svh"

  wire sign;
  wire [FROM_E-1:0] field;
  wire [FROM_M-1:0] fraction;
  assign {sign, field, fraction} = a;
  wire signed [31:0] scale = (field == 0 ? 1 : int'(field)) - FROM_BIAS - FROM_M;

  always @*
    if (rm > RMM) {flags, y} = 'x;
    else if (&field && fraction != 0) {flags, y} = {fraction[FROM_M-1] ? NONE : INVALID, NAN};
    else if (&field) {flags, y} = {NONE, sign, INF};
    else {flags, y} = round(rm, sign, {field != 0, fraction}, scale);
endmodule
