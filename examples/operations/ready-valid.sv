// Equivalent with: --reset rst --start 'in_valid && in_ready' --done 'out_valid && out_ready' --within 2 --overlap
// Two stages that stall when the receiver does not take the result.

module spec (input [15:0] a, b, output [31:0] y);
  assign y = a * b;
endmodule

module impl (
  input clk, rst, in_valid, out_ready,
  input [15:0] a, b,
  output in_ready,
  output reg out_valid,
  output reg [31:0] y
);
  reg full;
  reg [23:0] low, high;
  wire moves = !out_valid || out_ready;
  assign in_ready = !full || moves;
  always @(posedge clk) begin
    if (in_ready) {full, low, high} <= {in_valid, 24'(a * b[7:0]), 24'(a * b[15:8])};
    if (moves) {out_valid, y} <= {full, {high, 8'd0} + low};
    if (rst) {full, out_valid} <= 0;
  end
endmodule
