// expect: different
// The middle sum loses its carry.

module spec (
  input [63:0] a, b,
  output [63:0] y
);
  wire [127:0] p = a * b;
  assign y = p % 128'hffffffffffffffc5;
endmodule

module impl (
  input [63:0] a, b,
  output [63:0] y
);
  wire [63:0] low = a[31:0] * b[31:0], high = a[63:32] * b[63:32];
  wire [63:0] middle = a[31:0] * b[63:32] + a[63:32] * b[31:0];
  wire [97:0] folded = low + {middle, 32'b0} + high * 98'd59;
  assign y = folded % 98'hffffffffffffffc5;
endmodule
