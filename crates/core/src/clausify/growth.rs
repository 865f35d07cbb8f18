//! The limit on how much larger clauses may be than the formulas they come from.
//!
//! Definitions keep the number of clauses near linear, but a Skolem term repeats its arguments at
//! every occurrence, and a file may hold many formulas that each grow as much as is tolerated.

/// Symbols that clausification may write for a file, beyond those that `FACTOR` allows.
const ALLOWANCE: usize = 10_000_000;

/// Symbols that it may write for each one that it is given.
const FACTOR: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the clauses of this formula pass the limit on growth: {FACTOR} times the size of the \
     formulas, and {ALLOWANCE} symbols more"
)]
pub(crate) struct TooLarge;

/// How many more symbols may be written.
pub(crate) struct Growth(usize);

impl Default for Growth {
    fn default() -> Self {
        Growth(ALLOWANCE)
    }
}

impl Growth {
    /// Allows for a formula of this many cells.
    pub(super) fn admit(&mut self, cells: usize) {
        self.0 = self.0.saturating_add(cells.saturating_mul(FACTOR));
    }

    pub(crate) fn spend(&mut self, cells: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(cells).ok_or(TooLarge)?;
        Ok(())
    }
}
