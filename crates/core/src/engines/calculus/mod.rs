//! The textbook operations on first-order clauses, of which INCRPI and search are both made.

#[cfg(test)]
pub mod checker;
pub mod condense;
mod derivation;
pub mod given_clause;
mod growing;
pub mod index;
pub mod queue;
pub mod residue;
pub mod resolve;
pub mod subsume;
pub mod term;
mod tuning;
pub mod unify;

pub(crate) use derivation::{Derivation, Outcome, Rule, Step};
