module mul (
  input  logic [31:0] a, b,
  output logic [63:0] y
);
  assign y = a * b;
endmodule
