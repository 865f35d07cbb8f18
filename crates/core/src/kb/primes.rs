//! Listing and counting the primes of a chosen kind.

use std::collections::BTreeMap;
use std::fmt;

use super::compiled::Form;
use super::{Change, Compiled, KnowledgeBase, Summary};
use crate::error::{Error, Result};
use crate::ground::GroundPi;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Atom, Axiom, Clause, Filter, Tally};
use crate::sat::short_primes;
use crate::storage::Part;

/// Before some primes are sought on their own, compiling them all gets one step in this many.
const TRIAL_SHARE: u64 = 50;

/// Eliminating the atoms outside a vocabulary gets one step in this many; then SAT has its turn.
const PROJECTION_SHARE: u64 = 4;

/// A set of primes. It is counted without being listed, and listed without being held in memory.
#[derive(Clone)]
pub struct Primes {
    summary: Summary,
    /// For each length, where the clauses of that length are.
    sources: BTreeMap<usize, Vec<Source>>,
}

#[derive(Clone)]
enum Source {
    Listed(Clause),
    Compiled(Compiled),
}

impl Primes {
    /// No primes yet, of the knowledge base that `whole` describes.
    pub(super) fn none(whole: &Summary) -> Self {
        let mut summary = whole.clone();
        (summary.status, summary.tally) = (Status::Complete, Tally::default());
        Primes { summary, sources: BTreeMap::new() }
    }

    pub(super) fn include(&mut self, compiled: &Compiled, tally: &Tally) {
        self.summary.tally.add(tally);
        for length in tally.lengths() {
            self.sources.entry(length).or_default().push(Source::Compiled(compiled.clone()));
        }
    }

    pub(super) fn include_diagram(&mut self, pi: GroundPi) {
        let tally = pi.tally();
        self.include(&pi.into(), &tally);
    }

    pub(super) fn include_listed(&mut self, clauses: Vec<Clause>) {
        self.summary.tally.add(&Tally::of(&clauses));
        for clause in clauses {
            self.sources.entry(clause.len()).or_default().push(Source::Listed(clause));
        }
    }

    pub(super) fn mark(&mut self, stopped_by: Option<StopReason>) {
        if let (Status::Complete, Some(reason)) = (self.summary.status, stopped_by) {
            self.summary.status = Status::Partial(reason);
        }
    }

    /// Their number and status. Complete means that they are exactly the primes asked for.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The clauses, shortest first.
    pub fn iter(&self) -> impl Iterator<Item = Clause> + '_ {
        self.sources.iter().flat_map(|(&length, sources)| {
            sources.iter().flat_map(move |source| match source {
                Source::Listed(clause) => Box::new(std::iter::once(clause.clone())),
                Source::Compiled(compiled) => compiled.of_length(length),
            })
        })
    }

    /// Takes in those of the compiled clauses of `part` that `filter` keeps.
    fn select(&mut self, part: &Part, filter: &Filter) {
        match &part.compiled.0 {
            _ if *filter == Filter::default() => self.include(&part.compiled, &part.tally),
            Form::Ground(pi) => self.include_diagram(pi.select(filter)),
            Form::Clause(_) | Form::FirstOrder(_) => {
                let kept = part.compiled.listed().iter().filter(|clause| filter.keeps(clause));
                self.include_listed(kept.cloned().collect());
            }
        }
    }
}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Primes").field(&self.summary).finish()
    }
}

impl KnowledgeBase {
    /// The primes that `filter` keeps.
    ///
    /// Where a ground part is partial and `filter` bounds length or vocabulary, they are computed
    /// now, within `limits`, so the result can be complete although the knowledge base is not.
    pub fn primes(&self, filter: &Filter, limits: &Limits) -> Result<Primes> {
        self.primes_within(filter, &Allowance::start(limits))
    }

    /// The primes of `axioms` that `filter` keeps, compiling no more than that takes.
    pub fn primes_of(axioms: &[Axiom], filter: &Filter, limits: &Limits) -> Result<Primes> {
        KnowledgeBase::default().add_for(axioms, filter, &Allowance::start(limits))
    }

    /// Adds `axioms`, and gives the primes that `filter` keeps.
    pub(crate) fn add_for(
        &mut self,
        axioms: &[Axiom],
        filter: &Filter,
        allowance: &Allowance,
    ) -> Result<Primes> {
        let shortcut = filter.over.is_some() || is_short(filter);
        let trial = allowance.share(if shortcut { TRIAL_SHARE } else { 1 });
        self.apply_within(Change::default().adding(axioms), &trial)?;
        let primes = self.primes_within(filter, allowance)?;
        if !shortcut || primes.summary.status != Status::Partial(StopReason::Effort) {
            return Ok(primes);
        }
        self.resume_within(allowance)?;
        self.primes_within(filter, &trial)
    }

    pub(crate) fn primes_within(&self, filter: &Filter, allowance: &Allowance) -> Result<Primes> {
        let mut primes = Primes::none(&self.summary());
        if !self.totals.inconsistent.is_empty() {
            primes.summary.status = Status::Inconsistent;
            primes
                .include_listed(Vec::from_iter(Some(Clause::empty()).filter(|c| filter.keeps(c))));
            return Ok(primes);
        }
        for part in self.all_parts()? {
            let mut stopped_by = part.compiled.status().stopped_by();
            if stopped_by.is_some() && part.consistent && filter.is_bounded() {
                match self.derive(&part, filter, allowance, &mut primes)? {
                    Some(Ok(())) => continue,
                    Some(Err(reason)) => stopped_by = Some(reason),
                    None => {}
                }
            }
            primes.select(&part, filter);
            primes.mark(stopped_by);
        }
        Error::unless_interrupted(allowance).map(|()| primes)
    }

    /// Finds exactly the chosen primes of a partial part that has a model, if there is a way to.
    fn derive(
        &self,
        part: &Part,
        filter: &Filter,
        allowance: &Allowance,
        primes: &mut Primes,
    ) -> Result<Option<Result<(), StopReason>>> {
        let clauses = self.clauses(&part.inputs)?;
        let concerned = clauses.iter().flat_map(Clause::atoms).any(|atom| filter.allows(atom));
        if !concerned && !clauses.iter().any(Clause::has_equality) {
            return Ok(Some(Ok(())));
        }
        if part.compiled.saturation().is_some() {
            return Ok(None);
        }
        if filter.over.is_some() && !is_short(filter) {
            let keep = |atom: &Atom| filter.allows(atom);
            if let Ok(pi) = GroundPi::project(&clauses, &keep, &allowance.share(PROJECTION_SHARE)) {
                primes.include_diagram(pi.select(filter));
                return Ok(Some(Ok(())));
            }
        }
        Ok(Some(
            short_primes(&clauses, filter, allowance).map(|found| primes.include_listed(found)),
        ))
    }
}

/// Whether only primes of one and two literals are wanted, which SAT finds in any real model.
fn is_short(filter: &Filter) -> bool {
    filter.max_len.is_some_and(|length| length <= 2)
}
