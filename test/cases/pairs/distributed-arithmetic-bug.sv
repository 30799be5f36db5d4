// expect: different
// The table is one bit too narrow for two of its entries.

module spec (
  input signed [15:0] x0, x1, x2, x3,
  output reg signed [33:0] y
);
  always @* y = x0 * 12345 - x1 * 23456 + x2 * 30011 - x3 * 777;
endmodule

module impl (
  input signed [15:0] x0, x1, x2, x3,
  output reg signed [33:0] y
);
  function automatic signed [33:0] entry(input [3:0] bits);
    return (bits[0] ? 12345 : 0) - (bits[1] ? 23456 : 0) + (bits[2] ? 30011 : 0) - (bits[3] ? 777 : 0);
  endfunction
  reg signed [15:0] rom [16];
  initial for (int i = 0; i < 16; i++) rom[i] = entry(i);
  always @* begin
    y = -rom[{x3[15], x2[15], x1[15], x0[15]}];
    for (int i = 14; i >= 0; i--) y = (y <<< 1) + rom[{x3[i], x2[i], x1[i], x0[i]}];
  end
endmodule
