//! Knowledge bases judged by truth tables, and with variables by their ground instances.

mod comparisons;
mod first_order;
mod limits;
mod numbers;
mod ontologies;
mod outline;
mod parts;
mod propositional;
mod truth_table;

use std::collections::BTreeSet;

use crate::logic::{Axiom, Filter, Formula, Id};
use crate::{Explanation, KnowledgeBase, Limits, Primes, Reader, Verdict};

fn axioms(text: &str) -> Vec<Axiom> {
    Reader::default().read_str(text).unwrap().axioms().to_vec()
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn compiled(text: &str, limits: &Limits) -> KnowledgeBase {
    let mut kb = KnowledgeBase::default();
    kb.add(&axioms(text), limits).unwrap();
    kb
}

/// Limits under which nothing but a lone ground clause compiles.
fn no_effort() -> Limits {
    Limits::default().with_effort(0)
}

fn verdict(kb: &KnowledgeBase, query: &str) -> Verdict {
    kb.query(&formula(query), &Limits::default()).unwrap().verdict()
}

fn yes_if(follows: bool) -> Verdict {
    if follows { Verdict::Yes } else { Verdict::No }
}

/// The ids of `primes`, which must be listed shortest first and once each, as many as are counted.
fn ids(primes: &Primes) -> BTreeSet<Id> {
    let clauses: Vec<_> = primes.iter().collect();
    assert!(clauses.is_sorted_by_key(|clause| clause.len()));
    let ids: BTreeSet<Id> = clauses.iter().map(|clause| clause.id()).collect();
    assert_eq!(
        (Some(ids.len() as u64), ids.len()),
        (primes.summary().primes().to_u64(), clauses.len())
    );
    ids
}

fn all_primes(kb: &KnowledgeBase) -> BTreeSet<Id> {
    ids(&kb.primes(&Filter::default(), &Limits::default()).unwrap())
}

/// Has the proof checker replay the proof of `formula` in `why`.
fn replay(why: &Explanation, formula: &Formula) {
    let mut inputs: Vec<_> =
        why.axioms().iter().flat_map(|axiom| axiom.clauses().to_vec()).collect();
    inputs.extend(crate::clausify::negation(formula).unwrap());
    let steps: Vec<_> = why.proof().iter().map(|step| step.step().clone()).collect();
    crate::engines::calculus::checker::check(&steps, &inputs).unwrap();
}

/// `KBCTL_SEEDS=20` makes these tests twenty times as long.
fn seeds(usual: u64) -> u64 {
    usual * std::env::var("KBCTL_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}
