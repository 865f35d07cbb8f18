//! How a knowledge base falls into parts, and what crosses them.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::*;
use crate::{Change, Error, Status, StopReason};

fn parts(kb: &KnowledgeBase) -> usize {
    kb.all_parts().unwrap().len()
}

#[test]
fn a_variable_joins_the_atoms_of_its_predicate_until_it_is_retracted() {
    let limits = Limits::default();
    let mut kb = compiled("p(a)\np(b) | c\nq(a)\nd", &limits);
    let (before, rule) = (kb.summary(), axioms("p(X) => r(X)"));
    assert_eq!(parts(&kb), 4);
    kb.add(&rule, &limits).unwrap();
    assert_eq!(parts(&kb), 3);
    kb.apply(Change::default().retracting([rule[0].id()]), &limits).unwrap();
    assert_eq!((parts(&kb), kb.summary()), (4, before));
}

#[test]
fn an_equation_joins_all_atoms_with_arguments() {
    let kb = compiled("p(a)\nq(b)\nc\na = b", &Limits::default());
    assert_eq!((parts(&kb), kb.summary().status()), (2, Status::Partial(StopReason::Equality)));
    assert_eq!([verdict(&kb, "p(b) & q(a)"), verdict(&kb, "p(e)")], [Verdict::Yes, Verdict::No]);
}

#[test]
fn a_contradiction_hidden_in_another_part_forbids_a_no() {
    let kb = compiled("(a <=> b) <=> e\n(a <=> b) <=> ~e\nc | d", &no_effort());
    assert_eq!(kb.summary().status(), Status::Partial(StopReason::Effort));
    assert_eq!(verdict(&kb, "c"), Verdict::Yes);
    let hurried = kb.query(&formula("c"), &no_effort()).unwrap();
    assert_eq!(hurried.verdict(), Verdict::Unknown(StopReason::Effort));
}

#[test]
fn a_part_resumes_from_a_version_that_lacked_the_retracted_axiom() {
    let limits = Limits::default();
    let earlier = compiled("a => b\nb => c\nc => d", &limits);
    let (mut later, last) = (earlier.clone(), axioms("d => e"));
    later.add(&last, &limits).unwrap();
    let retract = || Change::default().retracting([last[0].id()]);

    let mut forgetful = later.clone();
    forgetful.apply(retract(), &no_effort()).unwrap();
    assert_eq!(forgetful.summary().status(), Status::Partial(StopReason::Effort));
    later.apply(retract().with_history([earlier.clone()].into_iter()), &no_effort()).unwrap();
    assert_eq!(later.summary(), earlier.summary());
}

#[test]
fn an_interrupted_change_leaves_no_trace() {
    let mut kb = compiled("a => b\np(X) => q(X)", &Limits::default());
    let before = (kb.summary(), kb.axioms().unwrap(), kb.symbols().unwrap());
    let stopped = Limits::default().with_interrupt(Arc::new(AtomicBool::new(true)));
    assert!(matches!(kb.add(&axioms("b => c\np(k)"), &stopped), Err(Error::Interrupted)));
    assert_eq!((kb.summary(), kb.axioms().unwrap(), kb.symbols().unwrap()), before);
    assert_eq!(verdict(&kb, "q(k)"), Verdict::No);
}

#[test]
fn a_rule_that_joins_a_huge_ground_part_leaves_it_unlisted() {
    let choices: String = (0..20).map(|i| format!("g{i} => x{i}\ng{i} => y{i}\n")).collect();
    let any: Vec<String> = (0..20).map(|i| format!("g{i}")).collect();
    let mut kb = compiled(&format!("{choices}p(a) | {}", any.join(" | ")), &Limits::default());
    assert_eq!(kb.summary().primes().to_u64(), Some(3u64.pow(20) + 40));
    kb.add(&axioms("p(X) => q(X)"), &Limits::default().with_effort(5)).unwrap();
    assert_eq!(kb.summary().status(), Status::Partial(StopReason::Effort));
    assert_eq!(
        verdict(&kb, &format!("q(a) | {}", any.join(" | ").replace('g', "x"))),
        Verdict::Yes
    );
}

#[test]
fn why_keeps_the_axiom_that_brings_the_distinct_objects() {
    let why = compiled("X = a | q\nr\np(1, 2)", &Limits::default())
        .why(&formula("q"), &Limits::default());
    let needed: Vec<String> = why.unwrap().axioms().iter().map(Axiom::to_string).collect();
    assert_eq!(needed, ["X = a | q", "p(1,2)"]);
}

#[test]
fn a_version_with_more_distinct_objects_than_individuals_is_stronger() {
    let (two, limits) = ("X = red | X = green\n", Limits::default());
    let (old, new) = (compiled(two, &limits), compiled(&format!("{two}size(1, 2, 3)"), &limits));
    assert_eq!(old.diff(&new, &limits).unwrap().relation(), crate::Relation::Stronger);
}
