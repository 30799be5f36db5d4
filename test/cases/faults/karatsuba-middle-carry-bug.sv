// Karatsuba multiplier whose middle term is one bit too narrow, so it drops a carry whenever the two cross products add up to 2^32 or more, for example a=32'hffffffff and b=32'hffffffff.

module spec #(parameter W = 32) (
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  assign y = a * b;
endmodule

// W must be even.
module impl #(parameter W = 32) (
  input  logic [W-1:0]   a,
  input  logic [W-1:0]   b,
  output logic [2*W-1:0] y
);
  localparam int H = W / 2;

  typedef struct packed {
    logic [H-1:0] hi;
    logic [H-1:0] lo;
  } halves_t;

  halves_t      x, z;
  logic [H:0]   x_sum, z_sum;
  logic [W-1:0] low, high;
  logic [W+1:0] mixed;
  logic [W-1:0] middle;  // fault

  assign x = a;
  assign z = b;

  assign x_sum  = x.hi + x.lo;
  assign z_sum  = z.hi + z.lo;

  assign low    = x.lo * z.lo;
  assign high   = x.hi * z.hi;
  assign mixed  = x_sum * z_sum;
  assign middle = mixed - high - low;

  assign y = {high, low} + {middle, {H{1'b0}}};
endmodule
