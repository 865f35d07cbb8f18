use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{FLAT, HORN, NESTED, clauses, effort, models, naive, show};
use crate::engines::first_order::Saturation;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Clause, Id, Tally};

const TRANSITIVE: &str = "~r(X,Y) | ~r(Y,Z) | r(X,Z)\nr(a,b)\nr(b,c)\n";

fn compile(input: &[Clause]) -> Saturation {
    Saturation::add(&[], input, &effort(1000))
}

fn ids(clauses: &[Clause]) -> BTreeSet<Id> {
    clauses.iter().map(Clause::id).collect()
}

fn reloaded(saturation: &Saturation) -> Saturation {
    Saturation::from_image(saturation.image()).unwrap()
}

#[track_caller]
fn assert_primes(saturation: &Saturation, expected: &[Clause], context: &str) {
    let got = saturation.clauses();
    assert_eq!(saturation.status().stopped_by(), None, "{context}");
    assert!(ids(got) == ids(expected), "{context}gave\n{}not\n{}", show(got), show(expected));
    assert_eq!(saturation.tally(), Tally::of(expected), "{context}");
}

/// Random sets whose π the naive closure finds, each with that π.
fn finite_samples(seeds: std::ops::Range<u64>) -> Vec<(Vec<Clause>, Vec<Clause>)> {
    let inputs = seeds.clone().flat_map(|seed| [FLAT, HORN, NESTED].map(|v| v.sample(seed, 7)));
    let samples: Vec<_> = inputs.filter_map(|x| naive::primes(&x).map(|pi| (x, pi))).collect();
    assert!(samples.len() > seeds.count(), "too few closures were finite");
    samples
}

#[test]
fn known_closures() {
    for (input, primes) in [
        ("q(Y)\n~r(f(X),b)\np(X) | r(Y,b) | ~q(Z)", "q(Y)\n~r(f(X),b)\np(X)"),
        ("p(X,Y) | p(Y,X)\n~p(X,Y) | ~p(Y,X)", "$false"),
        ("p(X,Y) | p(Y,X)\np(a,a)\n~p(X,X) | q(X)", "p(X,Y) | p(Y,X)\nq(X)"),
        ("p(X,X)\n~p(X,Y) | ~p(Y,X)", "$false"),
        ("p(X) | p(Y)\nq(X) | q(a) | r(Y) | r(Z)", "p(X)\nq(a) | r(X)"),
        ("p(X,X)\n~p(Y,f(Y))", "p(X,X)\n~p(Y,f(Y))"),
        ("p(a,X) | r(X)\n~p(Z,f(Z))", "p(a,X) | r(X)\n~p(Z,f(Z))\nr(f(a))"),
        ("~p(X,Y,Z) | p(Y,Z,X)", "~p(X,Y,Z) | p(Y,Z,X)\n~p(X,Y,Z) | p(Z,X,Y)"),
        ("~p(X) | p(f(X))\n~q(X) | p(X)\nq(X)", "p(X)\nq(X)"),
    ] {
        assert_primes(&compile(&clauses(input)), &clauses(primes), input);
    }
}

#[test]
fn a_batch_gives_the_naive_closure() {
    for (input, primes) in finite_samples(0..300) {
        assert_primes(&compile(&input), &primes, &show(&input));
    }
}

#[test]
fn single_additions_give_the_naive_closure() {
    for (input, primes) in finite_samples(300..450) {
        let mut pi = compile(&[]);
        for (turn, clause) in input.iter().enumerate() {
            pi = if turn % 3 == 2 { reloaded(&pi) } else { pi };
            assert_eq!(pi.tally(), Tally::of(pi.clauses()));
            pi = Saturation::add(&[&pi], std::slice::from_ref(clause), &effort(3));
        }
        assert_primes(&pi.resume(&effort(1000)), &primes, &show(&input));
    }
}

#[test]
fn what_is_held_is_true_in_small_models_and_covers_the_input() {
    for seed in 0..60 {
        let input = NESTED.sample(seed, 5);
        let pi = Saturation::add(&[], &input, &effort(1));
        for held in pi.clauses().iter().filter(|held| held.var_count() <= 3).take(12) {
            assert!(!models::exists(2, &input, Some(held)), "{held} from\n{}", show(&input));
        }
        for clause in input.iter().filter(|clause| !clause.is_tautology()) {
            assert!(naive::covers(&pi.subsuming(clause).unwrap().unwrap(), clause));
        }
    }
}

#[test]
fn a_look_up_agrees_with_a_scan() {
    for (seed, (input, primes)) in finite_samples(450..500).into_iter().enumerate() {
        let pi = reloaded(&compile(&input));
        for query in NESTED.sample(seed as u64, 30) {
            let expected = primes.iter().any(|prime| naive::covers(prime, &query));
            assert_eq!(
                pi.subsuming(&query).unwrap().is_some(),
                expected,
                "{query} in\n{}",
                show(&primes)
            );
        }
    }
}

/// `~c0(X) | c1(X)`, and so on.
fn chain(links: usize) -> Vec<Clause> {
    clauses(&(0..links).map(|i| format!("~c{i}(X) | c{}(X)\n", i + 1)).collect::<String>())
}

/// How many inferences `after` has tried between clauses that `before` had dealt with, and in all.
fn repeated_work(before: &Saturation, after: &Saturation) -> (usize, usize) {
    let (then, now) = (before.engine(), after.engine());
    let done: BTreeSet<_> = then.eta.ids().filter(|&id| !then.role(id).waiting).collect();
    let tried = &now.tried[then.tried.len()..];
    (tried.iter().filter(|pair| pair.iter().all(|id| done.contains(id))).count(), tried.len())
}

