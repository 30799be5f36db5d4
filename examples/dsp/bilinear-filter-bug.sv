// expect: different
// The vertical difference has no guard bit.

module spec (
  input [15:0] p00, p01, p10, p11, u, v,
  output [15:0] y
);
  wire [16:0] nu = 17'h10000 - u, nv = 17'h10000 - v;
  wire [47:0] sum = p00 * nu * nv + p01 * u * nv + p10 * nu * v + p11 * u * v + 48'h80000000;
  assign y = sum[47:32];
endmodule

module impl (
  input [15:0] p00, p01, p10, p11, u, v,
  output [15:0] y
);
  wire signed [16:0] d0 = p01 - p00, d1 = p11 - p10;
  wire signed [33:0] top = $signed({2'b0, p00, 16'b0}) + d0 * $signed({1'b0, u});
  wire signed [33:0] bottom = $signed({2'b0, p10, 16'b0}) + d1 * $signed({1'b0, u});
  wire signed [31:0] d = bottom - top;
  wire signed [49:0] sum = (top <<< 16) + d * $signed({1'b0, v});
  assign y = sum[47:32] + sum[31];
endmodule
