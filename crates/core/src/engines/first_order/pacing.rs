//! How much of the budget a run of INCRPI gets.
//!
//! A large finite π deserves the whole budget. An infinite one would turn all of it into clauses
//! that have to be stored and loaded, and that search does not need. So a run that outlasts a first
//! instalment compiles its rules alone, on the side, and goes on only if those do not keep growing.

use rustc_hash::FxHashMap;

use super::incrpi::Incrpi;
use crate::engines::calculus::given_clause::Policy;
use crate::engines::calculus::term::{Lit, Terms};
use crate::engines::first_order::tuning::pacing::{FIRST_INSTALMENT, GLANCE, PROBE, TOP_UP};
use crate::limits::{Allowance, Budget, StopReason, Task};

/// What can be hoped of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prospect {
    /// It may reach π.
    Open,
    /// It cannot, because the clauses have equations.
    Equality,
    /// An earlier run on most of these clauses was stopped.
    StoppedBefore,
}

/// Runs `engine` for as much of `budget` as is worth spending. False if it has found that the rules
/// keep growing.
pub(super) fn run(
    engine: &mut Incrpi,
    prospect: Prospect,
    budget: &mut Budget<'_>,
) -> Result<bool, StopReason> {
    let allowance = budget.allowance();
    let first = if prospect == Prospect::StoppedBefore { TOP_UP } else { FIRST_INSTALMENT };
    match engine.saturate(&mut instalment(allowance, first)) {
        Err(StopReason::Effort) if prospect == Prospect::Open => {}
        result => return result.map(|()| true),
    }
    if rules_keep_growing(engine, allowance)? {
        allowance.phase(|| "the rules keep giving longer clauses: π looks infinite".into());
        return Ok(false);
    }
    engine.saturate(budget).map(|()| true)
}

fn instalment(allowance: &Allowance, divisor: u64) -> Budget<'_> {
    let whole = allowance.budget(Task::FirstOrder, 0);
    whole.slice(whole.remaining() / divisor)
}

/// Whether the generators that are not ground facts, compiled alone, outgrow themselves and do not
/// come to an end. Over finitely many symbols, infinitely many clauses must repeat one ever more.
fn rules_keep_growing(engine: &Incrpi, allowance: &Allowance) -> Result<bool, StopReason> {
    let mut probe = Incrpi::default();
    let mut reading = instalment(allowance, PROBE);
    for id in engine.eta.ids().filter(|&id| engine.role(id).generator) {
        let clause = engine.eta.clause(id);
        let is_rule = !clause.iter().all(|lit| engine.terms.is_ground(lit.atom()));
        if is_rule && !finished(probe.assume(&engine.terms.export(clause), &mut reading))? {
            break;
        }
    }
    let before = most_repeats(&probe);
    Ok(!finished(probe.saturate(&mut instalment(allowance, GLANCE)))?
        && most_repeats(&probe) > before
        && !finished(probe.saturate(&mut instalment(allowance, PROBE)))?)
}

pub(super) fn finished(result: Result<(), StopReason>) -> Result<bool, StopReason> {
    match result {
        Err(StopReason::Effort) => Ok(false),
        other => other.map(|()| true),
    }
}

pub(super) fn most_repeats(engine: &Incrpi) -> usize {
    engine.eta.ids().map(|id| repeats(&engine.terms, engine.eta.clause(id))).max().unwrap_or(0)
}

/// How often the commonest predicate or function occurs under one sign.
pub(super) fn repeats(terms: &Terms, clause: &[Lit]) -> usize {
    let mut counts = FxHashMap::default();
    for lit in clause {
        terms.walk(lit.atom(), &mut |term| {
            if !terms.is_flat(term) {
                *counts.entry((lit.is_positive(), terms.head(term))).or_insert(0) += 1;
            }
        });
    }
    counts.into_values().max().unwrap_or(0)
}
