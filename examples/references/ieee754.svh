// What the IEEE 754 references share. Each includes it in its body, with these parameters in scope:
//   E, M  the bits of the exponent and of the fraction (the significand without its hidden bit)
//   N     the bits of the exact result that `round` is given
localparam int P = M + 1, BIAS = (1 << (E - 1)) - 1, EMIN = 1 - BIAS;
localparam [E+M-1:0] ZERO = 0, INF = {{E{1'b1}}, {M{1'b0}}}, LARGEST = INF - 1'b1;
localparam [E+M:0] NAN = {1'b0, INF} | {{(E+M){1'b0}}, 1'b1} << (M - 1);

// Rounding modes and flags, as RISC-V's frm and fflags have them.
localparam [2:0] RNE = 0, RTZ = 1, RDN = 2, RUP = 3, RMM = 4;
localparam [4:0] NONE = 0, INEXACT = 1, UNDERFLOW = 2, OVERFLOW = 4, DIVIDE_BY_ZERO = 8, INVALID = 16;

function automatic is_zero(input [E+M:0] x);
  is_zero = x[E+M-1:0] == ZERO;
endfunction

function automatic is_inf(input [E+M:0] x);
  is_inf = x[E+M-1:0] == INF;
endfunction

function automatic is_nan(input [E+M:0] x);
  is_nan = &x[E+M-1:M] && x[M-1:0] != 0;
endfunction

function automatic is_signalling(input [E+M:0] x);
  is_signalling = is_nan(x) && !x[M-1];
endfunction

// The magnitude of a finite x is significand(x) * 2^(exponent(x) + EMIN - M).
function automatic [M:0] significand(input [E+M:0] x);
  significand = {x[E+M-1:M] != 0, x[M-1:0]};
endfunction

function automatic int exponent(input [E+M:0] x);
  exponent = x[E+M-1:M] == 0 ? 0 : int'(x[E+M-1:M]) - 1;
endfunction

// How far the significand of a subnormal x is from having a 1 on top.
function automatic int leading_zeros(input [E+M:0] x);
  reg [M:0] m;
  m = significand(x);
  leading_zeros = M;
  for (int i = 0; i <= M; i++) if (m[i]) leading_zeros = M - i;
endfunction

// Whether a magnitude grows by 1, given its last bit, the next one, and whether any bit after that is set.
function automatic rounds_up(input [2:0] mode, input negative, last, half, rest);
  case (mode)
    RNE: rounds_up = half && (rest || last);
    RDN: rounds_up = (half || rest) && negative;
    RUP: rounds_up = (half || rest) && !negative;
    RMM: rounds_up = half;
    default: rounds_up = 0;
  endcase
endfunction

// {flags, y} for the exact value sig * 2^scale, with a sign.
function automatic [E+M+5:0] round(input [2:0] mode, input negative, input [N-1:0] sig, input int scale);
  int top, shift;
  reg [N+M+1:0] padded, shifted;
  reg [M:0] kept;
  reg half, quarter, sticky, inexact, tiny;
  reg [M+31:0] code;
  top = 0;
  for (int i = 0; i < N; i++) if (sig[i]) top = i;
  // The leading 1 becomes the hidden bit, unless the result is subnormal.
  shift = top + scale < EMIN ? EMIN - scale : top;
  padded = {sig, {(M+2){1'b0}}};
  shifted = padded >> shift;
  {kept, half, quarter} = shifted[M+2:0];
  sticky = (shifted << shift) != padded;
  // The hidden bit adds 1 to the exponent's field, and so does a carry out of the fraction.
  code = {shift + scale - EMIN, {M{1'b0}}} + kept + rounds_up(mode, negative, kept[0], half, quarter || sticky);
  inexact = half || quarter || sticky;
  // Tininess after rounding: the result would be below 2^EMIN even if the exponent had no bound.
  tiny = !kept[M] && !(&{kept[M-1:0], half} && rounds_up(mode, negative, half, quarter, sticky));
  if (sig == 0) round = {NONE, negative, ZERO};
  else if (code >= INF) round = {OVERFLOW | INEXACT, negative, rounds_up(mode, negative, 1, 1, 1) ? INF : LARGEST};
  else round = {inexact ? INEXACT | (tiny ? UNDERFLOW : NONE) : NONE, negative, code[E+M-1:0]};
endfunction
