// A Baugh-Wooley constant that is right mod 2^24 is wrong in a 32-bit accumulator.
module spec (input [11:0] a, b, input [31:0] acc, output [31:0] y);
  assign y = $signed(a) * $signed(b) + $signed(acc);
endmodule

module impl (input [11:0] a, b, input [31:0] acc, output [31:0] y);
  // Each negatively weighted row is inverted; the constant pays for that.
  localparam [31:0] CORRECTION = 32'h0080_1000;  // fault
  wire [21:0] magnitudes = a[10:0] * b[10:0];
  wire [10:0] row_a = ~(b[10:0] & {11{a[11]}});
  wire [10:0] row_b = ~(a[10:0] & {11{b[11]}});
  wire signs = a[11] & b[11];
  assign y = acc + magnitudes + {row_a, 11'd0} + {row_b, 11'd0} + {signs, 22'd0} + CORRECTION;
endmodule
