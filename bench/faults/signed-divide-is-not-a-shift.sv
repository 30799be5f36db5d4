// Signed division rounds toward zero while an arithmetic shift rounds down.
module spec(input signed [3:0] a, output signed [3:0] y);
  assign y = a / 4'sd2;
endmodule

module impl(input signed [3:0] a, output signed [3:0] y);
  assign y = a >>> 1;  // fault
endmodule
