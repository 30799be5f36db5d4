// The miter for `odd` folds to constant true with no logic left, which is a failure, and the report should name `odd` alone.
module spec (input [15:0] a, b, output [15:0] product, output odd);
  assign product = a * b;
  assign odd = a[0] & b[0];
endmodule

module impl (input [15:0] a, b, output [15:0] product, output odd);
  assign product = b * a;
  assign odd = ~a[0] | ~b[0];  // fault
endmodule
