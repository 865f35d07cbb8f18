//! The short primes, from scratch and through histories of changes.

use std::sync::Mutex;

use super::*;

fn expected(all: &[Numbers]) -> BTreeSet<Numbers> {
    primes(all).into_iter().filter(|prime| prime.len() <= 2).collect()
}

/// About so many steps of SAT, and ten for each clause.
fn steps(steps: u64) -> Allowance {
    let one = Allowance::start(&Limits::default().with_effort(1));
    one.share(one.budget(Task::Sat, 0).remaining() / steps)
}

fn from_scratch(all: &[Numbers], allowance: &Allowance) -> GroundPi {
    GroundPi::short(&clauses(all), Earlier::default(), allowance)
}

/// The result for `all`, from `results` for what was there `before`.
fn after(
    results: &[&GroundPi],
    before: &[Numbers],
    all: &[Numbers],
    allowance: &Allowance,
) -> GroundPi {
    let added = &clauses(all.iter().filter(|clause| !before.contains(clause)));
    let lost_some = before.iter().any(|clause| !all.contains(clause));
    GroundPi::short(&clauses(all), Earlier { results, added, lost_some }, allowance)
}

fn assert_right(pi: &GroundPi, all: &[Numbers]) {
    let (held, expected) = (held(pi), expected(all));
    let within = |a: &Numbers, b: &Numbers| a.iter().all(|n| b.contains(n));
    match pi.status() {
        Status::Partial(_) => {
            let follows = |c: &Numbers| expected.iter().any(|prime| within(prime, c));
            assert!(held.iter().all(|c| c.len() <= 2 && follows(c)), "{held:?} from {all:?}");
            assert!(held.iter().all(|a| held.iter().all(|b| a == b || !within(a, b))));
        }
        status => {
            assert_eq!(held, expected, "{all:?}");
            assert_eq!(status == Status::Inconsistent, expected.contains(&Vec::new()));
        }
    }
}

/// The result of `work`, and the steps that it reports.
fn counted(work: impl FnOnce(&Allowance) -> GroundPi) -> (GroundPi, u64) {
    let last = Arc::new(Mutex::new(String::new()));
    let log = last.clone();
    let observer = move |phase: &crate::Progress<'_>| *log.lock().unwrap() = format!("{phase:?}");
    let pi = work(&Allowance::start(&Limits::default().with_observer(observer)));
    let steps = last.lock().unwrap().split(' ').find_map(|word| word.parse().ok()).unwrap();
    (pi, steps)
}

/// Groups of alternatives under one root, with a few rules between them.
fn alternatives(groups: i32, size: i32) -> Vec<Numbers> {
    let mut all = Vec::new();
    for first in (0..groups).map(|group| 1 + group * size) {
        let members = first..first + size;
        all.push(members.clone().collect());
        all.extend(members.flat_map(|a| (first..a).map(move |b| vec![-a, -b])));
        all.extend((first > 1).then(|| vec![-first, first - 1, first - 2]));
    }
    all
}

#[test]
fn every_function_of_three_atoms() {
    for all in every_function() {
        let pi = from_scratch(&all, &ample());
        assert_eq!(pi.stopped_by, None);
        assert_right(&pi, &all);
    }
}

