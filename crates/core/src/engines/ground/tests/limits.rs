//! Budgets, partial results, threads and depth.

use std::sync::Mutex;

use super::*;

/// About so many steps, and one for each clause.
fn steps(steps: u64) -> Allowance {
    let one = Allowance::start(&Limits::default().with_effort(1));
    one.share(one.budget(Task::Ground, 0).remaining() / steps)
}

/// Clauses that take some ten thousand steps, with a unit and an equivalence.
fn laborious(seed: u64, atoms: i32) -> Vec<Numbers> {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let all = (0..atoms + 6).map(|_| oracle::random_clause(rng, atoms, 3));
    all.chain([vec![1, -2], vec![2, -1], vec![3]]).collect()
}

/// A tree of options, each of which needs its parent, and some of which exclude a cousin.
fn feature_tree(options: i32) -> Vec<Numbers> {
    let exclusions = (10..options - 5).step_by(7).map(|n| vec![-n, -(n + 5)]);
    (2..=options).map(|n| vec![-n, (n + 1) / 3]).chain(exclusions).collect()
}

fn cut_short(
    all: &[Numbers],
    continued: Option<&GroundPi>,
    after: u64,
    most_kept: usize,
) -> GroundPi {
    let (all, allowance) = (clauses(all), steps(after));
    let mut job = compile::Job::new(&all, &allowance);
    (job.continued, job.most_kept) = (continued, most_kept);
    job.run()
}

fn assert_true_and_covering(pi: &GroundPi, all: &[Numbers]) {
    let truth = compiled(all);
    assert!(clauses(&held(pi)).iter().all(|c| truth.subsuming(c.literals()).is_some()));
    assert!(clauses(all).iter().all(|c| c.is_tautology() || pi.subsuming(c.literals()).is_some()));
}

#[test]
fn a_partial_result_is_true_and_can_be_added_to_and_resumed() {
    let (rng, mut partial) = (&mut SmallRng::seed_from_u64(9), 0);
    for seed in 0..150 {
        let mut all = laborious(seed, 16);
        let most_kept = if seed % 2 == 0 { tuning::partial::MOST_NODES } else { seed as usize / 4 };
        let mut pi = cut_short(&all, None, 10 + 20 * seed, most_kept);
        for _ in 0..3 {
            if pi.stopped_by.is_none() {
                break;
            }
            partial += 1;
            assert_true_and_covering(&pi, &all);
            let (other, new) = (vec![vec![20 + partial, 500 + partial]], random(rng, 18, 2));
            let added =
                GroundPi::add(&[&reloaded(&pi), &compiled(&other)], &clauses(&new), &ample());
            all.extend(new.into_iter().chain(other));
            pi = added.unwrap_or_else(|| GroundPi::compile(&clauses(&all), &[&pi], &steps(500)));
            assert_true_and_covering(&pi, &all);
            pi = cut_short(&all, Some(&reloaded(&pi)), rng.random_range(10..2000), most_kept);
        }
        if pi.stopped_by.is_some() {
            pi = reloaded(&pi).resume(&clauses(&all), &ample());
        }
        assert_eq!(held(&pi), held(&by_tison(&all)), "seed {seed}");
    }
    assert!(partial > 100, "{partial}");
}

#[test]
fn small_budgets_add_up_under_resume() {
    let all = clauses(&feature_tree(1000));
    let whole = GroundPi::compile(&all, &[], &ample());
    let slice = steps(whole.notes.cost / 4);
    let (mut pi, mut calls) = (GroundPi::compile(&all, &[], &slice), 1);
    while pi.stopped_by.is_some() {
        (pi, calls) = (reloaded(&pi).resume(&all, &slice), calls + 1);
        assert!(calls <= 10);
    }
    assert!(calls > 1);
    assert_eq!(pi.tally(), whole.tally());
}

