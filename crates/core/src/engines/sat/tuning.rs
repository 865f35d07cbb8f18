//! The numbers that tune the use of the SAT solver, by the file that uses them.

pub mod solver {
    /// Steps charged for a decision, and for a conflict besides the length of the learnt clause.
    pub const DECISION: u64 = 4;
    pub const CONFLICT: u64 = 200;
    /// The bytes that batsat takes for a variable, and for a clause besides its literals.
    pub const VARIABLE: usize = 96;
    pub const CLAUSE: usize = 40;
}
