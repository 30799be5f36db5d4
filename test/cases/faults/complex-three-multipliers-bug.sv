// One pre-adder has no guard bit.

module spec #(parameter W = 24) (
  input signed [W-1:0] ar, ai, br, bi,
  output signed [2*W:0] yr, yi
);
  assign yr = ar * br - ai * bi;
  assign yi = ar * bi + ai * br;
endmodule

module impl #(parameter W = 24) (
  input signed [W-1:0] ar, ai, br, bi,
  output signed [2*W:0] yr, yi
);
  wire signed [W:0] sa = ar + ai, db = bi - br;
  wire signed [W-1:0] sb = br + bi;  // fault
  wire signed [2*W:0] k1 = br * sa, k2 = ar * db, k3 = ai * sb;
  assign yr = k1 - k3;
  assign yi = k1 + k2;
endmodule
