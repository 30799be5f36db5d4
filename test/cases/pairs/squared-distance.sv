// expect: equivalent
// A squared distance from absolute differences, against norms and a dot product.

module spec (
  input [23:0] x0, x1, x2, c0, c1, c2,
  output [49:0] y
);
  function automatic [49:0] square(input [23:0] p, q);
    reg [23:0] d;
    d = p > q ? p - q : q - p;
    return d * d;
  endfunction
  assign y = square(x0, c0) + square(x1, c1) + square(x2, c2);
endmodule

module impl (
  input [23:0] x0, x1, x2, c0, c1, c2,
  output [49:0] y
);
  wire [49:0] norms = x0 * x0 + x1 * x1 + x2 * x2 + c0 * c0 + c1 * c1 + c2 * c2;
  wire [48:0] dot = x0 * c0 + x1 * c1 + x2 * c2;
  assign y = norms - {dot, 1'b0};
endmodule
