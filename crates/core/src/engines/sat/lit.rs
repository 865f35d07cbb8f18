//! Propositional literals.

use std::ops::Not;

/// A numbered variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    #[inline]
    pub fn new(var: usize, positive: bool) -> Self {
        Lit(2 * var as u32 + u32::from(!positive))
    }

    #[inline]
    pub fn from_index(index: usize) -> Self {
        Lit(index as u32)
    }

    /// Its place in a table that has two entries a variable.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn var(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}
