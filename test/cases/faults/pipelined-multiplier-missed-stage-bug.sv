// latency: 2
// Two-stage multiplier that takes one half of b per stage but forgets to delay a for the second stage, so it fails only when a changes between cycles, for example a=32'h1 and b=32'h10000 followed by a=32'h2 and b=32'h0.

module spec #(parameter W = 32) (
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  assign y = a * b;
endmodule

// W must be even.
module impl #(parameter W = 32) (
  input  logic           clk,
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  localparam int H = W / 2;

  logic [W+H-1:0] low_q;
  logic [H-1:0]   b_hi_q;

  always_ff @(posedge clk) begin
    low_q  <= a * b[H-1:0];
    b_hi_q <= b[W-1:H];
  end

  wire [W+H-1:0] high = a * b_hi_q + low_q[W+H-1:H];  // fault

  always_ff @(posedge clk)
    y <= {high, low_q[H-1:0]};
endmodule