#[test]
fn no_inference_is_made_between_two_old_primes() {
    let old = reloaded(&compile(&chain(30)));
    let new = Saturation::add(&[&old], &clauses("~c30(X) | top(X)"), &effort(1000));
    assert_eq!(new.clauses().len() - old.clauses().len(), 31);
    assert_eq!(repeated_work(&old, &new), (0, 30));
}

#[test]
fn resuming_repeats_no_work_and_ends_in_the_same_primes() {
    let input = chain(60);
    let (mut pi, mut rounds) = (Saturation::add(&[], &input, &effort(1)), 0);
    while pi.status() == Status::Partial(StopReason::Effort) {
        let before = reloaded(&pi);
        (pi, rounds) = (before.resume(&effort(1)), rounds + 1);
        assert_eq!(repeated_work(&before, &pi).0, 0);
    }
    assert!(rounds > 0);
    assert_primes(&pi, compile(&input).clauses(), "");
}

#[test]
fn parts_join_without_being_compiled_again() {
    let (left, right) = (clauses("~p(X) | q(X)\np(a)"), clauses("~r(X) | s(X)"));
    let (fact, link) = (clauses("t(b)"), clauses("~q(X) | ~t(Y) | r(Y)"));
    let parts = [compile(&left), compile(&right), Saturation::closed(fact.clone())];
    let joined = Saturation::add(&parts.each_ref(), &link, &effort(1000));
    assert_primes(&joined, &naive::primes(&[left, right, fact, link].concat()).unwrap(), "");
}

#[test]
fn infinite_closures_stay_small() {
    for text in [
        TRANSITIVE,
        "~p(X) | p(f(X))",
        "p(a)\n~p(X) | p(f(X,X))",
        "p(a)\n~p(X) | ~p(Y) | p(f(X,Y))",
    ] {
        let pi = Saturation::add(&[], &clauses(text), &effort(100));
        assert_eq!(pi.status(), Status::Partial(StopReason::Effort), "{text}");
        let cells: usize =
            pi.clauses().iter().flat_map(Clause::atoms).map(|a| a.cells().len()).sum();
        assert!(cells < 50_000, "{cells} symbols from {text}");
    }
}

#[test]
fn an_addition_to_a_partial_result_does_little_unless_it_ends_the_growth() {
    let partial = Saturation::add(&[], &clauses(TRANSITIVE), &effort(200));
    let more = Saturation::add(&[&partial], &clauses("r(c,d)"), &effort(200));
    assert!(repeated_work(&partial, &more).1 * 3 < partial.engine().tried.len());
    let ended = Saturation::add(&[&more], &clauses("r(X,Y)"), &effort(200));
    assert_primes(&ended, &clauses("r(X,Y)"), "");
}

#[test]
fn equations_leave_it_partial_or_inconsistent() {
    let pi = compile(&clauses("a = b\np(a)"));
    assert_eq!(pi.status(), Status::Partial(StopReason::Equality));
    let add = |text| Saturation::add(&[&reloaded(&pi)], &clauses(text), &effort(10)).status();
    assert_eq!((add("p(c)"), add("~p(X)")), (pi.status(), Status::Inconsistent));
}

#[test]
fn each_limit_is_named_and_loses_no_input() {
    let limits = Limits::default;
    for (limits, reason) in [
        (limits().with_effort(0), StopReason::Effort),
        (limits().with_timeout(Duration::ZERO), StopReason::Timeout),
        (limits().with_max_memory(100), StopReason::Memory),
        (limits().with_interrupt(Arc::new(AtomicBool::new(true))), StopReason::Interrupted),
    ] {
        let input = chain(5);
        let pi = reloaded(&Saturation::add(&[], &input, &Allowance::start(&limits)));
        assert_eq!(pi.status(), Status::Partial(reason));
        assert!(input.iter().all(|clause| pi.subsuming(clause).unwrap().is_some()));
        assert_primes(&pi.resume(&effort(1000)), compile(&input).clauses(), "");
    }
}

#[test]
fn long_clauses_merge_their_literals() {
    let many = (0..40).map(|i| format!("q(c{i})")).collect::<Vec<_>>().join(" | ");
    let input = clauses(&format!("p | {many}\n~p | {many}\nr | s | t(a) | {many}\n~r | ~s"));
    assert_primes(&compile(&input), &clauses(&format!("{many}\n~r | ~s")), "");
}

#[test]
fn a_look_up_that_is_too_hard_says_so() {
    let clique = |size: usize, name: &str| {
        let pairs = (0..size).flat_map(|i| (0..size).filter(move |&j| j != i).map(move |j| (i, j)));
        clauses(
            &pairs.map(|(i, j)| format!("e({name}{i},{name}{j})")).collect::<Vec<_>>().join(" | "),
        )
    };
    let pi = Saturation::closed(clique(14, "X"));
    assert_eq!(pi.subsuming(&clique(13, "c")[0]), Err(StopReason::Effort));
}

#[test]
fn the_memory_limit_counts_terms_as_they_are_written() {
    let limits = Limits::default().with_effort(u64::MAX).with_max_memory(1 << 20);
    let pi = Saturation::add(&[], &clauses("p(a)\n~p(X) | p(f(X,X))"), &Allowance::start(&limits));
    assert_eq!(pi.status(), Status::Partial(StopReason::Memory));
}

#[test]
fn a_malformed_image_is_refused() {
    let partial = Saturation::add(&[], &clauses(TRANSITIVE), &effort(1));
    let (mut unfinished, mut marked) = (partial.image(), partial.image());
    unfinished.stopped_by = None;
    marked.clauses[0].1 = 200;
    assert!(
        Saturation::from_image(unfinished).is_none() && Saturation::from_image(marked).is_none()
    );
}
