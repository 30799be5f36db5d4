// Ways to save a multiplication. With no modulus, each holds at every width.

// Karatsuba: three half-size products for four. B is the weight of the high halves.
(a₁·B + a₀)(b₁·B + b₀) = a₁b₁·B² + ((a₁ + a₀)(b₁ + b₀) − a₁b₁ − a₀b₀)B + a₀b₀

// A complex product (a + bi)(c + di) from three real ones.
c(a + b) − b(c + d) = ac − bd
c(a + b) + a(d − c) = ad + bc

// A product from two table look-ups of squares.
(a + b)² − (a − b)² = 4ab

// Winograd's inner product: the last two terms can be computed ahead.
(a + d)(b + c) − ab − cd = ac + bd
