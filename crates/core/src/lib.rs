//! Compiles a knowledge base to its prime implicates and answers from them.

mod clausify;
mod consensus;
mod error;
mod explain;
mod first_order;
mod ground;
mod kb;
mod limits;
mod logic;
mod partition;
mod sat;
#[doc(hidden)]
pub mod storage;
mod syntax;

pub use consensus::{Consensus, Implicate, Round};
pub use error::Error;
pub use explain::{Abduction, Explanation, Instances, ProofStep};
pub use first_order::{SzsStatus, prove};
pub use kb::{Answer, Change, Diff, Key, KnowledgeBase, Lookup, Method, PrimeChanges, Primes};
pub use kb::{Relation, Report, Summary, Verdict};
pub use limits::{Limits, Progress, Status, StopReason};
pub use logic::{Axiom, Clause, Count, Filter, Fingerprint, Formula, Id, Literal, Symbol};
pub use syntax::{Diagnostic, Document, Format, Printer, Queries, Reader};
