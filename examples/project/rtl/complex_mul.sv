// Three multipliers in place of four. Each pre-adder needs its guard bit.
module complex_mul #(parameter W = 16) (
  input  logic signed [W-1:0] a, b, c, d,
  output logic signed [2*W:0] re, im
);
  wire signed [W:0]   a_plus_b  = a + b;
  wire signed [W:0]   c_plus_d  = c + d;
  wire signed [W:0]   d_minus_c = d - c;
  wire signed [2*W:0] shared    = c * a_plus_b;

  assign re = shared - b * c_plus_d;
  assign im = shared + a * d_minus_c;
endmodule
