// expect: equivalent
// A quantised dot product with the zero points taken out of the sum.

module spec (
  input [8*16-1:0] x, w,
  input [15:0] zx, zw,
  output reg signed [39:0] y
);
  always @* begin
    y = 0;
    for (int i = 0; i < 8; i++)
      y += ($signed({1'b0, x[16*i +: 16]}) - $signed({1'b0, zx})) * ($signed({1'b0, w[16*i +: 16]}) - $signed({1'b0, zw}));
  end
endmodule

module impl (
  input [8*16-1:0] x, w,
  input [15:0] zx, zw,
  output reg signed [39:0] y
);
  reg [34:0] raw;
  reg [18:0] sum_x, sum_w;
  always @* begin
    {raw, sum_x, sum_w} = 0;
    for (int i = 0; i < 8; i++) begin
      raw += x[16*i +: 16] * w[16*i +: 16];
      sum_x += x[16*i +: 16];
      sum_w += w[16*i +: 16];
    end
    y = raw - zw * sum_x - zx * sum_w + 8 * zx * zw;
  end
endmodule
