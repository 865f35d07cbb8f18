//! The engine against truth tables.

mod limits;
mod oracle;
mod reading;
mod setback;
mod short;

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng, rngs::SmallRng};

use super::method::{Conjunction, CoudertMadre, Incrpi, Staged};
use super::order::Reduction;
use super::portfolio::{FIELD, Order, Plan, Technique};
use super::*;
use oracle::{Numbers, clauses, held, primes, random, reloaded};

const STEPWISE: [Plan; 1] = [Plan(Technique::Stepwise, Order::Given)];

fn ample() -> Allowance {
    Allowance::start(&Limits::default())
}

fn compiled(all: &[Numbers]) -> GroundPi {
    GroundPi::compile(&clauses(all), &[], &ample())
}

fn by_plans(all: &[Numbers], field: &[Plan], allowance: &Allowance) -> GroundPi {
    let clauses = clauses(all);
    let mut job = compile::Job::new(&clauses, allowance);
    job.field = field;
    job.run()
}

fn by_tison(all: &[Numbers]) -> GroundPi {
    let input = GroundPi::listing(&clauses(all));
    let diagram = without_limits(input.atoms.len(), |manager| {
        let set = manager
            .import(&input.diagram, &Vec::from_iter((0..input.atoms.len()).map(Level::new)))?;
        let set = manager.minimal(set)?;
        let mut tison = Incrpi::start(manager, Set::TRUE, set)?;
        while tison.step(manager, Set::TRUE)?.is_some() {}
        Ok(tison.sigma)
    });
    GroundPi::new(input.atoms, diagram)
}

/// In stages, and a few steps at a time.
fn in_stages(all: &[Numbers]) -> GroundPi {
    let (atoms, mut cnf) = numbered(&clauses(all));
    cnf.widen(1);
    let mut manager = Manager::new(unlimited());
    manager.order = Vec::from_iter(0..cnf.variables());
    let function = Conjunction::new(&mut manager, &cnf).unwrap().run(&mut manager).unwrap();
    let mut staged = Staged::new(&mut manager, &CoudertMadre::unsifted(function)).unwrap();
    let attempt = |steps| {
        manager.refuel(unlimited().slice(steps));
        staged.run(&mut manager).ok()
    };
    let primes = (1..).find_map(attempt).unwrap();
    let atoms = manager.order.iter().filter_map(|&var| atoms.get(var).cloned()).collect();
    GroundPi::new(atoms, manager.freeze(primes))
}

fn in_groups(all: &[Numbers], size: usize) -> GroundPi {
    let add = |pi: GroundPi, group: &[Numbers]| {
        GroundPi::add(&[&reloaded(&pi)], &clauses(group), &ample()).unwrap()
    };
    all.chunks(size).fold(compiled(&[]), add)
}

fn check_every_method(all: &[Numbers]) {
    let expected = primes(all);
    let inconsistent = expected.contains(&Vec::new());
    let plans = FIELD.iter().filter(|plan| plan.0 != Technique::Sweep);
    let results = plans.map(|&plan| by_plans(all, &[plan], &ample()));
    let again = GroundPi::compile(&clauses(all), &[&compiled(&all[all.len() / 2..])], &ample());
    for (index, pi) in results
        .chain([by_tison(all), in_stages(all), in_groups(all, 1), in_groups(all, 3), again])
        .enumerate()
    {
        assert_eq!(held(&pi), expected, "method {index} on {all:?}");
        assert_eq!(pi.status(), if inconsistent { Status::Inconsistent } else { Status::Complete });
    }
}

/// Every function of three atoms, as a clause for each row that it excludes.
fn every_function() -> impl Iterator<Item = Vec<Numbers>> {
    let excluding =
        |row: i32| (1..=3).map(|n| if row >> (n - 1) & 1 == 1 { -n } else { n }).collect();
    (0..256).map(move |table| (0..8).filter(|row| table >> row & 1 == 0).map(excluding).collect())
}

/// Limits that are reached at once, each with its name.
fn every_limit() -> [(Limits, StopReason); 4] {
    let (limits, raised) = (Limits::default, Arc::new(true.into()));
    [
        (limits().with_effort(0), StopReason::Effort),
        (limits().with_max_memory(2000), StopReason::Memory),
        (limits().with_timeout(std::time::Duration::ZERO), StopReason::Timeout),
        (limits().with_interrupt(raised), StopReason::Interrupted),
    ]
}

#[test]
fn every_method_compiles_every_function_of_three_atoms() {
    for all in every_function() {
        check_every_method(&all);
        check_every_method(&Vec::from_iter(primes(&all)));
    }
}

#[test]
fn every_method_compiles_random_clauses() {
    let rng = &mut SmallRng::seed_from_u64(1);
    (0..400).for_each(|_| check_every_method(&random(rng, 7, 16)));
}

