//! Compiles a knowledge base to its prime implicates and answers from them.

mod error;
mod limits;
mod logic;
mod partition;
mod sat;
#[doc(hidden)]
pub mod storage;

pub use error::Error;
pub use limits::{Limits, Progress, Status, StopReason};
pub use logic::{Axiom, Clause, Count, Filter, Fingerprint, Formula, Id, Literal, Symbol};
