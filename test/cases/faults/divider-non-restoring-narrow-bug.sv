// Non-restoring divider whose partial remainder has no extra bit for its sign, so it can go wrong only when the divisor is above 16'h8000 or is zero, for example a=16'h1 and b=16'hffff.

module spec #(parameter W = 16) (
  input  [W-1:0] a,
  input  [W-1:0] b,
  output [W-1:0] q,
  output [W-1:0] r
);
  assign q = (b == 0) ? {W{1'b1}} : a / b;
  assign r = (b == 0) ? a : a % b;
endmodule

module divide_row #(parameter N = 9) (
  input  [N-1:0] rem_in,
  input          next_bit,
  input  [N-1:0] divisor,
  output [N-1:0] rem_out,
  output         q_bit
);
  wire subtract = ~rem_in[N-1];

  assign rem_out = {rem_in[N-2:0], next_bit} + (divisor ^ {N{subtract}}) + subtract;
  assign q_bit   = ~rem_out[N-1];
endmodule

module impl #(parameter W = 16) (
  input  [W-1:0] a,
  input  [W-1:0] b,
  output [W-1:0] q,
  output [W-1:0] r
);
  localparam N = W;  // fault

  wire [N-1:0] divisor = b;
  wire [N-1:0] rem [W:0];

  assign rem[W] = {N{1'b0}};

  genvar i;
  generate
    for (i = 0; i < W; i = i + 1) begin : row
      divide_row #(.N(N)) u (
        .rem_in(rem[i+1]), .next_bit(a[i]), .divisor(divisor), .rem_out(rem[i]), .q_bit(q[i])
      );
    end
  endgenerate

  assign r = rem[0][N-1] ? rem[0][W-1:0] + b : rem[0][W-1:0];
endmodule
