// A product of k consecutive integers is a multiple of k!. The least k for which 2^n divides k! is SF(2^n),
// and no n-bit polynomial needs a degree that high.
x(x − 1) ≡ 0 (mod 2)
x(x − 1)(x − 2)(x − 3) ≡ 0 (mod 8)
x(x − 1)(x − 2)(x − 3)(x − 4)(x − 5) ≡ 0 (mod 16)

// A shorter product vanishes when its coefficient supplies the missing twos.
4x(x − 1) ≡ 0 (mod 8)

// The factorials of several variables multiply.
x(x − 1)·y(y − 1)·z(z − 1) ≡ 0 (mod 8)
