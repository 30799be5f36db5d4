// A dot product of 8-bit floating-point numbers into a fixed-point sum: shifted products, against products of shifted operands.
module spec #(parameter N = 4, E = 4, M = 3) (input [N*(E+M+1)-1:0] a, b, output reg [E+M+8:0] y);
  localparam W = 2 * (M + (1 << E)) + $clog2(N) + 1;
  reg signed [W-1:0] sum;
  reg [E+M:0] u, v;
  reg [W-1:0] term, size, kept, rest, half;
  integer top, drop;
  always @* begin
    sum = 0;
    for (int i = 0; i < N; i++) begin
      u = a[i*(E+M+1)+:E+M+1];
      v = b[i*(E+M+1)+:E+M+1];
      term = {|u[E+M-1:M], u[M-1:0]} * {|v[E+M-1:M], v[M-1:0]};
      term = term << (u[E+M-1:M] + v[E+M-1:M] + 0 - |u[E+M-1:M] - |v[E+M-1:M]);
      sum = u[E+M] ^ v[E+M] ? sum - term : sum + term;
    end
    size = sum < 0 ? -sum : sum;
    top = 0;
    for (int i = 0; i < W; i++) if (size[i]) top = i;
    drop = top > 10 ? top - 10 : 0;
    kept = size >> drop;
    rest = size - (kept << drop);
    half = (1 << drop) >> 1;
    if (drop > 0 && (rest > half || rest == half && kept[0])) kept = kept + 1;
    y[E+M+7:0] = (drop << 10) + kept;
    y[E+M+8] = sum < 0;
  end
endmodule

module impl #(parameter N = 4, E = 4, M = 3) (input [N*(E+M+1)-1:0] a, b, output [E+M+8:0] y);
  localparam W = 2 * (M + (1 << E)) + $clog2(N) + 1;
  wire [W-1:0] t [2*N-1:1];
  for (genvar i = 0; i < N; i++) begin : lane
    wire su, sv;
    wire [E-1:0] eu, ev;
    wire [M-1:0] fu, fv;
    assign {su, eu, fu} = a[i*(E+M+1)+:E+M+1];
    assign {sv, ev, fv} = b[i*(E+M+1)+:E+M+1];
    wire [2*M+1:0] p = {eu != 0, fu} * {ev != 0, fv};
    wire signed [2*M+2:0] q = su ^ sv ? -p : p;
    wire [E:0] e = (eu | eu == 0) + (ev | ev == 0) - 2;
    assign t[N+i] = q <<< e;
  end
  for (genvar i = 1; i < N; i++) assign t[i] = t[2*i] + t[2*i+1];
  wire negative = t[1][W-1];
  wire [W-1:0] size = (t[1] ^ {W{negative}}) + negative;
  reg [W-1:0] normal;
  reg [5:0] e;
  always @* begin
    normal = size;
    e = W - 11;
    for (int k = 4; k >= 0; k--)
      if (normal >> (W - (1 << k)) == 0 && e >= 1 << k) begin
        normal = normal << (1 << k);
        e = e - (1 << k);
      end
  end
  wire up = normal[W-12] & (normal[W-11] | (|normal[W-13:0]));
  wire [E+M+7:0] code = {e, 10'b0} + normal[W-1-:11] + up;
  assign y = {negative, code};
endmodule
