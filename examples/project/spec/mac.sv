// A symmetric filter tap: two samples share a coefficient.
module mac (
  input  logic               clk, rst,
  input  logic signed [15:0] coefficient, first, second,
  output logic signed [39:0] y
);
  logic signed [39:0] acc;

  always_ff @(posedge clk)
    if (rst) acc <= '0;
    else     acc <= acc + coefficient * first + coefficient * second;

  assign y = acc;
endmodule
