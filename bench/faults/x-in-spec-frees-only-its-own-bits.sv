// A part-select that is partly out of range in spec frees only the missing bits, and the others must still match.
module spec(input [3:0] a, input [1:0] i, output [1:0] y);
  assign y = a[i +: 2];
endmodule

module impl(input [3:0] a, input [1:0] i, output [1:0] y);
  assign y = (i == 2'd3) ? 2'b00 : a[i +: 2];  // fault
endmodule
