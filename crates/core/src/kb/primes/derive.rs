//! The primes of a chosen length or vocabulary: selected from π, or where a ground π is out of
//! reach, derived from the axioms.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::engines::ground::GroundPi;
use crate::engines::sat::short_primes;
use crate::error::{Error, Result};
use crate::kb::parts::{Basis, Part};
use crate::kb::query::premises::decide;
use crate::kb::tuning::primes_derive::{PROJECTION_SHARE, TRIAL_SHARE};
use crate::kb::{Aim, Change, KnowledgeBase, Outline, Primes};
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Atom, Axiom, Clause, Filter, OutlineKind};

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
        KnowledgeBase::default().add_for(axioms, filter, Aim::Both, &Allowance::start(limits))
    }

    /// Adds `axioms`, and gives the primes that `filter` keeps.
    pub(crate) fn add_for(
        &mut self,
        axioms: &[Axiom],
        filter: &Filter,
        aim: Aim,
        allowance: &Allowance,
    ) -> Result<Primes> {
        let shortcut = filter.over.is_some() || is_short(filter);
        let trial = allowance.trying_ground(if shortcut { TRIAL_SHARE } else { 1 });
        self.apply_within(Change::default().adding(axioms), aim, &trial)?;
        let primes = self.primes_within(filter, allowance)?;
        if !shortcut || primes.summary.status != Status::Partial(StopReason::Effort) {
            return Ok(primes);
        }
        let mut tried = Vec::new();
        for &id in self.totals.partial.keys() {
            tried.extend(self.part(id)?.compiled.is_ground().then_some(id));
        }
        self.resume_parts(&tried, aim, allowance)?;
        let finished = tried.iter().any(|id| !self.totals.partial.contains_key(id));
        if finished { self.primes_within(filter, allowance) } else { Ok(primes) }
    }

    pub(crate) fn primes_within(&self, filter: &Filter, allowance: &Allowance) -> Result<Primes> {
        if !self.totals.inconsistent.is_empty() {
            return Ok(self.contradiction(filter));
        }
        let mut primes = Primes::none_of(&self.summary());
        for part in self.all_parts()? {
            let mut stopped_by = part.compiled.status().stopped_by();
            if stopped_by.is_some() && filter.is_bounded() {
                match self.derive(&part, filter, allowance, &mut primes)? {
                    Derived::Exactly => continue,
                    Derived::Contradiction => return Ok(self.contradiction(filter)),
                    Derived::Stopped(reason) => stopped_by = Some(reason),
                    Derived::NoWay => {}
                }
            }
            self.select(part, filter, &mut primes)?;
            primes.mark(stopped_by);
        }
        Error::unless_interrupted(allowance).map(|()| primes)
    }

    /// Takes in the clauses of `part` that `filter` keeps. A shelved part that is partial has
    /// compiled none but its own, so it offers a filter the members of its outline too. Without
    /// one, the list is what the summary counts.
    fn select(&self, part: Arc<Part>, filter: &Filter, primes: &mut Primes) -> Result<()> {
        if !part.is_shelved() || part.is_table() || *filter == Filter::default() {
            primes.select(&*self.spelt_out(part)?, filter);
            return Ok(());
        }
        let mut outline = Outline::default();
        self.gather(&part, OutlineKind::ALL, &mut outline)?;
        let mut clauses = Vec::from_iter(outline.filtered(filter).undrawn());
        let mut seen = FxHashSet::from_iter(clauses.iter().cloned());
        let own = self.stated_by(&part)?.into_iter().filter(|clause| filter.keeps(clause));
        clauses.extend(own.filter(|clause| seen.insert(clause.tidied())));
        primes.include_listed(clauses);
        Ok(())
    }

    fn contradiction(&self, filter: &Filter) -> Primes {
        let mut primes = Primes::none_of(&self.summary());
        primes.summary.status = Status::Inconsistent;
        primes.include_listed(Vec::from_iter(Some(Clause::empty()).filter(|c| filter.keeps(c))));
        primes
    }

    /// Puts exactly the chosen primes of a partial part into `primes`, if it can.
    fn derive(
        &self,
        part: &Part,
        filter: &Filter,
        allowance: &Allowance,
        primes: &mut Primes,
    ) -> Result<Derived> {
        if let Basis::Short(short) = &part.outline.basis
            && let Some(short) = short
                .diagram()
                .filter(|short| short.status() == Status::Complete && is_short(filter))
        {
            primes.include_diagram(short.select(filter));
            return Ok(Derived::Exactly);
        }
        let clauses = self.clauses(&part.inputs)?;
        let concerned = clauses.iter().flat_map(Clause::atoms).any(|atom| filter.allows(atom));
        if part.consistent && !concerned && !clauses.iter().any(Clause::is_interpreted) {
            return Ok(Derived::Exactly);
        } else if !part.compiled.is_ground() {
            return Ok(Derived::NoWay);
        }
        match if part.consistent { Ok(true) } else { decide(&clauses, &[], allowance) } {
            Ok(true) => {}
            Ok(false) => return Ok(Derived::Contradiction),
            Err(reason) => return Ok(Derived::Stopped(reason)),
        }
        if filter.over.is_some() && !is_short(filter) {
            let keep = |atom: &Atom| filter.allows(atom);
            if let Ok(pi) = GroundPi::project(&clauses, &keep, &allowance.share(PROJECTION_SHARE)) {
                primes.include_diagram(pi.select(filter));
                return Ok(Derived::Exactly);
            }
        }
        let found =
            short_primes(&clauses, filter, allowance).map(|found| primes.include_listed(found));
        Ok(found.map_or_else(Derived::Stopped, |()| Derived::Exactly))
    }
}

/// What came of seeking the chosen primes of a partial part.
enum Derived {
    Exactly,
    Contradiction,
    Stopped(StopReason),
    NoWay,
}

/// Whether only primes of one and two literals are wanted, which SAT finds in any real model.
fn is_short(filter: &Filter) -> bool {
    filter.max_len.is_some_and(|length| length <= 2)
}
