//! Function-free clauses, judged by the SAT solver on their ground instances.

use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};

use super::*;
use crate::kb::query::premises::decide;
use crate::limits::Allowance;
use crate::{Change, Clause, Status};

/// The axioms name only the first two, so the others stand for any individuals.
const DOMAIN: [&str; 4] = ["a", "b", "c", "d"];

fn random_clause(rng: &mut SmallRng, longest: usize) -> String {
    let literal = |rng: &mut SmallRng| {
        let mut term = || *["a", "b", "X", "Y"].choose(rng).unwrap();
        let (x, y) = (term(), term());
        let atoms = [
            format!("p({x})"),
            format!("q({x})"),
            format!("t({x})"),
            format!("r({x}, {y})"),
            "s".into(),
        ];
        format!("{}{}", ["", "~"].choose(rng).unwrap(), atoms.choose(rng).unwrap())
    };
    (0..rng.random_range(1..=longest)).map(|_| literal(rng)).collect::<Vec<_>>().join(" | ")
}

fn random_clauses(rng: &mut SmallRng) -> Vec<String> {
    (0..rng.random_range(2..=6)).map(|_| random_clause(rng, 3)).collect()
}

fn instance(clause: &str, x: &str, y: &str) -> String {
    clause.replace('X', x).replace('Y', y)
}

/// Whether `query`, a clause, follows from `clauses`.
fn follows(clauses: &[String], query: &str) -> bool {
    let pairs = DOMAIN.iter().flat_map(|x| DOMAIN.map(|y| (x, y)));
    let mut text: String =
        pairs.flat_map(|(x, y)| clauses.iter().map(move |c| instance(c, x, y) + "\n")).collect();
    text += &format!("~({})", instance(query, "c", "d"));
    let ground: Vec<Clause> =
        axioms(&text).iter().flat_map(|axiom| axiom.clauses().to_vec()).collect();
    !decide(&ground, &[], &Allowance::start(&Limits::default())).unwrap()
}

/// Enough for a small finite π, and soon spent on an infinite one.
fn modest() -> Limits {
    Limits::default().with_effort(2)
}

#[test]
fn any_order_and_grouping_gives_the_primes_of_one_batch() {
    let mut complete = 0;
    for seed in 0..150 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let (mut clauses, extra) = (random_clauses(&mut rng), axioms(&random_clause(&mut rng, 2)));
        let batch = compiled(&clauses.join("\n"), &modest());
        clauses.shuffle(&mut rng);
        let mut kb = KnowledgeBase::default();
        kb.add(&extra, &modest()).unwrap();
        let (early, late) = clauses.split_at(rng.random_range(0..clauses.len()));
        kb.add(&axioms(&early.join("\n")), &modest()).unwrap();
        kb.apply(Change::default().retracting(extra.iter().map(Axiom::id)), &modest()).unwrap();
        for clause in late.iter().chain(early) {
            kb.add(&axioms(clause), &modest()).unwrap();
        }
        if [&kb, &batch].iter().all(|kb| kb.summary().status().stopped_by().is_none()) {
            assert_eq!(all_primes(&kb), all_primes(&batch), "{clauses:#?}");
            assert_eq!(kb.summary(), batch.summary(), "{clauses:#?}");
            complete += 1;
        }
    }
    assert!(complete > 100, "only {complete} were complete");
}

#[test]
fn look_up_and_search_both_agree_with_the_ground_instances() {
    let (mut unknown, limits) = (0, Limits::default().with_effort(5));
    for seed in 0..seeds(100) {
        let mut rng = SmallRng::seed_from_u64(seed);
        let clauses = random_clauses(&mut rng);
        let bases = [modest(), no_effort()].map(|limits| compiled(&clauses.join("\n"), &limits));
        for query in (0..4).map(|_| random_clause(&mut rng, 3)) {
            let right = yes_if(follows(&clauses, &query));
            for kb in &bases {
                match kb.query(&formula(&query), &limits).unwrap().verdict() {
                    Verdict::Unknown(_) if kb.summary().status() != Status::Complete => {
                        unknown += 1
                    }
                    verdict => assert_eq!(verdict, right, "{clauses:#?} {query}"),
                }
            }
            if right == Verdict::Yes {
                replay(&bases[1].why(&formula(&query), &limits).unwrap(), &formula(&query));
            }
        }
    }
    assert!(unknown * 20 < 8 * seeds(100), "{unknown} were unknown");
}

#[test]
fn ask_lists_the_instances_that_follow() {
    let mut complete = 0;
    for seed in 0..seeds(100) {
        let clauses = random_clauses(&mut SmallRng::seed_from_u64(seed));
        let mut right: Vec<_> =
            ["p(a)", "p(b)"].into_iter().filter(|atom| follows(&clauses, atom)).collect();
        if follows(&clauses, "p(X)") {
            right = vec!["p(X)"];
        }
        for limits in [modest(), no_effort()] {
            let kb = compiled(&clauses.join("\n"), &limits);
            let instances = kb.ask(&formula("p(X)"), &modest()).unwrap();
            let found: Vec<String> = instances.atoms().iter().map(ToString::to_string).collect();
            assert!(found.iter().all(|atom| follows(&clauses, atom)), "{clauses:#?}");
            if instances.stopped_by().is_none() {
                assert_eq!(found, right, "{clauses:#?}");
                complete += 1;
            }
        }
    }
    assert!(complete > 150, "only {complete} lists were complete");
}

#[test]
fn explanations_under_a_recursive_rule_are_consistent_though_not_all() {
    let kb = compiled(
        "edge(X, Y) => path(X, Y)\nedge(X, Y) & path(Y, Z) => path(X, Z)\nedge(a, b)\n~edge(a, c)",
        &modest(),
    );
    let filter = Filter::default().over(["edge"]).max_len(1);
    let abduction =
        kb.abduce(&formula("path(a, c)"), &filter, &Limits::default().with_effort(20)).unwrap();
    let found: Vec<String> = abduction.iter().map(|literals| literals[0].to_string()).collect();
    assert_eq!(found, ["edge(b,c)"]);
    assert!(abduction.stopped_by().is_some());
}

#[test]
fn ask_finds_the_factor_of_a_longer_prime() {
    let kb = compiled("knows(X, Y) | knows(Y, X)\nknows(a, X) | knows(b, X)", &modest());
    let instances = kb.ask(&formula("knows(X, Y)"), &Limits::default()).unwrap();
    assert_eq!(
        instances.atoms().iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["knows(X,X)"]
    );
    assert_eq!(instances.stopped_by(), None);
}
