// expect: equivalent
// A carry-less product, as in GHASH, by one level of Karatsuba.

module spec (
  input [63:0] a, b,
  output reg [126:0] y
);
  always @* begin
    y = 0;
    for (int i = 0; i < 64; i++) if (b[i]) y ^= 127'(a) << i;
  end
endmodule

module impl (
  input [63:0] a, b,
  output reg [126:0] y
);
  function automatic [62:0] times(input [31:0] p, q);
    times = 0;
    for (int i = 0; i < 32; i++) times ^= 63'(p & {32{q[i]}}) << i;
  endfunction
  wire [62:0] low = times(a[31:0], b[31:0]), high = times(a[63:32], b[63:32]);
  wire [62:0] middle = times(a[31:0] ^ a[63:32], b[31:0] ^ b[63:32]) ^ low ^ high;
  always @* y = {high, 1'b0, low} ^ (127'(middle) << 32);
endmodule
