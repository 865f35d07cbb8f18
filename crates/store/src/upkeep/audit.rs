//! Checking what a snapshot says, by working it out again.

use kbctl_core::storage::{self, Tally};
use kbctl_core::{Axiom, KnowledgeBase, Limits, Status, StopReason, Summary};
use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::snapshot::Snapshot;

/// How a snapshot compares with a fresh compilation of its axioms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Audit {
    /// It holds exactly their primes.
    Confirmed,
    /// Its tables agree with each other, but it or the fresh result is partial.
    Undecided(StopReason),
    /// It is wrong, in the way that the text says.
    Refuted(&'static str),
}

impl Snapshot {
    /// Reads all of it, compiles its axioms again, and compares.
    pub fn audit(&self, limits: &Limits) -> Result<Audit, Error> {
        self.version.own(audit(&self.knowledge_base(), limits))
    }
}

fn audit(stored: &KnowledgeBase, limits: &Limits) -> Result<Audit, kbctl_core::Error> {
    let axioms = stored.axioms()?;
    if !counts_are_right(stored)? {
        return Ok(Audit::Refuted("its totals are not those of the clauses it holds"));
    }
    let mut fresh = KnowledgeBase::default();
    fresh.add(&axioms, limits)?;
    if !indexes_are_right(stored, &fresh, &axioms)? {
        return Ok(Audit::Refuted("its indexes do not match its axioms"));
    }
    let is_outlined = outlines_agree(stored, &fresh, limits)?;
    let (stored, fresh) = (stored.summary(), fresh.summary());
    let primes =
        |s: &Summary| (s.status(), s.fingerprint(), Vec::from_iter(s.by_length()), s.definitions());
    Ok(match (stored.status(), fresh.status()) {
        (Status::Partial(reason), _) | (_, Status::Partial(reason)) if is_outlined => {
            Audit::Undecided(reason)
        }
        (Status::Complete | Status::Inconsistent, Status::Complete | Status::Inconsistent)
            if primes(&stored) != primes(&fresh) =>
        {
            Audit::Refuted("its primes are not those of its axioms")
        }
        _ if is_outlined => Audit::Confirmed,
        _ => Audit::Refuted("its outline is not that of its axioms"),
    })
}

/// Whether the stored outline, if there is one, is as large as it says; and whether each outline
/// has all that the other does, if both are complete.
fn outlines_agree(
    stored: &KnowledgeBase,
    fresh: &KnowledgeBase,
    limits: &Limits,
) -> Result<bool, kbctl_core::Error> {
    let Some(&summary) = stored.summary().outline() else { return Ok(true) };
    let (stored, fresh) = (stored.outline(limits)?, fresh.outline(limits)?);
    let are_complete =
        [&stored, &fresh].iter().all(|one| one.summary().status() == Status::Complete);
    let are_same = || FxHashSet::from_iter(stored.iter()) == FxHashSet::from_iter(fresh.iter());
    Ok(summary.members() == stored.summary().members() && (!are_complete || are_same()))
}

fn counts_are_right(kb: &KnowledgeBase) -> Result<bool, kbctl_core::Error> {
    let (totals, tables, _) = storage::contents(kb);
    let mut results = Vec::new();
    for tables in tables.iter() {
        tables.parts.scan(None, &mut |_, part| {
            results.push(part.compiled.clone());
            true
        })?;
    }
    Ok(Tally::recount(&results) == totals.tally)
}

fn indexes_are_right(
    stored: &KnowledgeBase,
    fresh: &KnowledgeBase,
    axioms: &[Axiom],
) -> Result<bool, kbctl_core::Error> {
    for axiom in axioms {
        if stored.axiom(axiom.id())?.as_ref() != Some(axiom) {
            return Ok(false);
        }
    }
    Ok(stored.summary().axioms() == axioms.len() as u64 && stored.symbols()? == fresh.symbols()?)
}
