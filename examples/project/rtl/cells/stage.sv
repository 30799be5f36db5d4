// A pipeline register with a synchronous reset and an enable.
module stage #(parameter W = 1) (
  input  logic         clk, rst, en,
  input  logic [W-1:0] d,
  output logic [W-1:0] q
);
  always_ff @(posedge clk)
    if (rst)     q <= '0;
    else if (en) q <= d;
endmodule
