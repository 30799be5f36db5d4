// On bits, logic is arithmetic: NOT a = 1 − a, a AND b = ab, a XOR b = a + b − 2ab.
bit a, b, c, s

// A full adder: the parity and twice the majority add up to the inputs.
(a + b + c − 2(ab + bc + ca) + 4abc) + 2(ab + bc + ca − 2abc) = a + b + c

// The sum and the carry of a half adder are never both 1.
(a + b − 2ab)·ab = 0

// A radix-4 Booth digit: a sign, a "one" select and a "two" select give −2a + b + c.
(1 − 2a)((b + c − 2bc) + 2(a(1 − b)(1 − c) + (1 − a)bc)) = −2a + b + c

// One multiplier behind two muxes does the work of two multipliers before one mux.
(s·w + (1 − s)x)(s·y + (1 − s)z) = s·w·y + (1 − s)x·z

// Conditional negation on 32 bits: invert if s, then add s.
s(2^32 − 1 − x) + (1 − s)x + s ≡ (1 − 2s)x (mod 2^32)
