// The pre-adder of the factored update has no guard bit.

module spec (input clk, rst, clear, input signed [23:0] a, b, c, output reg signed [55:0] acc);
  always @(posedge clk)
    if (rst) acc <= 0;
    else acc <= (clear ? 56'sd0 : acc) + a * b + a * c;
endmodule

module impl (input clk, rst, clear, input signed [23:0] a, b, c, output reg signed [55:0] acc);
  wire signed [23:0] sum = b + c;  // fault
  wire signed [48:0] product = a * sum;
  always @(posedge clk)
    if (rst) acc <= 0;
    else if (clear) acc <= product;
    else acc <= product + acc;
endmodule
