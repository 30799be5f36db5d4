// expect: different
// One comparison ignores the last bit.

module spec (
  input [23:0] a, b, c, d, k,
  output [47:0] y
);
  wire [47:0] pa = a * k, pb = b * k, pc = c * k, pd = d * k;
  wire [47:0] left = pa > pb ? pa : pb, right = pc > pd ? pc : pd;
  assign y = left > right ? left : right;
endmodule

module impl (
  input [23:0] a, b, c, d, k,
  output [47:0] y
);
  wire [23:0] left = a > b ? a : b, right = c[23:1] > d[23:1] ? c : d;
  wire [23:0] largest = left > right ? left : right;
  assign y = largest * k;
endmodule
