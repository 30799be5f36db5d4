// Why rtl/complex_mul.sv is right at every width.
c*(a + b) - b*(c + d) == a*c - b*d
c*(a + b) + a*(d - c) == a*d + b*c
