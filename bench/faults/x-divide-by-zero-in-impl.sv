// Division by zero in impl gives x, not the all-ones value that spec asks for.
module spec(input [3:0] a, b, output [3:0] y);
  assign y = (b == 4'd0) ? 4'b1111 : a / b;
endmodule

module impl(input [3:0] a, b, output [3:0] y);
  assign y = a / b;  // fault
endmodule
