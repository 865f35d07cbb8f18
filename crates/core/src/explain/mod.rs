//! Questions beyond yes and no: why a formula follows, what would make it, and for which terms.

mod abduce;
mod ask;
mod firings;
pub(crate) mod minimise;
mod tuning;
mod why;

pub use abduce::Abduction;
pub use ask::{Binding, Instance, Instances};
pub use firings::Firing;
pub use why::{Explanation, ProofStep};
