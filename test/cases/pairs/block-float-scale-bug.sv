// expect: different
// The shift loses the sign.

module spec (
  input signed [15:0] a, b,
  input [3:0] up, down,
  output signed [47:0] y
);
  wire signed [31:0] scaled = a <<< up;
  wire signed [47:0] p = scaled * b;
  assign y = p >>> down;
endmodule

module impl (
  input signed [15:0] a, b,
  input [3:0] up, down,
  output signed [47:0] y
);
  wire signed [47:0] p = a * b;
  wire [3:0] left = up - down, right = down - up;
  assign y = up >= down ? p <<< left : p >> right;
endmodule
