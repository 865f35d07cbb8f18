//! The ways of reasoning. Each works on clauses, knows nothing of axioms, parts or stores, and can
//! be read without the others.

pub mod calculus;
pub mod first_order;
pub mod ground;
pub mod horn;
pub mod sat;
mod scheduler;
pub mod search;
#[cfg(test)]
mod tests;
