// expect: different
// The correction is wrong when the lower product is zero.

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
  assign p = m[64:33] + (b[15] ^ k[15]);
endmodule
