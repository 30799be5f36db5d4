// expect: equivalent
// A product mod the prime 8380417, by Barrett reduction with one conditional subtraction.

module spec (
  input [22:0] a, b,
  output [22:0] y
);
  wire [45:0] p = a * b;
  assign y = p % 8380417;
endmodule

module impl (
  input [22:0] a, b,
  output [22:0] y
);
  localparam [22:0] Q = 8380417;
  localparam [23:0] MU = 8396807;  // floor(2^46 / Q)
  wire [45:0] p = a * b;
  wire [69:0] estimate = p * MU;
  wire [23:0] r = p - estimate[69:46] * Q;
  assign y = r >= Q ? r - Q : r;
endmodule
