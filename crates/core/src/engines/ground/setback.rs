//! Not failing twice in the same way.
//!
//! Nothing early in a race tells that it will fail, but a race that has failed tells that one on
//! nearly the same clauses will. So a partial result remembers its failure, and a change gets a
//! short attempt until it takes away the clauses that were blamed, or a good part of them all.

use super::{Cnf, GroundPi, without_limits};
use crate::engines::ground::tuning::setback::{MARGIN, MOST_BLAMED};
use crate::engines::sat::Lit;
use crate::limits::Budget;
use crate::logic::{Atom, Clause};

/// A compilation that used up its budget.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Setback {
    pub steps: u64,
    /// How many literals its clauses had once they were simplified.
    pub size: u64,
    /// Over levels: the clauses whose addition ended a complete π, or else those with the atom at
    /// which growth stuck.
    pub blamed: Cnf,
}

impl Setback {
    /// Whether less than half of the blamed clauses are `gone`.
    fn survives(&self, gone: impl Fn(&[Lit]) -> bool) -> bool {
        2 * self.blamed.clauses().filter(|clause| gone(clause)).count() < self.blamed.len().max(1)
    }
}

impl GroundPi {
    /// Whether its failure foretells that of `budget` on `clauses`, which simplify to this `size`.
    pub(super) fn discourages(&self, clauses: &[Clause], size: u64, budget: &Budget<'_>) -> bool {
        self.notes.setback.as_ref().is_some_and(|setback| {
            let alike = size >= setback.size - setback.size / MARGIN
                && budget.remaining() <= setback.steps.saturating_add(setback.steps / MARGIN);
            alike && {
                let present = Rivals::new(clauses);
                setback.survives(|blamed| !present.keep(&self.clause(blamed)))
            }
        })
    }

    /// Whether adding `new` does away with what was blamed for its failure.
    pub(super) fn is_relieved_by(&self, new: &[Clause]) -> bool {
        self.notes.setback.as_ref().is_some_and(|setback| {
            let new = Rivals::new(new);
            !setback.survives(|blamed| new.displace(&self.clause(blamed)))
        })
    }

    /// Its setback, for a `later` result.
    pub(super) fn setback_for(&self, later: &GroundPi) -> Option<Setback> {
        let setback = self.notes.setback.as_ref()?;
        let blamed: Vec<Clause> = setback.blamed.clauses().map(|lits| self.clause(lits)).collect();
        let known = |clause: &Clause| clause.atoms().all(|atom| later.levels().contains_key(atom));
        let blamed = later.over_levels(&Vec::from_iter(blamed.into_iter().filter(known)));
        Some(Setback { blamed, ..*setback })
    }
}

/// The clauses to blame for a failure: the few that `complete` lacks, or else those with `stuck`.
pub(super) fn blame(
    clauses: &[Clause],
    complete: Option<&GroundPi>,
    stuck: Option<&Atom>,
) -> Vec<Clause> {
    let present = Rivals::new(clauses);
    let first = |suspect: &dyn Fn(&Clause) -> bool| -> Vec<Clause> {
        let suspects = clauses.iter().filter(|clause| suspect(clause) && present.keep(clause));
        suspects.take(MOST_BLAMED).cloned().collect()
    };
    let added = complete.map(|pi| first(&|clause| pi.subsuming(clause.literals()).is_none()));
    added
        .filter(|added| (1..MOST_BLAMED).contains(&added.len()))
        .unwrap_or_else(|| first(&|clause| clause.atoms().any(|atom| Some(atom) == stuck)))
}

/// Clauses, arranged to tell what they leave of another.
struct Rivals(GroundPi);

impl Rivals {
    fn new(clauses: &[Clause]) -> Self {
        let (atoms, cnf) = super::numbered(clauses);
        let diagram = without_limits(atoms.len(), |manager| {
            let all = manager.set_of(cnf.clauses())?;
            manager.minimal(all)
        });
        Rivals(GroundPi::new(atoms, diagram))
    }

    /// Whether one of them is a proper part of `clause`, or fixes one of its atoms.
    fn displace(&self, clause: &Clause) -> bool {
        let fixed = |literal| self.0.lit(literal).and_then(|lit| self.0.subsuming_sorted(&[!lit]));
        self.0.subsuming(clause.literals()).is_some_and(|part| part.len() < clause.len())
            || clause.literals().iter().any(|literal| fixed(literal).is_some())
    }

    /// Whether `clause` is one of them, and not displaced.
    fn keep(&self, clause: &Clause) -> bool {
        self.0.subsuming(clause.literals()).is_some() && !self.displace(clause)
    }
}
