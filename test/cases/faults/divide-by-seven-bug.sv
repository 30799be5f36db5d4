// This reciprocal of seven is a bit too coarse for the largest inputs.

module spec (
  input [31:0] x,
  output [31:0] y
);
  assign y = x / 7;
endmodule

module impl (
  input [31:0] x,
  output [31:0] y
);
  wire [63:0] p = x * 32'h92492493;  // fault
  assign y = p >> 34;
endmodule
