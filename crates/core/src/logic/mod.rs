//! The objects of the logic, independent of any engine, file format or store.
//!
//! They are immutable and cheap to clone. Each engine interns them into its own tables.

mod atom;
mod axiom;
mod canonical;
mod clause;
mod filter;
mod fingerprint;
mod formula;
mod id;
mod shape;
mod symbol;
mod tally;
mod test;

pub(crate) use atom::{Atom, Cell, Term, Var};
pub use axiom::Axiom;
pub(crate) use axiom::Source;
pub(crate) use canonical::Steps;
pub use clause::{Clause, Literal};
pub use filter::Filter;
pub(crate) use fingerprint::Checksum;
pub use fingerprint::Fingerprint;
pub use formula::Formula;
pub(crate) use formula::{Node, Quantifier};
pub use id::Id;
pub use shape::{Census, OutlineKind};
pub(crate) use symbol::Kind;
pub use symbol::Symbol;
pub use tally::{Count, Tally};
pub(crate) use test::{Test, are_tests_guarded};
