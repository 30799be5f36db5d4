// expect: equivalent
// A product mod 2^31 - 1, by folding the high half onto the low one twice.

module spec (
  input [30:0] a, b,
  output [30:0] y
);
  wire [61:0] p = a * b;
  assign y = p % 62'h7fffffff;
endmodule

module impl (
  input [30:0] a, b,
  output [30:0] y
);
  wire [61:0] p = a * b;
  wire [31:0] once = p[30:0] + p[61:31];
  wire [30:0] twice = once[30:0] + once[31];
  assign y = &twice ? 31'd0 : twice;
endmodule
