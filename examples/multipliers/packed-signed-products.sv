// expect: equivalent
// Two signed products from one multiplier; the upper lane is corrected by the sign of the lower.

module spec (
  input signed [15:0] a, b, k,
  output signed [31:0] p, q
);
  assign p = a * k;
  assign q = b * k;
endmodule

module impl (
  input signed [15:0] a, b, k,
  output signed [31:0] p, q
);
  wire signed [49:0] lanes = (50'(a) <<< 33) + b;
  wire signed [65:0] m = lanes * k;
  assign q = m[31:0];
  assign p = m[64:33] + m[32];
endmodule
