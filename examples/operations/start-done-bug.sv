// Different with: --reset rst --start 'start && !busy' --done done --within 17
// Only a reset clears the sum, so the first operation is right and a later one is not.

module spec (input [15:0] a, b, output [31:0] y);
  assign y = a * b;
endmodule

module impl (input clk, rst, start, input [15:0] a, b, output reg busy, output done, output reg [31:0] y);
  reg [31:0] weight;
  reg [15:0] rest;
  assign done = busy && rest == 0;
  always @(posedge clk) begin
    if (!busy) begin
      weight <= a;
      rest <= b;
    end else begin
      y <= y + (rest[0] ? weight : 0);
      weight <= weight << 1;
      rest <= rest >> 1;
    end
    if (rst) y <= 0;
    busy <= !rst && (busy ? !done : start);
  end
endmodule
