// End-around-carry adder modulo 2^W-1 that spots an all-ones result from the propagate signals alone, so it is wrong for exactly one input, a=64'hffffffffffffffff and b=64'hffffffffffffffff.

module spec #(parameter W = 64) (
  input  [W-1:0] a,
  input  [W-1:0] b,
  output [W-1:0] y
);
  assign y = ({1'b0, a} + {1'b0, b}) % {1'b0, {W{1'b1}}};
endmodule

module impl #(parameter W = 64) (
  input  [W-1:0] a,
  input  [W-1:0] b,
  output [W-1:0] y
);
  // After the loop, gen[i] and prop[i] cover bits i down to 0.
  reg [W-1:0] gen, prop;
  integer span;

  always @* begin
    gen  = a & b;
    prop = a ^ b;
    for (span = 1; span < W; span = span << 1) begin
      gen  = gen | (prop & (gen << span));
      prop = prop & ~(~prop << span);
    end
  end

  wire         wrap  = gen[W-1];
  wire [W-1:0] carry = {gen[W-2:0] | (prop[W-2:0] & {W-1{wrap}}), wrap};
  wire [W-1:0] sum   = a ^ b ^ carry;

  wire all_ones = prop[W-1];  // fault

  assign y = all_ones ? {W{1'b0}} : sum;
endmodule
