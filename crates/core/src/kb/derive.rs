//! The primes of a chosen length or vocabulary: selected from π, or where a ground π is out of
//! reach, derived from the axioms.

use super::{Change, KnowledgeBase, Primes};
use crate::error::{Error, Result};
use crate::ground::GroundPi;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Atom, Axiom, Clause, Filter};
use crate::sat::short_primes;
use crate::storage::Part;

/// Before some primes are sought on their own, compiling them all gets one step in this many.
const TRIAL_SHARE: u64 = 50;

/// Eliminating the atoms outside a vocabulary gets one step in this many; then SAT has its turn.
const PROJECTION_SHARE: u64 = 4;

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
        let mut primes = Primes::none_of(&self.summary());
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
