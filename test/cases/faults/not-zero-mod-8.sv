// This polynomial does not vanish mod 8 by itself: x = 2 gives 4.

module spec #(parameter W = 64) (
  input [W-1:0] x,
  output [2:0] y
);
  assign y = x * x * (x * x - 1);
endmodule

module impl #(parameter W = 64) (
  input [W-1:0] x,
  output [2:0] y
);
  assign y = 3'd0;  // fault
endmodule
