//! Prime implicates by truth table, and clauses to try them on.

use std::collections::BTreeSet;
use std::sync::Arc;

use rand::{Rng, rngs::SmallRng};

use crate::engines::ground::GroundPi;
use crate::logic::{Atom, Clause, Literal, Tally};

/// A clause as sorted DIMACS numbers.
pub type Numbers = Vec<i32>;

pub fn clause(numbers: &[i32]) -> Clause {
    let literal = |&n: &i32| Literal::new(n > 0, Atom::proposition(&n.abs().to_string()));
    Clause::new(numbers.iter().map(literal))
}

pub fn clauses<'a>(all: impl IntoIterator<Item = &'a Numbers>) -> Vec<Clause> {
    all.into_iter().map(|numbers| clause(numbers)).collect()
}

pub fn number(atom: &Atom) -> i32 {
    atom.predicate().name().parse().unwrap()
}

pub fn numbers(clause: &Clause) -> Numbers {
    let signed = |literal: &Literal| number(&literal.atom) * if literal.positive { 1 } else { -1 };
    BTreeSet::from_iter(clause.literals().iter().map(signed)).into_iter().collect()
}

/// The clauses that `pi` holds, which must agree with its tally and survive its image.
pub fn held(pi: &GroundPi) -> BTreeSet<Numbers> {
    let (tally, copy) = (pi.tally(), Arc::new(reloaded(pi)));
    let listed: Vec<Clause> = (0..=pi.atoms.len()).flat_map(|n| copy.of_length(n)).collect();
    assert_eq!(Tally::of(&listed), tally);
    listed.iter().map(numbers).collect()
}

pub fn reloaded(pi: &GroundPi) -> GroundPi {
    GroundPi::from_image(pi.image()).expect("its own image is sound")
}

/// The prime implicates, by trying every clause on every model.
pub fn primes(all: &[Numbers]) -> BTreeSet<Numbers> {
    let atoms = all.iter().flatten().map(|n| n.abs()).max().unwrap_or(0);
    let satisfies =
        |row: u32, c: &Numbers| c.iter().any(|n| (row >> (n.abs() - 1) & 1 == 1) == (*n > 0));
    let models: Vec<u32> =
        (0..1 << atoms).filter(|&row| all.iter().all(|c| satisfies(row, c))).collect();
    let follows = |c: &Numbers| models.iter().all(|&row| satisfies(row, c));
    let without = |c: &Numbers, n: &i32| c.iter().copied().filter(|other| other != n).collect();
    let mut candidates: Vec<Numbers> = vec![Vec::new()];
    for atom in 1..=atoms {
        let with =
            |c: &Numbers| [c.clone(), [&[-atom], &c[..]].concat(), [&c[..], &[atom]].concat()];
        candidates = candidates.iter().flat_map(with).collect();
    }
    candidates
        .into_iter()
        .filter(|c| follows(c) && !c.iter().any(|n| follows(&without(c, n))))
        .collect()
}

/// Up to `count` clauses, some with repeats and both signs of an atom, and some equivalences.
pub fn random(rng: &mut SmallRng, atoms: i32, count: usize) -> Vec<Numbers> {
    let mut all = Vec::new();
    for _ in 0..rng.random_range(0..=count) {
        let length = [1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5][rng.random_range(0..12)];
        all.push(random_clause(rng, atoms, length));
        if length == 2 && rng.random_ratio(1, 4) {
            all.push(all[all.len() - 1].iter().map(|n| -n).collect());
        }
    }
    all
}

pub fn random_clause(rng: &mut SmallRng, atoms: i32, length: usize) -> Numbers {
    (0..length).map(|_| rng.random_range(1..=atoms) * if rng.random() { 1 } else { -1 }).collect()
}
