// expect: equivalent
// A saturating multiply-subtract, by a wide comparison and by the overflow flag.

module spec (
  input signed [23:0] a, b,
  input signed [47:0] acc,
  output signed [47:0] y
);
  wire signed [48:0] t = acc - a * b;
  assign y = t > 49'sh7fffffffffff ? 48'sh7fffffffffff : t < -49'sh800000000000 ? 48'sh800000000000 : t[47:0];
endmodule

module impl (
  input signed [23:0] a, b,
  input signed [47:0] acc,
  output signed [47:0] y
);
  wire signed [24:0] minus_a = -a;
  wire signed [47:0] p = minus_a * b;
  wire signed [47:0] t = acc + p;
  wire overflow = acc[47] == p[47] && t[47] != acc[47];
  assign y = overflow ? {acc[47], {47{~acc[47]}}} : t;
endmodule
