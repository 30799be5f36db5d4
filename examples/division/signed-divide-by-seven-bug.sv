// expect: different
// The reciprocal is rounded down.

module spec (
  input signed [63:0] x,
  output signed [63:0] y
);
  assign y = x / 64'sd7;
endmodule

module impl (
  input signed [63:0] x,
  output signed [63:0] y
);
  wire signed [127:0] p = x * 128'sh4924924924924924;
  assign y = (p >>> 65) + $signed({1'b0, x[63]});
endmodule
