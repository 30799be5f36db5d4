// The operator == binds tighter than &, so a mask test needs its parentheses.
module spec(input [3:0] a, m, output y);
  assign y = (a & m) == 4'd0;
endmodule

module impl(input [3:0] a, m, output y);
  assign y = a & m == 4'd0;  // fault
endmodule