#[test]
fn random_histories_at_any_effort() {
    let (rng, mut seen) = (&mut SmallRng::seed_from_u64(20), [0; 3]);
    for history in 0..250 {
        let mut all = random(rng, 6, 12);
        let mut pi = if history % 3 == 0 { compiled(&all) } else { from_scratch(&all, &ample()) };
        for _ in 0..8 {
            let before = all.clone();
            if rng.random() || pi.status() == Status::Inconsistent {
                all.retain(|_| rng.random_ratio(3, 4));
            }
            all.extend(random(rng, 7, 3));
            let tight = rng.random_ratio(2, 3);
            let allowance = if tight { steps(rng.random_range(1..30)) } else { ample() };
            pi = after(&[&reloaded(&pi)], &before, &all, &allowance);
            assert!(tight || pi.stopped_by.is_none());
            assert_right(&pi, &all);
            seen[match pi.status() {
                Status::Complete => 0,
                Status::Inconsistent => 1,
                Status::Partial(_) => 2,
            }] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn parts_are_joined_and_split() {
    let rng = &mut SmallRng::seed_from_u64(21);
    for _ in 0..200 {
        let shifted = |c: Numbers| c.into_iter().map(|n| n + 4 * n.signum()).collect();
        let a = random(rng, 4, 5);
        let b: Vec<Numbers> = random(rng, 3, 4).into_iter().map(shifted).collect();
        let before = [&a[..], &b].concat();
        let all = [&before[..], &random(rng, 8, 2)].concat();
        let joined = after(&[&from_scratch(&a, &ample()), &compiled(&b)], &before, &all, &ample());
        assert_right(&joined, &all);
        assert_right(&after(&[&joined], &all, &b, &ample()), &b);
    }
}

#[test]
fn many_models_last_through_changes() {
    let (rng, mut all) = (&mut SmallRng::seed_from_u64(22), alternatives(3, 16));
    let mut pi = from_scratch(&all, &ample());
    assert!(pi.notes.models.words() > 3 * pi.atoms.len());
    for _ in 0..30 {
        let before = all.clone();
        all.swap_remove(rng.random_range(0..before.len()));
        all.push(oracle::random_clause(rng, 52, 2));
        pi = after(&[&reloaded(&pi)], &before, &all, &ample());
        assert_eq!(held(&pi), held(&compiled(&all).outline()));
    }
}

#[test]
fn small_budgets_give_true_clauses_and_add_up() {
    let all = alternatives(3, 16);
    let (truth, allowance) = (held(&compiled(&all).outline()), steps(8000));
    let (mut pi, mut calls) = (from_scratch(&all, &allowance), 1);
    while pi.stopped_by.is_some() {
        assert!(held(&pi).is_subset(&truth) && calls < 20);
        (pi, calls) = (after(&[&reloaded(&pi)], &all, &all, &allowance), calls + 1);
    }
    assert!(calls > 2, "{calls}");
    assert_eq!(held(&pi), truth);
}

#[test]
fn a_change_takes_a_fraction_of_the_steps_and_keeps_the_order() {
    let before = alternatives(6, 20);
    let (old, whole) = counted(|allowance| from_scratch(&before, allowance));
    let with = |clause: Numbers| [&before[..], &[clause]].concat();
    for all in [with(vec![-5, -50]), with(vec![-5, 200]), before[1..].to_vec()] {
        let (new, steps) = counted(|allowance| after(&[&old], &before, &all, allowance));
        assert!(3 * steps < whole, "{steps} of {whole}");
        assert!(new.atoms.iter().filter(|atom| old.atoms.contains(atom)).eq(&old.atoms));
        assert_eq!(new.tally(), from_scratch(&all, &ample()).tally());
    }
}

#[test]
fn a_limit_is_named_and_loses_nothing_that_was_known() {
    let before = Vec::from_iter((1..30).map(|n| vec![-n, n + 1]));
    let (old, all) = (from_scratch(&before, &ample()), [&before[..], &[vec![-30, 31]]].concat());
    for (limits, reason) in every_limit() {
        let pi = after(&[&old], &before, &all, &Allowance::start(&limits));
        assert_eq!(pi.status(), Status::Partial(reason));
        assert!(held(&pi).is_superset(&held(&old)));
        assert!(held(&pi).is_subset(&held(&compiled(&all))));
    }
}

#[test]
fn damaged_models_are_refused_or_do_no_harm() {
    let (rng, all) = (&mut SmallRng::seed_from_u64(23), alternatives(2, 4));
    let mut image = from_scratch(&all, &ample()).image();
    image.notes[1..].fill_with(|| rng.random());
    let damaged = GroundPi::from_image(image.clone()).unwrap();
    assert_right(&after(&[&damaged], &all, &all, &ample()), &all);
    image.notes.pop();
    assert!(GroundPi::from_image(image).is_none());
}
