// expect: equivalent
// An unsigned 64-bit remainder by seven, whose reciprocal needs 65 bits.

module spec (
  input [63:0] x,
  output [2:0] y
);
  assign y = x % 7;
endmodule

module impl (
  input [63:0] x,
  output [2:0] y
);
  wire [127:0] p = x * 128'h2492492492492493;
  wire [63:0] t = p[127:64];
  wire [63:0] q = (((x - t) >> 1) + t) >> 2;
  assign y = x - q * 7;
endmodule
