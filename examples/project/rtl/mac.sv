// One multiplier behind a pre-adder. The accumulator has another name, which polyeq.json maps.
module mac (
  input  logic               clk, rst,
  input  logic signed [15:0] coefficient, first, second,
  output logic signed [39:0] y
);
  wire  signed [16:0] both = first + second;
  logic signed [39:0] total;

  always_ff @(posedge clk)
    if (rst) total <= '0;
    else     total <= total + coefficient * both;

  assign y = total;
endmodule
