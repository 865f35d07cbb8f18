//! The primes that only one of two sets has, found on the diagrams without listing them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::engines::ground::GroundPi;
use crate::kb::Primes;
use crate::kb::parts::Part;
use crate::limits::{Allowance, Status, StopReason};
use crate::logic::{Checksum, Clause, Filter, Id};

/// The primes that only one of two versions has. If a changed part is partial, nothing can be
/// said of them, so both sets are empty and partial.
#[derive(Clone, Debug)]
pub struct PrimeChanges {
    pub(crate) gained: Primes,
    lost: Primes,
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

    pub(in crate::kb) fn is_exact(&self) -> bool {
        self.gained.summary().status().stopped_by().is_none()
    }

    pub(in crate::kb) fn filtered(&self, filter: &Filter) -> Self {
        PrimeChanges { gained: self.gained.filtered(filter), lost: self.lost.filtered(filter) }
    }

    pub(in crate::kb) fn of_parts(
        old: &[Arc<Part>],
        new: &[Arc<Part>],
        allowance: &Allowance,
    ) -> Option<Self> {
        let (old, new) = (effective(old), effective(new));
        Self::between(not_among(&old, &new), not_among(&new, &old), allowance).ok()
    }

    pub(crate) fn between(
        old: Primes,
        new: Primes,
        allowance: &Allowance,
    ) -> Result<Self, StopReason> {
        let stopped_by =
            old.summary().status().stopped_by().or(new.summary().status().stopped_by());
        let (mut lost, mut gained) = match stopped_by {
            Some(_) => (Primes::none(), Primes::none()),
            None if old.is_empty() || new.is_empty() => (old, new),
            None => difference(&old, &new, allowance)?,
        };
        lost.mark(stopped_by);
        gained.mark(stopped_by);
        Ok(PrimeChanges { gained, lost })
    }
}

fn difference(
    old: &Primes,
    new: &Primes,
    allowance: &Allowance,
) -> Result<(Primes, Primes), StopReason> {
    let by_diagram = old.diagrams().chain(new.diagrams()).next().is_some();
    let (old, new) = (Side::of(old, by_diagram), Side::of(new, by_diagram));
    let (mut lost, mut gained) = (Primes::none(), Primes::none());
    if by_diagram {
        let (only_old, only_new) =
            GroundPi::difference(&old.diagrams(), &new.diagrams(), allowance)?;
        lost.include_diagram(only_old);
        gained.include_diagram(only_new);
    }
    lost.include_listed(old.listed_not_in(&new));
    gained.include_listed(new.listed_not_in(&old));
    Ok((lost, gained))
}

/// The parts that make up π: an inconsistent one stands for all.
fn effective(parts: &[Arc<Part>]) -> Vec<&Part> {
    let parts = parts.iter().map(Arc::as_ref);
    match parts.clone().find(|part| part.compiled.status() == Status::Inconsistent) {
        Some(inconsistent) => vec![inconsistent],
        None => parts.collect(),
    }
}

/// The primes of those of `own` that differ from all `others`.
fn not_among(own: &[&Part], others: &[&Part]) -> Primes {
    let theirs: FxHashSet<Checksum> = others.iter().map(|part| part.tally.fingerprint).collect();
    let mut primes = Primes::none();
    for part in own.iter().filter(|part| !theirs.contains(&part.tally.fingerprint)) {
        match part.compiled.status() {
            Status::Inconsistent => primes.include_listed(vec![Clause::empty()]),
            _ => primes.include(&part.compiled, &part.tally),
        }
        primes.mark(part.compiled.status().stopped_by());
    }
    primes
}

/// A ground prime can pass from one engine to the other between versions, so where either side has
/// a diagram, all ground primes are compared as diagrams.
struct Side<'a> {
    diagrams: Vec<&'a GroundPi>,
    other_ground: Option<GroundPi>,
    listed: Vec<(Id, &'a Clause)>,
}

impl<'a> Side<'a> {
    fn of(primes: &'a Primes, by_diagram: bool) -> Self {
        let (ground, rest): (Vec<_>, Vec<_>) =
            primes.listed().partition(|c| by_diagram && c.is_ground());
        let ground: Vec<Clause> = ground.into_iter().cloned().collect();
        Side {
            diagrams: primes.diagrams().collect(),
            other_ground: (!ground.is_empty()).then(|| GroundPi::listing(&ground)),
            listed: rest.into_iter().map(|clause| (clause.id(), clause)).collect(),
        }
    }

    fn diagrams(&self) -> Vec<&GroundPi> {
        self.diagrams.iter().copied().chain(&self.other_ground).collect()
    }

    fn listed_not_in(&self, other: &Side<'_>) -> Vec<Clause> {
        let theirs: FxHashSet<Id> = other.listed.iter().map(|(id, _)| *id).collect();
        let own = self.listed.iter().filter(|(id, _)| !theirs.contains(id));
        own.map(|&(_, clause)| clause.clone()).collect()
    }
}
