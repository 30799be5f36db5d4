// What the multiplier must compute.
module mul #(parameter W = 32) (input [W-1:0] a, b, output [2*W-1:0] y);
  assign y = a * b;
endmodule
