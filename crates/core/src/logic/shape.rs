//! The shapes of the clauses that make up an outline.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Clause;

/// What a member of an outline says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OutlineKind {
    /// `A`: a fact.
    Always,
    /// `~A`: it is impossible.
    Never,
    /// `~A | B`.
    Implies,
    /// `~A | ~B`, in a part without variables.
    Excludes,
    /// `A | B`, in a part without variables.
    Either,
    /// The empty clause, which is then the only member.
    Inconsistent,
}

impl OutlineKind {
    /// The kinds that a consistent knowledge base can have, in the order of a listing.
    pub const ALL: &[OutlineKind] =
        &[Self::Always, Self::Never, Self::Implies, Self::Excludes, Self::Either];

    /// The kind of a member, which has at most two literals.
    pub(crate) fn of(member: &Clause) -> Self {
        match (member.len(), member.literals().iter().filter(|l| l.positive).count()) {
            (0, _) => Self::Inconsistent,
            (1, 1) => Self::Always,
            (1, _) => Self::Never,
            (_, 1) => Self::Implies,
            (_, 0) => Self::Excludes,
            _ => Self::Either,
        }
    }
}

impl fmt::Display for OutlineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Always => "always",
            Self::Never => "never",
            Self::Implies => "implies",
            Self::Excludes => "excludes",
            Self::Either => "either",
            Self::Inconsistent => "inconsistent",
        })
    }
}

/// How many members there are of each of [`OutlineKind::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Census(pub(crate) [u64; 5]);

impl Census {
    pub(crate) fn of<'a>(members: impl IntoIterator<Item = &'a Clause>) -> Self {
        let mut census = Census::default();
        members.into_iter().for_each(|member| census.count(OutlineKind::of(member), 1));
        census
    }

    pub(crate) fn count(&mut self, kind: OutlineKind, members: u64) {
        self.0.get_mut(kind as usize).into_iter().for_each(|n| *n = n.saturating_add(members));
    }

    pub(crate) fn add(&mut self, other: Census) {
        self.0.iter_mut().zip(other.0).for_each(|(n, more)| *n = n.saturating_add(more));
    }

    pub(crate) fn remove(&mut self, subset: Census) {
        self.0.iter_mut().zip(subset.0).for_each(|(n, less)| *n = n.saturating_sub(less));
    }
}
