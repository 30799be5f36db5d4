// Equivalent with: --reset '!rst_n' --start request --done answer --within 3 --hold all
// One 8 x 8 multiplier, used four times. The core around it owns the adder and the sum, so impl is a wrapper with those.

module spec (input [15:0] a, b, output [31:0] y);
  assign y = a * b;
endmodule

module quarter_multiplier (
  input clk, rst_n, enable,
  input [15:0] a, b,
  input [31:0] saved,
  output [31:0] left, right,
  output last
);
  reg [1:0] step;
  wire [15:0] product = a[8*step[0]+:8] * b[8*step[1]+:8];
  assign left = step == 0 ? 0 : saved;
  assign right = product << 8 * (step[0] + step[1]);
  assign last = step == 3;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) step <= 0;
    else if (enable) step <= step + 1;
endmodule

module impl (input clk, rst_n, request, input [15:0] a, b, output answer, output [31:0] y);
  wire [31:0] left, right;
  reg [31:0] saved;
  assign y = left + right;
  always @(posedge clk) saved <= y;
  quarter_multiplier unit (.enable(request), .last(answer), .*);
endmodule
