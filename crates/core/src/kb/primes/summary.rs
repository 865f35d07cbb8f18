//! The status and size of a set of primes.

use crate::kb::OutlineSummary;
use crate::kb::parts::Totals;
use crate::limits::Status;
use crate::logic::{Census, Clause, Count, Fingerprint, Tally};

/// The status, size and fingerprint of a knowledge base, or of some of its primes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(in crate::kb) status: Status,
    pub(in crate::kb) tally: Tally,
    axioms: u64,
    definitions: u64,
    outline: Option<OutlineSummary>,
}

impl Totals {
    /// The summary of the knowledge base with these totals.
    pub fn summary(&self) -> Summary {
        let (status, tally) = match (self.inconsistent.first(), self.partial.values().min()) {
            (Some(_), _) => (Status::Inconsistent, Tally::of([&Clause::empty()])),
            (None, Some(&reason)) => (Status::Partial(reason), self.tally.clone()),
            (None, None) => (Status::Complete, self.tally.clone()),
        };
        let outline = self.outline.as_ref().map(|outline| match outline.partial.values().min() {
            _ if status == Status::Inconsistent => {
                OutlineSummary { status, census: Census::default() }
            }
            reason => OutlineSummary {
                status: reason.map_or(Status::Complete, |&r| Status::Partial(r)),
                census: outline.census,
            },
        });
        Summary { status, tally, axioms: self.axioms, definitions: self.definitions, outline }
    }
}

impl Summary {
    /// Whether the clauses counted here are exactly the primes.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many axioms there are.
    pub fn axioms(&self) -> u64 {
        self.axioms
    }

    /// How many primes there are; if the status is partial, how many consequences were found.
    pub fn primes(&self) -> Count {
        self.tally.total()
    }

    /// The same count for each clause length that occurs, shortest first.
    pub fn by_length(&self) -> impl Iterator<Item = (usize, Count)> {
        self.tally.by_length.iter().map(|(length, count)| (*length, Count(count.clone())))
    }

    /// The fingerprint of the clauses counted.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint(self.tally.fingerprint)
    }

    /// The status and size of the whole knowledge base's outline. A snapshot of format 1 has none
    /// [until it is found](crate::KnowledgeBase::ensure_outline).
    pub fn outline(&self) -> Option<&OutlineSummary> {
        self.outline.as_ref()
    }

    /// How many predicates were introduced to keep the axioms' clauses few. Primes may hold them.
    pub fn definitions(&self) -> u64 {
        self.definitions
    }
}
