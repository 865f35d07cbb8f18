//! A set of primes that is counted without being listed, and listed without being held.

mod compare;
mod derive;
mod summary;

pub use compare::PrimeChanges;
pub use summary::Summary;

use std::collections::BTreeMap;
use std::fmt;

use crate::engines::ground::GroundPi;
use crate::kb::Compiled;
use crate::kb::parts::compiled::Form;
use crate::kb::parts::{Part, Totals};
use crate::kb::tuning::primes::MOST_SORTED;
use crate::limits::{Status, StopReason};
use crate::logic::{Clause, Count, Filter, Tally};

/// A set of primes. It is counted without being listed, and listed without being held in memory.
#[derive(Clone)]
pub struct Primes {
    pub(in crate::kb) summary: Summary,
    sources: Vec<Source>,
    /// For each length, the indexes of the sources that have clauses of it.
    by_length: BTreeMap<usize, Vec<usize>>,
}

#[derive(Clone)]
enum Source {
    Listed(Clause),
    Compiled(Compiled),
}

impl Primes {
    /// Their number and status. Complete means that they are exactly the primes asked for.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The clauses, shortest first. Where there are few of a length, they are also sorted.
    pub fn iter(&self) -> impl Iterator<Item = Clause> + '_ {
        self.summary.by_length().flat_map(
            |(length, count)| -> Box<dyn Iterator<Item = Clause> + Send> {
                if count > Count::from(MOST_SORTED) {
                    return Box::new(self.of_length(length));
                }
                let mut clauses: Vec<Clause> =
                    self.of_length(length).map(|clause| clause.tidied()).collect();
                clauses.sort_by(|a, b| a.literals().cmp(b.literals()));
                Box::new(clauses.into_iter())
            },
        )
    }

    /// Those of them that `filter` keeps.
    #[must_use]
    pub fn filtered(&self, filter: &Filter) -> Primes {
        if *filter == Filter::default() {
            return self.clone();
        }
        let mut kept = Primes::none_of(&self.summary);
        kept.summary.status = self.summary.status;
        self.diagrams().for_each(|pi| kept.include_diagram(pi.select(filter)));
        kept.include_listed(self.listed().filter(|clause| filter.keeps(clause)).cloned().collect());
        kept
    }

    fn of_length(&self, length: usize) -> impl Iterator<Item = Clause> + Send + '_ {
        self.by_length[&length].iter().flat_map(move |&source| match &self.sources[source] {
            Source::Listed(clause) => Box::new(std::iter::once(clause.clone())),
            Source::Compiled(compiled) => compiled.of_length(length),
        })
    }

    pub(crate) fn none() -> Self {
        Primes::none_of(&Totals::default().summary())
    }

    /// No primes yet, of the knowledge base that `whole` describes.
    pub(in crate::kb) fn none_of(whole: &Summary) -> Self {
        let mut summary = whole.clone();
        (summary.status, summary.tally) = (Status::Complete, Tally::default());
        Primes { summary, sources: Vec::new(), by_length: BTreeMap::new() }
    }

    pub(in crate::kb) fn is_empty(&self) -> bool {
        self.by_length.is_empty()
    }

    pub(in crate::kb) fn diagrams(&self) -> impl Iterator<Item = &GroundPi> {
        self.sources.iter().filter_map(|source| match source {
            Source::Compiled(Compiled(Form::Ground(pi))) => Some(&**pi),
            _ => None,
        })
    }

    /// The clauses that no diagram holds.
    pub(in crate::kb) fn listed(&self) -> impl Iterator<Item = &Clause> {
        self.sources.iter().flat_map(|source| match source {
            Source::Listed(clause) => std::slice::from_ref(clause),
            Source::Compiled(compiled) => compiled.listed(),
        })
    }

    pub(in crate::kb) fn include(&mut self, compiled: &Compiled, tally: &Tally) {
        self.summary.tally.add(tally);
        self.push(Source::Compiled(compiled.clone()), tally.lengths());
    }

    pub(in crate::kb) fn include_diagram(&mut self, pi: GroundPi) {
        let tally = pi.tally();
        self.include(&pi.into(), &tally);
    }

    pub(crate) fn include_listed(&mut self, clauses: Vec<Clause>) {
        self.summary.tally.add(&Tally::of(&clauses));
        for clause in clauses {
            let length = clause.len();
            self.push(Source::Listed(clause), [length]);
        }
    }

    /// Takes in those of the compiled clauses of `part` that `filter` keeps.
    pub(in crate::kb) fn select(&mut self, part: &Part, filter: &Filter) {
        match &part.compiled.0 {
            _ if *filter == Filter::default() => self.include(&part.compiled, &part.tally),
            Form::Ground(pi) => self.include_diagram(pi.select(filter)),
            Form::Clause(_) | Form::FirstOrder(_) | Form::Shelved(_) => {
                let kept = part.compiled.listed().iter().filter(|clause| filter.keeps(clause));
                self.include_listed(kept.cloned().collect());
            }
        }
    }

    pub(crate) fn mark(&mut self, stopped_by: Option<StopReason>) {
        if let (Status::Complete, Some(reason)) = (self.summary.status, stopped_by) {
            self.summary.status = Status::Partial(reason);
        }
    }

    fn push(&mut self, source: Source, lengths: impl IntoIterator<Item = usize>) {
        for length in lengths {
            self.by_length.entry(length).or_default().push(self.sources.len());
        }
        self.sources.push(source);
    }
}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Primes").field(&self.summary).finish()
    }
}
