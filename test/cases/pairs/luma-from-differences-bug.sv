// expect: different
// Ties round down.

module spec (
  input [15:0] r, g, b,
  output [15:0] y
);
  wire [31:0] sum = r * 32'd13933 + g * 32'd46871 + b * 32'd4732 + 32'd32768;
  assign y = sum[31:16];
endmodule

module impl (
  input [15:0] r, g, b,
  output [15:0] y
);
  wire signed [16:0] dr = r - g, db = b - g;
  wire signed [32:0] sum = dr * 33'sd13933 + db * 33'sd4732 + 33'sd32767;
  wire signed [16:0] offset = sum >>> 16;
  assign y = g + offset;
endmodule
