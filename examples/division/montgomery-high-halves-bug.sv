// expect: different
// The carry is missed when the low half is 0x8000.

module spec (
  input [31:0] x,
  output [16:0] y
);
  wire [15:0] m = x[15:0] * 16'd3327;
  wire [32:0] t = x + m * 33'd3329;
  assign y = t[32:16];
endmodule

module impl (
  input [31:0] x,
  output [16:0] y
);
  wire [15:0] m = x[15:0] * 16'd3327;
  wire [31:0] mq = m * 32'd3329;
  assign y = x[31:16] + mq[31:16] + (x[14:0] != 0);
endmodule
