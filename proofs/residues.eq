// Moduli that are no power of two, as in residue checkers and cryptography.

// A residue check mod 2^8 − 1 needs only the sum of the bytes.
2^24·a + 2^16·b + 2^8·c + d ≡ a + b + c + d (mod 255)

// Reduction mod the prime 2^64 − 2^32 + 1 needs no multiplier.
2^96·a + 2^64·b + c ≡ c − a + (2^32 − 1)b (mod 2^64 − 2^32 + 1)

// Fermat's little theorem, for the primes 2, 3, 5, 7 and 13 at once, and for a Mersenne prime.
x^13 ≡ x (mod 2730)
x^(2^61 − 1) ≡ x (mod 2^61 − 1)

// RSA with a toy key: decryption undoes encryption.
(m^17)^413 ≡ m (mod 61·53)
