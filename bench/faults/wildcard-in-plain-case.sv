// In a plain case the digit ? is a literal z that matches neither 0 nor 1.
module spec(input [1:0] s, output reg y);
  always @*
    casez (s)
      2'b1?:   y = 1'b1;
      default: y = 1'b0;
    endcase
endmodule

module impl(input [1:0] s, output reg y);
  always @*
    case (s)  // fault
      2'b1?:   y = 1'b1;  // fault
      default: y = 1'b0;
    endcase
endmodule
