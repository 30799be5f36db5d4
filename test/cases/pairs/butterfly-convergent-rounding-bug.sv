// expect: different
// Ties look at the wrong bit.

module spec (
  input signed [17:0] ar, br, bi, wr, wi,
  output signed [19:0] y
);
  wire signed [37:0] t = (38'(ar) <<< 17) + br * wr - bi * wi;
  wire tie = t[17:0] == 18'h20000;
  assign y = t[37:18] + (tie ? t[18] : t[17]);
endmodule

module impl (
  input signed [17:0] ar, br, bi, wr, wi,
  output signed [19:0] y
);
  wire signed [18:0] sb = br + bi, sw = wr + wi;
  wire signed [37:0] t = sb * wr - bi * sw + (38'(ar) <<< 17);
  wire [37:0] biased = t + 38'h1ffff + t[19];
  assign y = biased[37:18];
endmodule
