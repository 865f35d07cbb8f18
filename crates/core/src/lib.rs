//! Compiles a knowledge base to its prime implicates and answers from them.
//!
//! A [`Reader`] turns text into [`Axiom`]s. A [`KnowledgeBase`] compiles them within [`Limits`],
//! keeps its primes up to date as axioms come and go, and answers queries. `kbctl-store` saves it.
//! To do without text, start from [`Term`], [`Formula::atom`] and [`Axiom::facts`].
//!
//! ```
//! use kbctl_core::{Filter, KnowledgeBase, Limits, Reader, Verdict};
//!
//! let (reader, limits) = (Reader::default(), Limits::default());
//! let mut kb = KnowledgeBase::default();
//! kb.add(reader.read_str("Electric => Automatic. Automatic => ~Manual.")?.axioms(), &limits)?;
//! kb.add(reader.read_str("Basic => Manual")?.axioms(), &limits)?;
//!
//! assert_eq!(kb.query(&"Basic => ~Electric".parse()?, &limits)?.verdict(), Verdict::Yes);
//! let primes = kb.primes(&Filter::default().over(["Basic", "Electric"]), &limits)?;
//! assert_eq!(primes.iter().map(|p| p.to_string()).collect::<Vec<_>>(), ["~Basic | ~Electric"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clausify;
mod consensus;
mod engines;
mod error;
mod explain;
mod graph;
mod hierarchy;
mod kb;
mod labels;
mod limits;
mod logic;
mod modelling;
mod partition;
mod prove;
mod shelf;
#[doc(hidden)]
pub mod storage;
mod syntax;
mod table;

pub use consensus::{Consensus, Implicate, Refusal, Round};
pub use error::Error;
pub use explain::{Abduction, Binding, Explanation, Firing, Instance, Instances, ProofStep};
pub use hierarchy::{Hierarchy, Implication};
pub use kb::{Answer, Change, Diff, Key, KnowledgeBase, Lookup, Method, PrimeChanges, Primes};
pub use kb::{Member, Outline, OutlineChanges, OutlineSummary};
pub use kb::{Relation, Report, Summary, Verdict};
pub use labels::Labels;
pub use limits::{Limits, Progress, Status, StopReason};
pub use logic::{
    Axiom, Clause, Count, Filter, Fingerprint, Formula, Id, Literal, OutlineKind, Symbol,
};
pub use modelling::{FeatureModel, Finding, FindingKind, Findings};
pub use prove::{SzsStatus, prove};
pub use syntax::{Diagnostic, Document, Format, ModelFormat, Printer, Queries, Reader, Term};
pub use syntax::{FolderFiles, FolderFilter};
