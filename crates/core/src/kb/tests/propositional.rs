//! Every operation against truth tables, on complete and on partial knowledge bases.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::truth_table::{self as table, entails, random_formula, random_text};
use super::*;
use crate::{Change, Clause, Literal, Relation, Status};

/// Runs `check` on random knowledge bases with their models, compiled in full and not at all.
fn on_random_bases(rounds: u64, check: impl Fn(&KnowledgeBase, table::Models, &mut SmallRng)) {
    let mut partial = 0;
    for seed in 0..rounds {
        let mut rng = SmallRng::seed_from_u64(seed);
        let text = random_text(&mut rng, 6);
        println!("seed {seed}:\n{text}");
        for limits in [Limits::default(), no_effort()] {
            let kb = compiled(&text, &limits);
            partial += u64::from(kb.summary().status().stopped_by().is_some());
            check(&kb, table::of_axioms(&axioms(&text)), &mut rng);
        }
    }
    assert!(partial > rounds / 4, "only {partial} were partial");
}

fn random_change<'a>(kb: &KnowledgeBase, rng: &mut SmallRng) -> Change<'a> {
    let mut some = kb.axioms().unwrap();
    let new = axioms(&random_text(rng, 2));
    some.retain(|_| rng.random_ratio(1, 2));
    match rng.random_range(0..5) {
        0 => Change::default().retracting(some.iter().map(Axiom::id)),
        1 => Change::replacing(&[some, new].concat()),
        _ => Change::default().adding(&new),
    }
}

#[test]
fn any_sequence_of_changes_gives_the_primes_of_the_axioms_left() {
    let limits = Limits::default();
    for seed in 0..40 {
        let (mut rng, mut versions) =
            (SmallRng::seed_from_u64(seed), vec![KnowledgeBase::default()]);
        for _ in 0..12 {
            let mut kb = versions.last().unwrap().clone();
            let before = all_primes(&kb);
            let change = random_change(&kb, &mut rng).with_history(versions.iter().rev().cloned());
            let changes = kb.apply(change, &limits).unwrap().primes(&limits).unwrap();

            let left = kb.axioms().unwrap();
            let after = table::prime_ids(table::of_axioms(&left));
            assert_eq!(all_primes(&kb), after, "seed {seed}");
            let batch = KnowledgeBase::primes_of(&left, &Filter::default(), &limits).unwrap();
            assert_eq!(&kb.summary(), batch.summary(), "seed {seed}");
            assert_eq!(ids(changes.gained()), &after - &before, "seed {seed}");
            assert_eq!(ids(changes.lost()), &before - &after, "seed {seed}");
            versions.push(kb);
        }
    }
}

#[test]
fn resuming_completes_what_was_left_partial() {
    on_random_bases(60, |kb, models, rng| {
        let (mut kb, more) = (kb.clone(), axioms(&random_text(rng, 1)));
        let held = kb.primes(&Filter::default(), &no_effort()).unwrap();
        assert!(held.iter().all(|clause| entails(models, table::of_clause(&clause))));
        kb.add(&more, &no_effort()).unwrap();
        kb.resume(&Limits::default()).unwrap();
        assert_eq!(kb.summary().status().stopped_by(), None);
        assert_eq!(all_primes(&kb), table::prime_ids(models & table::of_axioms(&more)));
    });
}

#[test]
fn answers_and_counter_models_agree_with_the_table() {
    on_random_bases(100, |kb, models, rng| {
        let texts: Vec<String> = (0..10).map(|round| random_formula(rng, round % 4)).collect();
        let (queries, limits): (Vec<_>, _) =
            (texts.iter().map(|text| formula(text)).collect(), Limits::default());
        for ((text, query), answer) in
            texts.iter().zip(&queries).zip(kb.query_each(&queries, &limits))
        {
            let right = yes_if(entails(models, table::of_text(text)));
            assert_eq!(answer.unwrap().verdict(), right, "{text}");
            let hurried = kb.query(query, &no_effort()).unwrap().verdict();
            assert!(hurried == right || matches!(hurried, Verdict::Unknown(_)), "{text}");

            let model = kb.counter_model(query, &limits).unwrap();
            assert_eq!(model.is_some(), right == Verdict::No, "{text}");
            let rows = model.map_or(0, |model| conjunction(&model));
            assert!(entails(rows, models & !table::of_text(text)), "{text}");
        }
    });
}

