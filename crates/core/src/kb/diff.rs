//! Comparing two versions: their axioms, their primes and their strength.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::query::Inquiry;
use super::{KnowledgeBase, PrimeChanges, Verdict};
use crate::error::Result;
use crate::kb::parts::Part;
use crate::kb::tuning::diff::PATIENCE;
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Axiom, Clause, Filter, Symbol};

/// How a later version stands to an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The same things follow.
    Equivalent,
    /// All that followed still does, and more.
    Stronger,
    /// Less follows, and nothing new.
    Weaker,
    /// Something new follows, and something no longer does.
    Incomparable,
    /// A limit was reached first.
    Unknown,
}

/// The difference between two versions.
#[derive(Clone, Debug)]
pub struct Diff {
    added: Vec<Axiom>,
    retracted: Vec<Axiom>,
    primes: Option<PrimeChanges>,
    relation: Relation,
}

impl Diff {
    /// The axioms that only the later version has.
    pub fn added(&self) -> &[Axiom] {
        &self.added
    }

    /// The axioms that only the earlier version has.
    pub fn retracted(&self) -> &[Axiom] {
        &self.retracted
    }

    /// The primes gained and lost, unless a limit stopped the comparison.
    pub fn primes(&self) -> Option<&PrimeChanges> {
        self.primes.as_ref()
    }

    /// How the later version stands to the earlier.
    pub fn relation(&self) -> Relation {
        self.relation
    }
}

impl KnowledgeBase {
    /// What changes from this version to `later`.
    pub fn diff(&self, later: &KnowledgeBase, limits: &Limits) -> Result<Diff> {
        let allowance = Allowance::start(limits);
        let [retracted, added] = self.unshared_axioms(later)?;
        let keeps = later.entails(self, &retracted, &allowance)?;
        let adds_nothing = self.entails(later, &added, &allowance)?;
        let relation = match (keeps, adds_nothing) {
            (Some(true), Some(true)) => Relation::Equivalent,
            (Some(true), Some(false)) => Relation::Stronger,
            (Some(false), Some(true)) => Relation::Weaker,
            (Some(false), Some(false)) => Relation::Incomparable,
            (None, _) | (_, None) => Relation::Unknown,
        };
        let primes = self.compare_primes(later, &allowance)?;
        Ok(Diff { added, retracted, primes, relation })
    }

    /// The primes that `filter` keeps and that only one of this version and `later` has, unless a
    /// limit stops the comparison. Each side is found as [`KnowledgeBase::primes`] finds it.
    pub fn prime_changes(
        &self,
        later: &KnowledgeBase,
        filter: &Filter,
        limits: &Limits,
    ) -> Result<Option<PrimeChanges>> {
        let allowance = Allowance::start(limits);
        let whole = self.compare_primes(later, &allowance)?;
        if !filter.is_bounded() || whole.as_ref().is_some_and(PrimeChanges::is_exact) {
            return Ok(whole.map(|whole| whole.filtered(filter)));
        }
        let (old, new) =
            (self.primes_within(filter, &allowance)?, later.primes_within(filter, &allowance)?);
        Ok(PrimeChanges::between(old, new, &allowance).ok())
    }

    fn compare_primes(
        &self,
        later: &KnowledgeBase,
        allowance: &Allowance,
    ) -> Result<Option<PrimeChanges>> {
        let (old, new) = (self.all_parts()?, later.all_parts()?);
        // Only a table that the other side lacks needs its facts.
        let spelt =
            |kb: &KnowledgeBase, own: &[Arc<Part>], other: &[Arc<Part>]| -> Result<Vec<_>> {
                let is_whole = [self, later].iter().all(|kb| kb.totals.inconsistent.is_empty());
                let theirs = FxHashSet::from_iter(
                    other.iter().filter(|_| is_whole).map(|part| part.tally.fingerprint),
                );
                let is_needed =
                    |part: &Part| part.is_table() && !theirs.contains(&part.tally.fingerprint);
                own.iter()
                    .cloned()
                    .map(|part| if is_needed(&part) { kb.spelt_out(part) } else { Ok(part) })
                    .collect()
            };
        Ok(PrimeChanges::of_parts(&spelt(self, &old, &new)?, &spelt(later, &new, &old)?, allowance))
    }

    /// The axioms that only it has, and those that only `other` has, in the order in which they came.
    pub(in crate::kb) fn unshared_axioms(&self, other: &KnowledgeBase) -> Result<[Vec<Axiom>; 2]> {
        let (own, theirs) = (self.ids()?, other.ids()?);
        let only = |kb: &KnowledgeBase, own: &[(_, _)], theirs: &[(_, _)]| {
            let theirs = FxHashSet::from_iter(theirs.iter().map(|(_, id)| id));
            kb.axioms_at(
                own.iter().filter(|(_, id)| !theirs.contains(id)).map(|(position, _)| *position),
            )
        };
        Ok([only(self, &own, &theirs)?, only(other, &theirs, &own)?])
    }

    /// Whether it entails `other`, which has just these `axioms` besides some of its own.
    fn entails(
        &self,
        other: &KnowledgeBase,
        axioms: &[Axiom],
        allowance: &Allowance,
    ) -> Result<Option<bool>> {
        if !other.totals.inconsistent.is_empty() {
            let consistent = Inquiry::new(self).is_consistent(allowance)?;
            return Ok(consistent.ok().map(|consistent| !consistent));
        }
        Ok(match self.implies_within(axioms, usize::MAX, allowance)? {
            Verdict::Unknown(_) => None,
            verdict => Some(verdict == Verdict::Yes),
        })
    }

    /// Whether adding `axioms` would change no answer: each of them follows, and they mention no new
    /// number or distinct object, which would be one more thing that differs from all others.
    pub fn implies(&self, axioms: &[Axiom], limits: &Limits) -> Result<Verdict> {
        self.implies_within(axioms, PATIENCE, &Allowance::start(limits))
    }

    /// It asks about their formulas, not their clauses, which have Skolem symbols of their own.
    fn implies_within(
        &self,
        axioms: &[Axiom],
        patience: usize,
        allowance: &Allowance,
    ) -> Result<Verdict> {
        let (mut inquiry, mut unknown) = (Inquiry::new(self), Vec::new());
        for axiom in axioms {
            let share = allowance.share(1 << unknown.len().min(12));
            let verdict = match axiom.clauses().iter().any(Clause::is_untranslated) {
                true => Verdict::Unknown(StopReason::Untranslated),
                false => inquiry.answer_within(&axiom.formula(), &share)?.verdict(),
            };
            match verdict {
                Verdict::Yes => {}
                Verdict::Unknown(_) if unknown.len() + 1 < patience => unknown.push(verdict),
                _ => return Ok(verdict),
            }
        }
        let values = axioms.iter().flat_map(Axiom::symbols).filter(|symbol| symbol.is_value());
        if self.unknown_among(values)?.is_empty() {
            return Ok(unknown.pop().unwrap_or(Verdict::Yes));
        }
        // One more value changes nothing only if all models are infinite, which takes a function.
        let is_function = |symbol: &Symbol| symbol.arity() > 0 && !symbol.is_predicate();
        Ok(match inquiry.is_consistent(allowance)? {
            Ok(false) => Verdict::Yes,
            Ok(true) if !self.symbols.all()?.iter().any(|(s, _)| is_function(s)) => Verdict::No,
            Ok(true) => Verdict::Unknown(StopReason::Equality),
            Err(reason) => Verdict::Unknown(reason),
        })
    }
}
