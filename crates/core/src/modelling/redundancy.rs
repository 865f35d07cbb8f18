//! The constraints that a model can do without.
//!
//! Two constraints may each follow from the other. So one that is found is left out before the next
//! is tried, and the last is tried first: of two that say the same, the earlier stays.

use super::reasons::Switches;
use crate::limits::{Allowance, StopReason};
use crate::logic::Axiom;

/// Their indexes in ascending order, and the limit that kept the earlier ones from being tried.
pub(super) fn redundant(
    axioms: &[Axiom],
    allowance: &Allowance,
) -> (Vec<usize>, Option<StopReason>) {
    let is_constraint = |axiom: &Axiom| axiom.role().is_none();
    let mut untried = Vec::from_iter((0..axioms.len()).filter(|&it| is_constraint(&axioms[it])));
    let mut switches = Switches::new(axioms, is_constraint);
    let (mut budget, mut found) = (switches.budget(allowance), Vec::new());
    let mut search = || {
        while let Some(index) = untried.pop() {
            let follows =
                switches.support(&untried, axioms[index].clauses(), &mut budget)?.is_some();
            switches.fix(index, !follows);
            found.extend(follows.then_some(index));
        }
        Ok(())
    };
    let stopped_by = search().err();
    found.reverse();
    (found, stopped_by)
}
