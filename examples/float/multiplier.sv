// A floating-point multiplier. The product comes from a carry-save array, and is normalised afterwards.
module multiplier #(parameter E = 8, M = 23) (input [E+M:0] a, b, input [2:0] rm, output [E+M:0] y, output [4:0] flags);
  localparam P = M + 1, BIAS = (1 << (E - 1)) - 1;
  wire [E-1:0] ea = a[E+M-1:M], eb = b[E+M-1:M];
  wire [M:0] ma = {|ea, a[M-1:0]}, mb = {|eb, b[M-1:0]};
  reg [2*P-1:0] s, c, t, row;
  always @* begin
    s = 0; c = 0;
    for (int i = 0; i < P; i++) begin
      row = (ma & {P{mb[i]}}) << i;
      t = s ^ c ^ row;
      c = (s & c | s & row | c & row) << 1;
      s = t;
    end
  end
  wire [2*P-1:0] p = s + c;
  reg [7:0] lz;
  always @* begin
    lz = 0;
    for (int i = 0; i < 2 * P; i++) if (p[i]) lz = 2 * P - 1 - i;
  end
  wire [2*P-1:0] n = p << lz;
  wire signed [E+2:0] e = ea + !ea + eb + !eb - BIAS + 1 - lz;
  wire [E+2:0] down = e < 1 ? 1 - e : 0;
  wire [2*P-1:0] v = n >> down;
  wire sticky = |v[P-2:0] || (v << down) != n, sign = a[E+M] ^ b[E+M];
  wire [E+M:0] r, unbounded;
  wire [4:0] f;
  rounder #(E, M) w(sign, 1, {n[2*P-1:P-1], |n[P-2:0]}, 1'b0, rm, unbounded, );
  wire tiny = e < 0 || e == 0 && !unbounded[M+1];
  rounder #(E, M) u(sign, e < 1 || p == 0 ? 1 : e, {v[2*P-1:P-1], sticky}, tiny, rm, r, f);
  wire na = &ea & |a[M-1:0], nb = &eb & |b[M-1:0], clash = &ea && !na && mb == 0 || &eb && !nb && ma == 0;
  assign y = na | nb | clash ? {1'b0, {(E+1){1'b1}}, {(M-1){1'b0}}} : &ea | &eb ? {sign, {E{1'b1}}, {M{1'b0}}} : r;
  assign flags = &ea | &eb ? {clash | na & !a[M-1] | nb & !b[M-1], 4'b0} : f;
endmodule
