// Rounds a normalised result in any of the five modes.
module rounder #(parameter E = 8, M = 23) (input s, input [E+1:0] e, input [M+2:0] m, input tiny_before, input [2:0] rm, output [E+M:0] y, output [4:0] flags);
  // m: hidden bit, fraction, guard, sticky. e: the exponent's field, at least 1.
  wire inexact = |m[1:0];
  wire up = rm == 0 ? m[1] & (m[0] | m[2]) : rm == 2 ? inexact & s : rm == 3 ? inexact & ~s : rm == 4 ? m[1] : 0;
  wire [M+1:0] r = m[M+2:2] + up;
  wire [E+1:0] field = r[M+1] ? e + 1 : r[M] ? e : 0;
  wire over = field >= (1 << E) - 1;
  wire to_max = rm == 1 || rm == 2 && !s || rm == 3 && s;
  assign y = over ? {s, {(E-1){1'b1}}, !to_max, {M{to_max}}} : {s, field[E-1:0], r[M-1:0]};
  assign flags = {2'b0, over, tiny_before & inexact, inexact | over};
endmodule
