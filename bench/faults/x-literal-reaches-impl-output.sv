// An x that reaches an output of impl where spec is defined is a difference and must not be read as zero.
module spec(input [1:0] s, input [3:0] a, output [3:0] y);
  assign y = (s == 2'd3) ? 4'b0000 : a;
endmodule

module impl(input [1:0] s, input [3:0] a, output [3:0] y);
  assign y = (s == 2'd3) ? 4'bxxxx : a;  // fault
endmodule
