// Equivalent with: --reset rst --start 'start && !busy' --done done --within 17
// Shift and add, one bit of b in a cycle. It stops when no bit is left.

module spec (input [15:0] a, b, output [31:0] y);
  assign y = a * b;
endmodule

module impl (input clk, rst, start, input [15:0] a, b, output reg busy, output done, output reg [31:0] y);
  reg [31:0] weight;
  reg [15:0] rest;
  assign done = busy && rest == 0;
  always @(posedge clk) begin
    if (!busy) begin
      y <= 0;
      weight <= a;
      rest <= b;
    end else begin
      y <= y + (rest[0] ? weight : 0);
      weight <= weight << 1;
      rest <= rest >> 1;
    end
    busy <= !rst && (busy ? !done : start);
  end
endmodule
