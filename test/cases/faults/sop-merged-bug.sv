// The correction term is off by one when s = 3.

module spec #(parameter W = 16) (
  input [1:0] s,
  input [W-1:0] a, b, c,
  output [2*W+1:0] y
);
  assign y = s == 0 ? a * b + c :
             s == 1 ? b * c - a :
             s == 2 ? c - a * b : -a - b * c;
endmodule

module impl #(parameter W = 16) (
  input [1:0] s,
  input [W-1:0] a, b, c,
  output [2*W+1:0] y
);
  wire n = s[1] ^ s[0];
  wire [W-1:0] A = s[0] ? c : a;
  wire [2*W+1:0] C = (s[0] ? a : c) ^ {(2*W+2){n}};
  wire [2*W+1:0] t = A * b + C + n - (s[1] & ~s[0]);  // fault
  assign y = t ^ {(2*W+2){s[1]}};
endmodule
