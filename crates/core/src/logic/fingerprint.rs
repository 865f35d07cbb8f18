//! A hash of a set of clauses that does not depend on how the set is held.
//!
//! It is a sum over the clauses in the field of integers modulo 2¹²⁷ − 1. A ground clause counts
//! as the product of its literals' hashes, so one pass over a diagram sums all of its clauses.

use std::fmt;
use std::ops::{Add, Mul, Sub};

use super::{Clause, Id, Literal, canonical};

const MODULUS: u128 = (1 << 127) - 1;

/// Identifies a set of primes: two complete knowledge bases with the same one are equivalent.
///
/// It guards against accident, not forgery. It prints as 32 hexadecimal digits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(pub(crate) Checksum);

/// An element of the field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Checksum(u128);

impl Checksum {
    /// The fingerprint of no clauses.
    pub const ZERO: Self = Checksum(0);
    /// The fingerprint of the empty clause alone.
    pub const ONE: Self = Checksum(1);

    pub fn new(value: u128) -> Self {
        let folded = (value & MODULUS) + (value >> 127);
        Checksum(if folded >= MODULUS { folded - MODULUS } else { folded })
    }

    pub fn value(self) -> u128 {
        self.0
    }

    pub fn of_id(id: Id) -> Self {
        Checksum::new(u128::from_le_bytes(std::array::from_fn(|i| id.0[i])))
    }

    /// The hash of a ground literal: the id of its unit clause.
    pub fn of_literal(literal: &Literal) -> Self {
        Checksum::of_id(canonical::unit_id(literal))
    }

    pub fn of_clause(clause: &Clause) -> Self {
        if clause.is_ground() {
            clause.literals().iter().map(Checksum::of_literal).fold(Checksum::ONE, Mul::mul)
        } else {
            Checksum::of_id(clause.id())
        }
    }
}

impl Add for Checksum {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Checksum::new(self.0 + other.0)
    }
}

impl Sub for Checksum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Checksum::new(self.0 + (MODULUS - other.0))
    }
}

impl Mul for Checksum {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let halves = |x: u128| (x >> 64, x & u128::from(u64::MAX));
        let ((a1, a0), (b1, b0)) = (halves(self.0), halves(other.0));
        let (middle1, middle0) = halves(a1 * b0 + a0 * b1);
        // 2¹²⁸ is 2 in this field.
        let high = Checksum::new((a1 * b1 + middle1) << 1);
        high + Checksum::new(middle0 << 64) + Checksum::new(a0 * b0)
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0.0)
    }
}

impl fmt::Debug for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::*;

    #[test]
    fn arithmetic_agrees_with_big_integers() {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut values = vec![0, 1, MODULUS - 1, MODULUS, u128::MAX, 1 << 64, (1 << 64) - 1];
        values.extend((0..40).map(|_| rng.random::<u128>()));
        let big = BigUint::from;
        for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (Checksum::new(a), Checksum::new(b));
            assert_eq!(big((x * y).0), big(a) * big(b) % big(MODULUS));
            assert_eq!(big((x + y).0), (big(a) + big(b)) % big(MODULUS));
            assert_eq!(x + y - y, x);
        }
    }
}
