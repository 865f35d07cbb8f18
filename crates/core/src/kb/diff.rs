//! Comparing two versions: their axioms, their primes and their strength.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compiled::Form;
use super::query::Inquiry;
use super::{KnowledgeBase, Primes, Verdict};
use crate::error::Result;
use crate::ground::GroundPi;
use crate::limits::{Allowance, Limits, Status};
use crate::logic::{Axiom, Clause, Id, Residue};
use crate::storage::{Part, Totals};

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

/// The primes that only one of two versions has. Both sets are partial if a changed part is.
#[derive(Clone, Debug)]
pub struct PrimeChanges {
    gained: Primes,
    lost: Primes,
}

impl KnowledgeBase {
    /// What changes from this version to `later`.
    pub fn diff(&self, later: &KnowledgeBase, limits: &Limits) -> Result<Diff> {
        let allowance = Allowance::start(limits);
        let (added, retracted) = (later.axioms_not_in(self)?, self.axioms_not_in(later)?);
        let keeps = later.entails_all(&retracted, &allowance)?;
        let adds_nothing = self.entails_all(&added, &allowance)?;
        let relation = match (keeps, adds_nothing) {
            (Some(true), Some(true)) => Relation::Equivalent,
            (Some(true), Some(false)) => Relation::Stronger,
            (Some(false), Some(true)) => Relation::Weaker,
            (Some(false), Some(false)) => Relation::Incomparable,
            (None, _) | (_, None) => Relation::Unknown,
        };
        let primes = PrimeChanges::between(&self.all_parts()?, &later.all_parts()?, &allowance);
        Ok(Diff { added, retracted, primes, relation })
    }

    fn axioms_not_in(&self, other: &KnowledgeBase) -> Result<Vec<Axiom>> {
        let theirs: FxHashSet<Id> = other.positions.all()?.into_iter().map(|(id, _)| id).collect();
        let mut ours = self.positions.all()?;
        ours.retain(|(id, _)| !theirs.contains(id));
        ours.sort_by_key(|(_, position)| *position);
        ours.into_iter().map(|(_, position)| self.axiom_at(position)).collect()
    }

    /// Asks about formulas, not their clauses: another version has other Skolem symbols.
    fn entails_all(&self, axioms: &[Axiom], allowance: &Allowance) -> Result<Option<bool>> {
        let (mut inquiry, mut unknown) = (Inquiry::new(self), 0u64);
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

impl PrimeChanges {
    /// The primes of the later version that the earlier lacks.
    pub fn gained(&self) -> &Primes {
        &self.gained
    }

    /// The primes of the earlier version that the later lacks.
    pub fn lost(&self) -> &Primes {
        &self.lost
    }

    pub(super) fn between(
        old: &[Arc<Part>],
        new: &[Arc<Part>],
        allowance: &Allowance,
    ) -> Option<Self> {
        let (old, new) = (effective(old), effective(new));
        let (old, new) = (not_among(&old, &new), not_among(&new, &old));
        let none = Primes::none(&Totals::default().summary());
        let (mut lost, mut gained) = (none.clone(), none);
        if old.is_empty() || new.is_empty() {
            old.iter().for_each(|part| lost.include(&part.compiled, &part.tally));
            new.iter().for_each(|part| gained.include(&part.compiled, &part.tally));
        } else {
            let by_diagram = old.iter().chain(&new).any(|part| diagram(part).is_some());
            let (old, new) = (Side::of(&old, by_diagram), Side::of(&new, by_diagram));
            let (only_old, only_new) =
                GroundPi::difference(&old.diagrams(), &new.diagrams(), allowance).ok()?;
            lost.include_diagram(only_old);
            gained.include_diagram(only_new);
            lost.include_listed(old.listed_not_in(&new));
            gained.include_listed(new.listed_not_in(&old));
        }
        for part in old.iter().chain(&new) {
            lost.mark(part.compiled.status().stopped_by());
            gained.mark(part.compiled.status().stopped_by());
        }
        Some(PrimeChanges { gained, lost })
    }
}

/// The parts that make up π: an inconsistent one stands for all.
fn effective(parts: &[Arc<Part>]) -> Vec<&Part> {
    let parts = parts.iter().map(Arc::as_ref);
    match parts.clone().find(|part| part.compiled.status() == Status::Inconsistent) {
        Some(inconsistent) => vec![inconsistent],
        None => parts.collect(),
    }
}

fn not_among<'a>(own: &[&'a Part], others: &[&Part]) -> Vec<&'a Part> {
    let theirs: FxHashSet<Residue> = others.iter().map(|part| part.tally.fingerprint).collect();
    own.iter().copied().filter(|part| !theirs.contains(&part.tally.fingerprint)).collect()
}

/// The primes of some parts. A ground prime can pass from one engine to the other between versions,
/// so where the parts have diagrams, all ground primes are compared as diagrams.
struct Side<'a> {
    diagrams: Vec<&'a GroundPi>,
    other_ground: GroundPi,
    listed: Vec<(Id, &'a Clause)>,
}

impl<'a> Side<'a> {
    fn of(parts: &[&'a Part], by_diagram: bool) -> Self {
        let all_listed = parts.iter().flat_map(|part| part.compiled.listed());
        let (ground, rest): (Vec<_>, Vec<_>) =
            all_listed.partition(|c| by_diagram && c.is_ground());
        Side {
            diagrams: parts.iter().filter_map(|part| diagram(part)).collect(),
            other_ground: GroundPi::listing(&ground.into_iter().cloned().collect::<Vec<_>>()),
            listed: rest.into_iter().map(|clause| (clause.id(), clause)).collect(),
        }
    }

    fn diagrams(&self) -> Vec<&GroundPi> {
        self.diagrams.iter().copied().chain([&self.other_ground]).collect()
    }

    fn listed_not_in(&self, other: &Side<'_>) -> Vec<Clause> {
        let theirs: FxHashSet<Id> = other.listed.iter().map(|(id, _)| *id).collect();
        let own = self.listed.iter().filter(|(id, _)| !theirs.contains(id));
        own.map(|&(_, clause)| clause.clone()).collect()
    }
}

fn diagram(part: &Part) -> Option<&GroundPi> {
    match &part.compiled.0 {
        Form::Ground(pi) => Some(pi),
        Form::Clause(_) | Form::FirstOrder(_) => None,
    }
}
