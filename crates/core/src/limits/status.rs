//! How a computation ended.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a set of compiled clauses is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Exactly the prime implicates.
    Complete,
    /// The empty clause alone: everything follows.
    Inconsistent,
    /// True consequences, which need be neither prime nor all.
    Partial(StopReason),
}

impl Status {
    /// The limit that left it partial, if one did.
    pub fn stopped_by(self) -> Option<StopReason> {
        match self {
            Status::Partial(reason) => Some(reason),
            Status::Complete | Status::Inconsistent => None,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Complete => "complete",
            Status::Inconsistent => "inconsistent",
            Status::Partial(_) => "partial",
        })
    }
}

/// The limit that stopped a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The work budget ran out.
    Effort,
    /// The time ran out.
    Timeout,
    /// The tables reached the bound on memory.
    Memory,
    /// The clauses use `=`, whose consequences resolution does not list.
    Equality,
    /// The caller asked to stop.
    Interrupted,
    /// An axiom of an ontology has no translation, so more may follow than the clauses say.
    Untranslated,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            StopReason::Effort => "effort",
            StopReason::Timeout => "timeout",
            StopReason::Memory => "memory",
            StopReason::Equality => "equality",
            StopReason::Interrupted => "interrupted",
            StopReason::Untranslated => "untranslated",
        })
    }
}

/// A [`StopReason`] that serde can handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reason(#[serde(with = "Reasons")] pub StopReason);

/// The order of the variants is part of the stored format.
#[derive(Serialize, Deserialize)]
#[serde(remote = "StopReason")]
enum Reasons {
    Effort,
    Timeout,
    Memory,
    Equality,
    Interrupted,
    Untranslated,
}
