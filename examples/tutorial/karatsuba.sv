// Three products of half the width, in place of four.
module mul #(parameter W = 32) (input [W-1:0] a, b, output [2*W-1:0] y);
  localparam H = W / 2;
  wire [H-1:0] a_high = a[W-1:H], a_low = a[H-1:0];
  wire [H-1:0] b_high = b[W-1:H], b_low = b[H-1:0];
  wire [H:0]   a_sum = a_high + a_low;
  wire [H:0]   b_sum = b_high + b_low;
  wire [W-1:0] high = a_high * b_high;
  wire [W-1:0] low = a_low * b_low;
  wire [W:0]   middle = a_sum * b_sum - high - low;
  assign y = {high, low} + (middle << H);
endmodule