#[test]
fn adding_takes_a_fraction_of_the_steps_of_compiling_and_keeps_the_order() {
    let (mut all, phases) = (feature_tree(1000), Arc::new(Mutex::new(Vec::new())));
    let old = compiled(&all);
    all.push(vec![-700, 900]);
    let log = phases.clone();
    let limits = Limits::default()
        .with_observer(move |phase| log.lock().unwrap().push(format!("{phase:?}")));
    let new = GroundPi::add(&[&old], &clauses(all.last()), &Allowance::start(&limits)).unwrap();
    let spent =
        phases.lock().unwrap()[0].split(' ').find_map(|word| word.parse::<u64>().ok()).unwrap();
    assert!(0 < spent && 3 * spent < old.notes.cost, "{spent} of {}", old.notes.cost);
    assert_eq!(new.atoms, old.atoms);
    assert_eq!(new.tally(), compiled(&all).tally());
}

#[test]
fn threads_change_nothing() {
    for (seed, effort) in [(2, 1000), (3, 1000), (3, 1)] {
        let all = clauses(&laborious(seed, 30));
        let [one, four] = [1, 4].map(|threads| {
            let limits = Limits::default().with_effort(effort).with_threads(threads);
            GroundPi::compile(&all, &[], &Allowance::start(&limits))
        });
        assert!(one.notes.cost > 30_000, "{} steps are no race", one.notes.cost);
        assert_eq!(one.image(), four.image());
    }
}

#[test]
fn adding_clause_by_clause_goes_on_from_round_to_round_and_is_remembered() {
    let all = feature_tree(1000);
    let pi = reloaded(&by_plans(&all, &STEPWISE, &ample()));
    assert!(pi.notes.cost > 50_000, "{} steps are no race", pi.notes.cost);
    assert_eq!(pi.tally(), compiled(&all).tally());
    assert_eq!(pi.notes.method, Technique::Stepwise);
}

#[test]
fn a_late_entrant_takes_over_when_the_others_are_out_of_memory() {
    let (all, tight) = (laborious(1, 24), Limits::default().with_max_memory(2000));
    let phases = Arc::new(Mutex::new(String::new()));
    let log = phases.clone();
    let limits = tight.with_observer(move |phase| *log.lock().unwrap() += &format!("{phase:?}"));
    GroundPi::compile(&clauses(&all), &[], &Allowance::start(&limits));
    assert!(phases.lock().unwrap().contains("starting clause by clause"));
}

#[test]
fn sifting_and_collecting_garbage_change_no_prime() {
    let all = laborious(2, 32);
    let tight = Allowance::start(&Limits::default().with_max_memory(8 << 20));
    let [grown, collected] =
        [ample(), tight].map(|allowance| by_plans(&all, &FIELD[..1], &allowance));
    assert!(grown.notes.cost > 1_000_000, "{} steps need no sifting", grown.notes.cost);
    for pi in
        [collected, by_plans(&all, &FIELD[1..2], &ample()), by_plans(&all, &FIELD[3..4], &ample())]
    {
        assert_eq!((pi.status(), pi.tally()), (Status::Complete, grown.tally()));
    }
}

#[test]
fn each_limit_is_named() {
    let all = laborious(1, 24);
    for (limits, reason) in every_limit() {
        let pi = GroundPi::compile(&clauses(&all), &[], &Allowance::start(&limits));
        assert_eq!(pi.status(), Status::Partial(reason));
        assert_true_and_covering(&pi, &all);
    }
}

#[test]
fn a_hundred_thousand_levels_fit_on_the_stack() {
    const ATOMS: i32 = 100_000;
    let long = Arc::new(compiled(&[(1..=ATOMS).collect()]));
    let clause = long.of_length(ATOMS as usize).next().unwrap();
    assert!(long.subsuming(clause.literals()).is_some());
    assert_eq!(long.select(&Filter::default().max_len(ATOMS as usize)).tally(), long.tally());
    let shorter = GroundPi::add(&[&long], &clauses(&[vec![-7]]), &ample()).unwrap();
    assert_eq!(Vec::from_iter(shorter.tally().lengths()), [1, ATOMS as usize - 1]);
    let chain = compiled(&Vec::from_iter((1..ATOMS).map(|n| vec![-n, n + 1])));
    assert_eq!(chain.tally().total().to_u64(), Some(100_000 * 99_999 / 2));
}
