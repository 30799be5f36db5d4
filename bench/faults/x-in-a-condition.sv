// With b = 0 the condition in impl is x. A simulator takes the else branch; synthesis may take either.
module spec(input [3:0] a, b, output y);
  assign y = b != 0 && a >= b;
endmodule

module impl(input [3:0] a, b, output reg y);
  always @*
    if (a / b != 0) y = 1'b1;  // fault
    else y = 1'b0;
endmodule
