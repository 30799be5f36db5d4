// The product is one bit short, which shows only when a, b and c are all the most negative value.

module spec #(parameter W = 24) (
  input signed [W-1:0] a, b, c,
  output signed [W-1:0] y
);
  localparam signed [W-1:0] MAX = {1'b0, {(W-1){1'b1}}}, MIN = {1'b1, {(W-1){1'b0}}};
  wire signed [2*W+1:0] p = a * b + a * c + (1 <<< (W - 2));
  wire signed [W+2:0] r = p >>> (W - 1);
  assign y = r > MAX ? MAX : r < MIN ? MIN : r[W-1:0];
endmodule

module impl #(parameter W = 24) (
  input signed [W-1:0] a, b, c,
  output signed [W-1:0] y
);
  wire signed [W:0] s = b + c;
  wire signed [2*W-1:0] p = a * s;  // fault
  wire signed [W+2:0] r = (p >>> (W - 1)) + $signed({1'b0, p[W-2]});
  wire fits = &r[W+2:W-1] | ~|r[W+2:W-1];
  assign y = fits ? r[W-1:0] : {r[W+2], {(W-1){~r[W+2]}}};
endmodule
