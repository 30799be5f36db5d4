// A Karatsuba multiplier that goes wrong for a single value of an inner sum.

module spec #(parameter W = 32) (
  input [W-1:0] a, b,
  output [2*W-1:0] y
);
  assign y = a * b;
endmodule

module impl #(parameter W = 32) (
  input [W-1:0] a, b,
  output [2*W-1:0] y
);
  localparam H = W / 2;
  wire [H:0] sa = a[W-1:H] + a[H-1:0], sb = b[W-1:H] + b[H-1:0];
  wire [W-1:0] hi = a[W-1:H] * b[W-1:H], lo = a[H-1:0] * b[H-1:0];
  wire [W+1:0] mid = sa * sb - hi - lo + ({sa, sb} == 34'h1_9E37_79B9);  // fault
  assign y = {hi, lo} + (mid << H);
endmodule
