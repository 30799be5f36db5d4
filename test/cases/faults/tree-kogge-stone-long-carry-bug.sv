// Tree multiplier whose Kogge-Stone adder takes its depth from the operand width instead of the product width, so it is wrong only when a carry must pass through 32 or more places of the final adder, for example a=32'h340df and b=32'h4eafd52e.

module spec #(parameter W = 32) (
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  assign y = a * b;
endmodule

module impl #(parameter W = 32) (
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  localparam int N      = 2 * W;
  localparam int LEVELS = $clog2(W);  // fault

  // The rows form a queue: each adder takes three from the front and appends two.
  wire [N-1:0] q [3*W-4];

  for (genvar i = 0; i < W; i++) begin : g_pp
    assign q[i] = {{W{1'b0}}, b[i] ? a : {W{1'b0}}} << i;
  end

  for (genvar k = 0; k < W - 2; k++) begin : g_csa
    wire [N-1:0] differ = q[3*k] ^ q[3*k+1];
    assign q[W+2*k]   = differ ^ q[3*k+2];
    assign q[W+2*k+1] = ((differ & q[3*k+2]) | (~differ & q[3*k])) << 1;
  end

  wire [N-1:0] g [LEVELS+1];
  wire [N-1:0] p [LEVELS+1];

  assign g[0] = q[3*W-6] & q[3*W-5];
  assign p[0] = q[3*W-6] ^ q[3*W-5];

  for (genvar l = 0; l < LEVELS; l++) begin : g_prefix
    assign g[l+1] = g[l] | (p[l] & (g[l] << 2**l));
    assign p[l+1] = p[l] & (p[l] << 2**l);
  end

  assign y = p[0] ^ (g[LEVELS] << 1);
endmodule
