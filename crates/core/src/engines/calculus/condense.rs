//! Condensation: the shortest clause that is equivalent to a given one under θ-subsumption.
//!
//! A literal can go if the clause subsumes what remains without it. One pass is enough, because a
//! literal that cannot go from a clause cannot go from an equivalent part of it either.

use super::subsume::Subsumption;
use super::term::{Lit, Terms};
use super::tuning::condense::LOOKS_A_STEP;
use crate::limits::{Budget, StopReason};

/// Condenses `clause`, and says whether that shortened it. `test` must include as sets.
pub(crate) fn condense(
    clause: &mut Vec<Lit>,
    terms: &Terms,
    test: &mut Subsumption,
    budget: &mut Budget<'_>,
) -> Result<bool, StopReason> {
    let length = clause.len();
    for index in (0..length).rev() {
        budget.spend(clause.len() as u64 / LOOKS_A_STEP)?;
        let lit = clause[index];
        let alike = |&other: &Lit| other != lit && terms.key(other) == terms.key(lit);
        if terms.is_ground(lit.atom()) || !clause.iter().any(alike) {
            continue;
        }
        let mut rest = clause.clone();
        rest.remove(index);
        if test.holds(terms, &[lit], &rest, budget)? && test.holds(terms, clause, &rest, budget)? {
            *clause = rest;
        }
    }
    Ok(clause.len() < length)
}
