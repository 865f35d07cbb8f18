//! Questions beyond yes and no: why a formula follows, what would make it, and for which terms.

mod minimise;
mod why;

pub use why::{Explanation, ProofStep};
