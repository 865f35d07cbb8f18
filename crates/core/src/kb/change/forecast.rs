//! Whether the π of a first-order part is worth attempting, going by what became of it before.

use std::sync::Arc;

use super::modelling::Makeup;
use crate::engines::first_order::{facts_can_end, is_out_of_reach, is_plainly_infinite};
use crate::kb::parts::Part;
use crate::kb::tuning::change_build::{MANY_FACTS, RELIEF, SAMPLE};
use crate::limits::{Allowance, Status, StopReason};
use crate::logic::Clause;

/// The status of π, if it is not worth attempting. The part carries on a `resting` one, for
/// which it was not, or joins `compiled` ones.
pub(super) fn forecast(
    makeup: &Makeup<'_>,
    resting: Option<&Part>,
    compiled: &[Arc<Part>],
    allowance: &Allowance,
) -> Option<Status> {
    let (rules, facts) = (makeup.rules(), makeup.facts());
    let is_relieved = makeup.departed.len() as u64 * RELIEF > facts + rules.len() as u64;
    // One rule more or less among hundreds is not what decides.
    let is_renewed = makeup.has_new_rules() && rules.len() <= SAMPLE;
    let size = facts + rules.len() as u64;
    let before = resting.and_then(|part| part.compiled.status().stopped_by());
    let reason = if rules.is_empty() {
        return Some(Status::Complete);
    } else if has_contradiction(compiled) {
        return None;
    } else if rules.iter().any(Clause::has_tests) {
        Some(StopReason::Equality)
    } else if allowance.is_raised() {
        return None;
    } else if rules.iter().any(Clause::has_equality) {
        (size > SAMPLE as u64 || !makeup.has_new_rules()).then_some(StopReason::Equality)
    } else if before.is_some() && !is_renewed && !is_relieved {
        before.filter(|_| size > SAMPLE as u64 || !facts_can_end(&rules))
    } else {
        let is_large = facts > MANY_FACTS;
        let sample = || {
            let all = Vec::from_iter(
                makeup.arrived.iter().chain(&makeup.kept).filter(|piece| piece.is_fact),
            );
            Vec::from_iter(
                all.iter().step_by(all.len() / SAMPLE + 1).map(|piece| piece.clause.clone()),
            )
        };
        // Once the time is up, attempting a small part takes less than this.
        let is_late = size <= SAMPLE as u64 && allowance.poll().is_err();
        let is_hopeless = !is_late && is_plainly_infinite(&rules)
            || is_large && is_out_of_reach(&rules, (&sample(), facts as usize), allowance);
        is_hopeless.then_some(StopReason::Effort)
    };
    reason
        .inspect(|_| allowance.phase(|| "π is out of reach, and is not attempted".into()))
        .map(Status::Partial)
}

pub(super) fn has_contradiction(parts: &[Arc<Part>]) -> bool {
    parts.iter().any(|part| part.compiled.status() == Status::Inconsistent)
}
