// (a + bi)(c + di), as the textbook has it.
module complex_mul #(parameter W = 16) (
  input  logic signed [W-1:0] a, b, c, d,
  output logic signed [2*W:0] re, im
);
  assign re = a * c - b * d;
  assign im = a * d + b * c;
endmodule
