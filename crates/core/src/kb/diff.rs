//! Comparing two versions: their axioms, their primes and their strength.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::query::Inquiry;
use super::{KnowledgeBase, PrimeChanges, Verdict};
use crate::error::Result;
use crate::kb::parts::Position;
use crate::limits::{Allowance, Limits};
use crate::logic::{Axiom, Id};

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
        let (old, new) = (self.positions.all()?, later.positions.all()?);
        let (added, retracted) =
            (later.axioms_not_in(&new, &old)?, self.axioms_not_in(&old, &new)?);
        let keeps = later.entails(self, &retracted, &allowance)?;
        let adds_nothing = self.entails(later, &added, &allowance)?;
        let relation = match (keeps, adds_nothing) {
            (Some(true), Some(true)) => Relation::Equivalent,
            (Some(true), Some(false)) => Relation::Stronger,
            (Some(false), Some(true)) => Relation::Weaker,
            (Some(false), Some(false)) => Relation::Incomparable,
            (None, _) | (_, None) => Relation::Unknown,
        };
        let primes = PrimeChanges::of_parts(&self.all_parts()?, &later.all_parts()?, &allowance);
        Ok(Diff { added, retracted, primes, relation })
    }

    /// The axioms among its `own` whose ids `other` lacks, in the order in which they came.
    fn axioms_not_in(
        &self,
        own: &[(Id, Position)],
        other: &[(Id, Position)],
    ) -> Result<Vec<Axiom>> {
        let theirs: FxHashSet<&Id> = other.iter().map(|(id, _)| id).collect();
        let only_ours = own.iter().filter(|(id, _)| !theirs.contains(id));
        let positions: BTreeSet<Position> = only_ours.map(|(_, position)| *position).collect();
        positions.into_iter().map(|position| self.axiom_at(position)).collect()
    }

    /// Whether it entails `other`, which has just these `axioms` besides some of its own. It asks
    /// about their formulas, not their clauses: the other version has other Skolem symbols.
    fn entails(
        &self,
        other: &KnowledgeBase,
        axioms: &[Axiom],
        allowance: &Allowance,
    ) -> Result<Option<bool>> {
        let (mut inquiry, mut unknown) = (Inquiry::new(self), 0u64);
        if !other.totals.inconsistent.is_empty() {
            return Ok(inquiry.is_consistent(allowance)?.ok().map(|consistent| !consistent));
        }
        for axiom in axioms {
            let share = allowance.share(1 << unknown.min(12));
            match inquiry.answer_within(&axiom.formula(), &share)?.verdict() {
                Verdict::Yes => {}
                Verdict::No => return Ok(Some(false)),
                Verdict::Unknown(_) => unknown += 1,
            }
        }
        Ok((unknown == 0).then_some(true))
    }
}
