// One factor fewer does not vanish; no x below 33 shows it.

module spec #(parameter W = 32) (
  input [W-1:0] x,
  output [31:0] y
);
  assign y = 32'd0;
endmodule

module impl #(parameter W = 32) (
  input [W-1:0] x,
  output [31:0] y
);
  reg [31:0] p;
  integer i;
  always @* begin
    p = 1;
    for (i = 0; i < 33; i = i + 1) p = p * (x - i);  // fault
  end
  assign y = p;
endmodule
