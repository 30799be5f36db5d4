// t0 is one bit short, which shows only when c is all ones.

module spec #(parameter W = 32) (
  input [W-1:0] a, b, c, d,
  output [2*W-1:0] y
);
  wire [W:0]     t0 = c + 1;
  wire [2*W-1:0] t1 = b - t0;
  wire [2*W-1:0] t2 = d << t0;
  wire [2*W-1:0] t3 = a * t1;
  assign y = t3 + t2;
endmodule

module impl #(parameter W = 32) (
  input [W-1:0] a, b, c, d,
  output [2*W-1:0] y
);
  wire [W-1:0]     t0 = c + 1;  // fault
  wire [2*W-1:0] t1 = d << c;
  wire [2*W-1:0] t2 = a * b;
  wire [2*W-1:0] t3 = a * t0;
  assign y = t2 - t3 + 2 * t1;
endmodule
