//! Taxonomies and the models behind them, against search and against starting anew.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::outline::{agree_with_search, axiom, members};
use super::*;
use crate::{Change, Status};

#[test]
fn histories_of_ontologies_agree_with_search() {
    agree_with_search("p(X) => exists Y: r(X,Y) & p(Y)", ontology_axiom);
}

/// An axiom of the shapes that a taxonomy takes in, or marks.
fn ontology_axiom(rng: &mut SmallRng) -> String {
    let [a, b, c] = [0; 3].map(|_| *["p", "q", "t"].choose(rng).unwrap());
    let mut edge = |x: &str, y: &str| {
        let (role, (x, y)) =
            (["r", "s"].choose(rng).unwrap(), if rng.random_bool(0.2) { (y, x) } else { (x, y) });
        format!("{role}({x},{y})")
    };
    let forms = [
        format!("{a}(X) => {b}(X)"),
        format!("{a}(X) & {b}(X) => {c}(X)"),
        format!("{a}(X) => exists Y: {} & {b}(Y)", edge("X", "Y")),
        format!("{a}(X) => exists Y: {} & {b}(Y)", edge("X", "Y")),
        format!("{} & {a}(Y) => {b}(X)", edge("X", "Y")),
        format!("{} & {} & {a}(Z) & {b}(X) => {c}(X)", edge("X", "Y"), edge("Y", "Z")),
        format!("{} => {a}(X)", edge("X", "Y")),
        format!("{} => {}", edge("X", "Y"), edge("X", "Y")),
        format!("{} & {} => {}", edge("X", "Y"), edge("Y", "Z"), edge("X", "Z")),
        format!("{a}(X) => {b}(X) | {c}(X)"),
        format!("~({a}(X) & {} & {b}(Y))", edge("X", "Y")),
        [
            format!("{} & {} => Y = Z", edge("X", "Y"), edge("X", "Z")),
            format!("{a}(X) => {}", edge("X", "a")),
            format!("{a}(a)"),
        ][usize::from(b == "p") + usize::from(c == "p")]
        .clone(),
    ];
    forms.choose(rng).unwrap().clone()
}

#[test]
fn a_taxonomy_that_is_extended_agrees_with_one_that_is_made_anew() {
    let phases = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let noted = phases.clone();
    let limits = Limits::default().with_effort(3).with_observer(move |progress| {
        noted.lock().unwrap().push(format!("{progress:?}"));
    });
    let filler =
        (0..140).map(|i| format!("c{i}(X) => d{i}(X) & exists Y: r(X,Y) & c{}(Y).", i / 2));
    let base = compiled(&(filler.collect::<String>() + "s(X,Y) & t(Y) & q(X) => p(X)."), &limits);
    for seed in 0..seeds(6) {
        let (rng, mut kb) = (&mut SmallRng::seed_from_u64(seed), base.clone());
        for step in 0..5 {
            let text = match rng.random_range(0..6) {
                0 => format!("{}(X) => r(X,f(X))", ["p", "q"].choose(rng).unwrap()),
                1 => format!("{}(X) => t(f(X))", ["p", "q"].choose(rng).unwrap()),
                _ => ontology_axiom(rng),
            };
            let gone = kb.axioms().unwrap().last().filter(|_| step == 4).map(Axiom::id);
            let change = Change::default().retracting(gone).adding(&[axiom(&text)]);
            let (earlier, report) = (kb.clone(), kb.apply(change.reviewed(), &limits).unwrap());
            let fresh = KnowledgeBase::outlined(&kb.axioms().unwrap(), &limits).unwrap();
            let [own, fresh] = [&kb, &fresh].map(|kb| kb.outline(&limits).unwrap());
            if [&own, &fresh].iter().all(|it| it.summary().status() == Status::Complete) {
                assert_eq!(members(&own), members(&fresh), "seed {seed}: {text}");
                let changes = earlier.outline_changes(&kb, &limits).unwrap();
                let reported = report.outline_changes().unwrap();
                assert_eq!(members(reported.gained()), members(changes.gained()), "seed {seed}");
            }
        }
    }
    assert!(phases.lock().unwrap().iter().filter(|phase| phase.contains("extending")).count() > 10);
}

#[test]
fn small_ontologies_with_counting_or_symmetry_are_complete() {
    let tree = (1..12).map(|i| {
        let (parent, filler) = (i / 2, (7 * i + 3) % 12);
        format!(
            "SubClassOf(:A{i} :A{parent}) SubClassOf(:A{i} ObjectSomeValuesFrom(:r :A{filler}))"
        )
    });
    let symmetric = "TransitiveObjectProperty(:r) SymmetricObjectProperty(:r)".to_owned();
    let cases = [
        ("SubClassOf(ObjectExactCardinality(2 :r :A) :B)".to_owned(), 0),
        // 33 superclasses, 11 loops, and r's inverse and two loops.
        (symmetric + &tree.collect::<String>(), 33 + 11 + 3),
    ];
    for (axioms, members) in cases {
        let text = format!("Prefix(:=<http://example.org/#>) Ontology({axioms})");
        let kb = KnowledgeBase::outlined(&super::axioms(&text), &Limits::default()).unwrap();
        let outline = kb.outline(&Limits::default()).unwrap();
        let found = (outline.summary().status(), outline.summary().members());
        assert_eq!(found, (Status::Complete, members), "{axioms}");
    }
}
