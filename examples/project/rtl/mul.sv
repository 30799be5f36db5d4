// Two stages: a product with each half of b, then their sum.
module mul (
  input  logic        clk, rst, en,
  input  logic [31:0] a, b,
  output logic [63:0] y
);
  logic [47:0] low, high;

  stage #(48) low_stage  (.clk, .rst, .en, .d(48'(a) * b[15:0]),         .q(low));
  stage #(48) high_stage (.clk, .rst, .en, .d(48'(a) * b[31:16]),        .q(high));
  stage #(64) sum_stage  (.clk, .rst, .en, .d({high, 16'b0} + 64'(low)), .q(y));
endmodule
