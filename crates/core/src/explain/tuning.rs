//! The numbers that tune explanations, by the file that uses them.

pub mod abduce {
    /// Of a partial result, this many clauses are checked for consistency and offered.
    pub const MOST_CHECKED: usize = 1000;
    /// Each of those checks gets one in this many of a query's steps.
    pub const CHECK_SHARE: u64 = 100;
}

pub mod minimise {
    /// A first-order search that only tries to do without an axiom gets one step in this many.
    pub const RETRY_SHARE: u64 = 10;
}
