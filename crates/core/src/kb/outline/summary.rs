//! The status and size of an outline.

use crate::limits::Status;
use crate::logic::{Census, OutlineKind};

/// How many members an outline has, and whether they are all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutlineSummary {
    pub(in crate::kb) status: Status,
    pub(in crate::kb) census: Census,
}

impl Default for OutlineSummary {
    fn default() -> Self {
        OutlineSummary { status: Status::Complete, census: Census::default() }
    }
}

impl OutlineSummary {
    /// Complete means exactly the members. If it is partial, all that are counted still follow.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many members there are.
    pub fn members(&self) -> u64 {
        self.census
            .0
            .iter()
            .fold(self.count(OutlineKind::Inconsistent), |sum, &n| sum.saturating_add(n))
    }

    /// How many of them are of this kind.
    pub fn count(&self, kind: OutlineKind) -> u64 {
        let inconsistent = u64::from(self.status == Status::Inconsistent);
        self.census.0.get(kind as usize).copied().unwrap_or(inconsistent)
    }

    /// The kinds of [`OutlineKind::ALL`] that it has members of.
    pub(super) fn kinds(&self) -> impl Iterator<Item = OutlineKind> {
        OutlineKind::ALL.iter().copied().filter(|&kind| self.count(kind) > 0)
    }
}
