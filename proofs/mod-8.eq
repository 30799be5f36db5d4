// Two different polynomials that are one function on three bits.
x²(x² − 1) ≡ 2x(x² − 1) (mod 8)

// The reason: their difference is a product of four consecutive integers, and 4! = 24 is a multiple of 8.
x²(x² − 1) − 2x(x² − 1) = (x + 1)x(x − 1)(x − 2)
(x + 1)x(x − 1)(x − 2) ≡ 0 (mod 4!)
