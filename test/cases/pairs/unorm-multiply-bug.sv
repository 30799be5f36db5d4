// expect: different
// The rounding constant is one short.

module spec (
  input [15:0] a, b,
  output [15:0] y
);
  wire [32:0] p = a * b + 33'd32767;
  assign y = p / 33'd65535;
endmodule

module impl (
  input [15:0] a, b,
  output [15:0] y
);
  wire [32:0] t = a * b + 33'd32767;
  wire [32:0] u = t + (t >> 16);
  assign y = u >> 16;
endmodule
