// expect: different
// The constant term is one bit short.

module spec (
  input signed [19:0] x0, y0, x1, y1, px, py,
  output inside_edge
);
  wire signed [20:0] ex = x1 - x0, ey = y1 - y0, dx = px - x0, dy = py - y0;
  wire signed [41:0] left = ex * dy, right = ey * dx;
  assign inside_edge = left >= right;
endmodule

module impl (
  input signed [19:0] x0, y0, x1, y1, px, py,
  output inside_edge
);
  wire signed [20:0] a = y0 - y1, b = x1 - x0;
  wire signed [38:0] c = x0 * y1 - x1 * y0;
  wire signed [42:0] e = a * px + b * py + c;
  assign inside_edge = ~e[42];
endmodule
