//! The first-order engine: INCRPI as a given-clause loop, and the same loop as a search.
//!
//! [`incrpi`] is the paper's algorithm and [`saturation`] its result. [`search`] answers what a
//! partial result cannot. The rest are the textbook operations that both are made of.

#[cfg(test)]
pub(crate) mod checker;
mod condense;
mod derivation;
mod given_clause;
mod incrpi;
mod index;
mod pacing;
mod prove;
mod queue;
mod residue;
mod resolve;
mod saturation;
mod search;
mod stored;
mod subsume;
mod term;
#[cfg(test)]
mod tests;
mod unify;

pub(crate) use derivation::{Derivation, Outcome, Rule, Step};
pub use prove::{SzsStatus, prove};
pub(crate) use saturation::Saturation;
pub(crate) use search::{instances, refute};
