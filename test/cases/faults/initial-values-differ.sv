// The same update, but the two accumulators start one apart and have no reset.

module spec (input clk, input [15:0] a, b, output [39:0] y);
  reg [39:0] acc = 0;
  always @(posedge clk) acc <= acc + a * b;
  assign y = acc;
endmodule

module impl (input clk, input [15:0] a, b, output [39:0] y);
  reg [39:0] acc = 1;  // fault
  always @(posedge clk) acc <= b * a + acc;
  assign y = acc;
endmodule
