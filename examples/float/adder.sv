// A floating-point adder of one path, with shifters made of mux stages.
module adder #(parameter E = 8, M = 23) (input [E+M:0] a, b, input [2:0] rm, output [E+M:0] y, output [4:0] flags);
  localparam L = $clog2(M + 5);
  wire flip = a[E+M-1:0] < b[E+M-1:0];
  wire [E+M:0] x = flip ? b : a, z = flip ? a : b;
  wire [E-1:0] ex = x[E+M-1:M] | (x[E+M-1:M] == 0), ez = z[E+M-1:M] | (z[E+M-1:M] == 0), d = ex - ez;
  wire sub = a[E+M] ^ b[E+M];
  reg [M+3:0] lesser;
  reg [M+4:0] sum;
  reg [E+1:0] e;
  always @* begin
    lesser = {|z[E+M-1:M], z[M-1:0], 3'b0};
    for (int k = 0; k < E; k++)
      if (d[k]) lesser = k >= L ? |lesser : lesser >> (1 << k) | |(lesser & ~({(M+4){1'b1}} << (1 << k)));
    sum = {1'b0, |x[E+M-1:M], x[M-1:0], 3'b0} + ({1'b0, lesser} ^ {(M+5){sub}}) + sub;
    e = ex + 1;
    for (int k = L - 1; k >= 0; k--)
      if (sum >> (M + 5 - (1 << k)) == 0 && e > (1 << k)) begin
        sum = sum << (1 << k);
        e = e - (1 << k);
      end
  end
  wire [E+M:0] r;
  wire [4:0] f;
  rounder #(E, M) u(sum == 0 && sub ? rm == 2 : x[E+M], e, {sum[M+4:3], |sum[2:0]}, 1'b0, rm, r, f);
  wire top = &x[E+M-1:M], nan = top & |x[M-1:0], clash = top && !nan && x[E+M-1:0] == z[E+M-1:0] && sub;
  wire signalling = &a[E+M-1:M] && |a[M-1:0] && !a[M-1] || &b[E+M-1:M] && |b[M-1:0] && !b[M-1];
  assign y = nan | clash ? {1'b0, {(E+1){1'b1}}, {(M-1){1'b0}}} : top ? x : r;
  assign flags = top ? {signalling | clash, 4'b0} : f;
endmodule