#[test]
fn a_lookup_is_right_and_on_complete_primes_always_answers() {
    on_random_bases(100, |kb, models, rng| {
        let mut lookup = kb.lookup();
        for length in (0..30).map(|round| round % 6) {
            let texts: Vec<String> = (0..length).map(|_| random_formula(rng, 0)).collect();
            let keys: Vec<_> =
                texts.iter().map(|text| lookup.key(&formula(text)).unwrap()).collect();
            let right =
                entails(models, texts.iter().fold(0, |rows, text| rows | table::of_text(text)));
            match lookup.follows(&keys) {
                Some(answer) => assert_eq!(answer, right, "{texts:?}"),
                None => assert!(kb.summary().status().stopped_by().is_some(), "{texts:?}"),
            }
        }
    });
}

fn conjunction(literals: &[Literal]) -> table::Models {
    literals.iter().map(table::of_literal).fold(!0, |a, b| a & b)
}

fn random_filter(rng: &mut SmallRng) -> Filter {
    let over = Filter::default()
        .over(["a", "b", "c", "d", "p"].into_iter().filter(|_| rng.random_ratio(2, 3)));
    match rng.random_range(0..4) {
        0 => over,
        1 => over.max_len(rng.random_range(0..4)),
        2 => Filter::default().max_len(3).with("k"),
        _ => Filter::default().max_len(rng.random_range(0..4)),
    }
}

#[test]
fn a_filter_that_is_called_complete_gives_exactly_its_primes() {
    on_random_bases(100, |kb, models, rng| {
        let (filter, limits) = (random_filter(rng), Limits::default());
        let right: BTreeSet<Id> =
            table::primes(models).iter().filter(|c| filter.keeps(c)).map(Clause::id).collect();
        let primes = kb.primes(&filter, &limits).unwrap();
        assert_eq!(primes.summary().status().stopped_by(), None);
        assert_eq!(ids(&primes), right, "{filter:?}");
        assert_eq!(
            ids(&KnowledgeBase::primes_of(&kb.axioms().unwrap(), &filter, &limits).unwrap()),
            right
        );
    });
}

#[test]
fn explanations_are_the_minimal_consistent_assumptions() {
    on_random_bases(100, |kb, models, rng| {
        let (text, filter) = (random_formula(rng, 1), random_filter(rng));
        let mut right = table::primes(models & !table::of_text(&text));
        right.retain(|clause| filter.keeps(clause) && !entails(models, table::of_clause(clause)));
        let abduction = kb.abduce(&formula(&text), &filter, &Limits::default()).unwrap();
        let denied =
            |literals: Vec<Literal>| Clause::new(literals.iter().map(Literal::negated)).id();
        assert_eq!(abduction.stopped_by(), None);
        assert_eq!(
            abduction.iter().map(denied).collect::<BTreeSet<_>>(),
            right.iter().map(Clause::id).collect(),
            "{text} {filter:?}"
        );
    });
}

#[test]
fn why_gives_a_minimal_set_of_axioms() {
    on_random_bases(100, |kb, models, rng| {
        let text = random_formula(rng, 2);
        let (why, goal) =
            (kb.why(&formula(&text), &Limits::default()).unwrap(), table::of_text(&text));
        assert_eq!(why.verdict(), yes_if(entails(models, goal)), "{text}");
        if why.verdict() == Verdict::Yes {
            assert!(entails(table::of_axioms(why.axioms()), goal), "{text}");
            for needed in why.axioms() {
                let others = why.axioms().iter().filter(|&axiom| axiom != needed);
                assert!(!entails(table::of_axioms(others), goal), "{text} does without {needed}");
            }
            replay(&why, &formula(&text));
        }
    });
}

#[test]
fn a_diff_tells_the_relation_and_the_primes() {
    on_random_bases(100, |old, models, rng| {
        let (mut new, limits) = (old.clone(), Limits::default());
        new.apply(random_change(old, rng), &limits).unwrap();
        let (diff, later) =
            (old.diff(&new, &limits).unwrap(), table::of_axioms(&new.axioms().unwrap()));
        let right = match (entails(later, models), entails(models, later)) {
            (true, true) => Relation::Equivalent,
            (true, false) => Relation::Stronger,
            (false, true) => Relation::Weaker,
            (false, false) => Relation::Incomparable,
        };
        assert_eq!(diff.relation(), right);
        let changes = diff.primes().unwrap();
        if changes.gained().summary().status() == Status::Complete {
            assert_eq!(ids(changes.gained()), &table::prime_ids(later) - &table::prime_ids(models));
            assert_eq!(ids(changes.lost()), &table::prime_ids(models) - &table::prime_ids(later));
        }
    });
}
