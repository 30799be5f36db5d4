// Exact division by an odd number d = 2k + 1 is multiplication by its inverse mod 2^n.

// Every odd number is its own inverse on three bits.
(2k + 1)² ≡ 1 (mod 8)

// A Newton step x ← x(2 − dx) squares the error 1 − dx, and so doubles the correct bits.
1 − d·x(2 − d·x) = (1 − d·x)²

// Five steps from x = d are enough for 64 bits.
(1 − (2k + 1)²)^(2^5) ≡ 0 (mod 2^64)

// So is a power: the order of an odd number divides 2^(n−2).
(2k + 1)^(2^62) ≡ 1 (mod 2^64)
