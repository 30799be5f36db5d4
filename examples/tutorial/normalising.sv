// Borrows a floating-point unit's multiplier, which wants the top bit of each operand set.
module mul #(parameter W = 32) (input [W-1:0] a, b, output [2*W-1:0] y);
  function automatic [7:0] leading_zeros(input [W-1:0] x);
    leading_zeros = W;
    for (int i = 0; i < W; i++) if (x[i]) leading_zeros = W - 1 - i;
  endfunction
  wire [7:0]     a_shift = leading_zeros(a), b_shift = leading_zeros(b);
  wire [W-1:0]   a_normal = a << a_shift, b_normal = b << b_shift;
  wire [2*W-1:0] product = a_normal * b_normal;
  assign y = product >> (a_shift + b_shift);
endmodule
