// The same pair with one more output bit: x = 4 tells them apart.

module spec #(parameter W = 64) (
  input [W-1:0] x,
  output [3:0] y
);
  assign y = x * x * (x * x - 1);
endmodule

module impl #(parameter W = 64) (
  input [W-1:0] x,
  output [3:0] y
);
  assign y = 2 * x * (x * x - 1);  // fault
endmodule
