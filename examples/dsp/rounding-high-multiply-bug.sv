// expect: different
// Ties round down.

module spec (
  input signed [31:0] a, b,
  output signed [31:0] y
);
  wire signed [63:0] p = a * b;
  wire signed [63:0] nudge = p >= 0 ? 64'sd1073741824 : 64'sd1 - 64'sd1073741824;
  wire overflow = a == b && a == 32'sh80000000;
  assign y = overflow ? 32'sh7fffffff : (p + nudge) / 64'sd2147483648;
endmodule

module impl (
  input signed [31:0] a, b,
  output signed [31:0] y
);
  wire signed [63:0] p = a * b + 64'sd1073741823;
  assign y = p[63:62] == 2'b01 ? 32'sh7fffffff : p[62:31];
endmodule
