//! What a change does after a compilation has failed.

use super::*;
use crate::engines::ground::tuning::setback::SHORT_ATTEMPT;

/// A little more than a short attempt for each unit of `effort`.
fn modest(effort: u64) -> Allowance {
    Allowance::start(&Limits::default().with_effort(8 * effort))
}

/// Clauses that no [`modest`] budget compiles, over the atoms up to 60.
fn hopeless() -> Vec<Numbers> {
    let rng = &mut SmallRng::seed_from_u64(30);
    let distinct = |c: &Numbers| BTreeSet::from_iter(c.iter().map(|n| n.abs())).len() == 3;
    std::iter::repeat_with(|| oracle::random_clause(rng, 60, 3))
        .filter(distinct)
        .take(120)
        .collect()
}

fn after(earlier: &GroundPi, all: &[Numbers], allowance: &Allowance) -> GroundPi {
    reloaded(&GroundPi::compile(&clauses(all), &[earlier], allowance))
}

fn failed(all: &[Numbers]) -> GroundPi {
    let pi = reloaded(&GroundPi::compile(&clauses(all), &[], &modest(1)));
    assert!(!was_short(&pi));
    pi
}

fn was_short(pi: &GroundPi) -> bool {
    assert_eq!(pi.status(), Status::Partial(StopReason::Effort));
    pi.notes.cost < SHORT_ATTEMPT * 5 / 4
}

fn blamed(pi: &GroundPi) -> Vec<Numbers> {
    let blamed = pi.notes.setback.iter().flat_map(|setback| setback.blamed.clauses());
    blamed.map(|lits| oracle::numbers(&pi.clause(lits))).collect()
}

fn without(all: &[Numbers], gone: &[Numbers]) -> Vec<Numbers> {
    all.iter().filter(|c| !gone.contains(&oracle::numbers(&oracle::clause(c)))).cloned().collect()
}

#[test]
fn small_changes_get_a_short_attempt_until_they_add_up() {
    let all = hopeless();
    let first = failed(&all);
    let mut all = [blamed(&first), without(&all, &blamed(&first))].concat();
    all.insert(0, vec![-1, 70]);
    let mut pi = GroundPi::add(&[&first], &clauses(&all[..1]), &modest(1)).unwrap();
    for (left, short) in [(120, true), (112, true), (100, false)] {
        assert_eq!(blamed(&pi), blamed(&first));
        pi = after(&pi, &all[..left], &modest(1));
        assert_eq!(was_short(&pi), short, "{left} clauses");
    }
}

#[test]
fn a_larger_budget_and_resuming_are_never_cut_short() {
    let all = hopeless();
    let pi = failed(&all);
    assert!(!was_short(&after(&pi, &all, &modest(2))));
    let resumed = after(&pi, &all, &modest(1)).resume(&clauses(&all), &modest(1));
    assert!(!was_short(&resumed));
    assert_eq!(blamed(&resumed), blamed(&pi));
}

#[test]
fn only_running_out_of_steps_is_a_setback() {
    for (limits, reason) in every_limit() {
        let pi = GroundPi::compile(&clauses(&hopeless()), &[], &Allowance::start(&limits));
        assert_eq!(pi.notes.setback.is_some(), reason == StopReason::Effort);
    }
}

#[test]
fn removing_the_blamed_clauses_earns_a_whole_attempt() {
    let all = hopeless();
    let pi = failed(&all);
    assert!((1..12).contains(&blamed(&pi).len()));
    assert!(!was_short(&after(&pi, &without(&all, &blamed(&pi)), &modest(1))));
}

#[test]
fn the_clauses_that_ended_a_complete_result_are_blamed_until_they_are_subsumed() {
    let (switch, other) = (61, 62);
    let mut all: Vec<Numbers> = (1..=60).map(|n| vec![-n, 100 + n, 200 + n]).collect();
    let complete = compiled(&all);
    all.extend(hopeless().into_iter().map(|clause| [clause, vec![switch]].concat()));
    let pi = after(&complete, &all, &modest(1));
    assert_eq!(blamed(&pi).len(), hopeless().len());

    let unrelated = GroundPi::add(&[&pi], &clauses(&[vec![switch, other]]), &modest(1));
    assert_eq!(unrelated.unwrap().status(), pi.status());
    all.push(vec![switch]);
    assert!(GroundPi::add(&[&pi], &clauses(all.last()), &modest(1)).is_none());
    assert_eq!(after(&pi, &all, &modest(1)).tally(), compiled(&all).tally());
}