#[test]
fn sweeping_finds_every_fixed_and_equivalent_literal() {
    let rng = &mut SmallRng::seed_from_u64(2);
    for _ in 0..300 {
        let all = random(rng, 6, 18);
        let (atoms, cnf) = numbered(&clauses(&all));
        let named = GroundPi::new(atoms, compiled(&[]).diagram);
        let (found, _) = simplify::Sweep::new(&cnf).run(&mut unlimited()).unwrap();
        let found: Vec<Numbers> =
            found.clauses().map(|c| oracle::numbers(&named.clause(c))).collect();
        let expected = primes(&all);
        let mirrored = |c: &Numbers| c.len() == 2 && expected.contains(&vec![-c[1], -c[0]]);
        let expected = expected.iter().filter(|c| c.len() < 2 || mirrored(c)).cloned();
        assert_eq!(primes(&found), expected.collect(), "{all:?}");
        let sweep_first = [FIELD[FIELD.len() - 1], FIELD[0]];
        assert_eq!(held(&by_plans(&all, &sweep_first, &ample())), primes(&all));
    }
}

#[test]
fn a_clause_joins_parts() {
    let rng = &mut SmallRng::seed_from_u64(3);
    for _ in 0..200 {
        let shifted = |c: Numbers| c.into_iter().map(|n| n + 3 * n.signum()).collect();
        let (a, new) = (random(rng, 3, 4), random(rng, 7, 3));
        let b: Vec<Numbers> = random(rng, 3, 4).into_iter().map(shifted).collect();
        let pi = GroundPi::add(&[&compiled(&a), &compiled(&b)], &clauses(&new), &ample()).unwrap();
        assert_eq!(held(&pi), primes(&[a, b, new].concat()));
    }
}

#[test]
fn an_addition_corrects_the_sums_that_were_taken() {
    let (rng, mut corrected) = (&mut SmallRng::seed_from_u64(6), 0);
    for _ in 0..300 {
        let mut pi = compiled(&random(rng, 12, 12));
        for round in 0..4 {
            let other = compiled(&[vec![20 + 2 * round, -21 - 2 * round]]);
            let mut new = random(rng, 14, 2);
            new.push(vec![rng.random_range(1..=12), 21 + 2 * round]);
            pi.tally();
            let Some(added) = GroundPi::add(&[&pi, &other], &clauses(&new), &ample()) else {
                break;
            };
            pi = added;
            corrected += usize::from(pi.has_sums());
            let uncounted = reloaded(&pi);
            assert_eq!((pi.tally(), pi.census()), (uncounted.tally(), uncounted.census()));
        }
    }
    assert!(corrected > 100, "{corrected}");
}

#[test]
fn projection_keeps_exactly_the_primes_of_a_vocabulary() {
    let rng = &mut SmallRng::seed_from_u64(4);
    for _ in 0..300 {
        let (all, chosen) = (random(rng, 7, 14), rng.random::<u8>());
        let kept = |n: i32| chosen >> n.abs() & 1 == 1;
        let (input, allowance) = (clauses(&all), ample());
        let keep = |atom: &Atom| kept(oracle::number(atom));
        let expected: BTreeSet<_> =
            primes(&all).into_iter().filter(|c| c.iter().all(|&n| kept(n))).collect();
        let pi = GroundPi::project(&input, &keep, &allowance);
        assert_eq!(held(&pi.unwrap()), expected, "{all:?} over {chosen:b}");
        let mut job = compile::Job::new(&input, &allowance);
        job.field = &STEPWISE;
        assert_eq!(held(&job.over(&keep).unwrap()), expected, "{all:?} over {chosen:b}");
    }
}

#[test]
fn sifting_keeps_the_clauses_and_never_adds_nodes() {
    let (rng, mut saved) = (&mut SmallRng::seed_from_u64(5), 0);
    for _ in 0..200 {
        let pi = GroundPi::listing(&clauses(&random(rng, 9, 30)));
        let order = Vec::from_iter(0..pi.atoms.len());
        let mut manager =
            Manager::with_nodes(pi.diagram.nodes_at(&order::levels(&order)), unlimited());
        manager.order = order;
        let mut root = pi.diagram.root();
        while manager.sift(vec![&mut root], 0, Reduction::Clauses, u64::MAX).is_err() {}
        let atoms = manager.order.iter().map(|&var| pi.atoms[var].clone()).collect();
        let sifted = GroundPi::new(atoms, manager.freeze(root));
        assert_eq!(held(&sifted), held(&pi));
        saved += pi.diagram.size().checked_sub(sifted.diagram.size()).unwrap();
    }
    assert!(saved > 0);
}
