use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::limits::{Allowance, Limits, StopReason, Task};
use crate::logic::{Atom, Clause, Filter, Literal};

fn random_cnf(rng: &mut SmallRng, variables: usize, clauses: usize) -> Vec<Vec<Lit>> {
    let mut clause = || {
        let length = [2, 3, 3, 3, 3, 4][rng.random_range(0..6)];
        let vars: BTreeSet<usize> = (0..length).map(|_| rng.random_range(0..variables)).collect();
        vars.into_iter().map(|var| Lit::new(var, rng.random())).collect()
    };
    (0..clauses).map(|_| clause()).collect()
}

fn satisfies(row: u32, clause: &[Lit]) -> bool {
    clause.iter().any(|lit| (row >> lit.var() & 1 == 1) == lit.is_positive())
}

fn pigeons(holes: usize) -> Vec<Vec<Lit>> {
    let sits = |pigeon: usize, hole: usize| Lit::new(pigeon * holes + hole, true);
    let mut clauses: Vec<Vec<Lit>> = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            clauses.extend((0..holes).map(|hole| vec![!sits(pigeon, hole), !sits(other, hole)]));
        }
    }
    clauses
}

fn replay(proof: &[(Vec<Lit>, Origin)], inputs: &[Vec<Lit>]) {
    let set = |lits: &[Lit]| lits.iter().copied().collect::<BTreeSet<_>>();
    for (line, (clause, origin)) in proof.iter().enumerate() {
        match *origin {
            Origin::Input(index) => assert_eq!(*clause, inputs[index]),
            Origin::Resolvent(a, b) => {
                assert!(a < line && b < line);
                let (mut left, mut right) = (set(&proof[a].0), set(&proof[b].0));
                let pivot = *left.iter().find(|&&lit| right.contains(&!lit)).unwrap();
                left.remove(&pivot);
                right.remove(&!pivot);
                assert_eq!(set(clause), &left | &right);
            }
        }
    }
    assert!(proof.last().unwrap().0.is_empty());
}

#[test]
fn refutations_replay_and_agree_with_truth_tables() {
    let allowance = Allowance::start(&Limits::default());
    let mut rng = SmallRng::seed_from_u64(1);
    let mut refuted = 0;
    for _ in 0..300 {
        let clauses = random_cnf(&mut rng, 10, 28);
        let has_model = (0..1 << 10).any(|row| clauses.iter().all(|c| satisfies(row, c)));
        let proof = refutation(&clauses, &mut allowance.budget(Task::Sat, 0)).unwrap();
        assert_eq!(proof.is_none(), has_model);
        refuted += proof.map(|proof| replay(&proof, &clauses)).iter().count();
    }
    assert!((50..250).contains(&refuted), "{refuted}");
}

#[test]
fn a_long_refutation_replays() {
    let (clauses, allowance) = (pigeons(6), Allowance::start(&Limits::default()));
    let proof = refutation(&clauses, &mut allowance.budget(Task::Sat, 0)).unwrap();
    replay(&proof.unwrap(), &clauses);
}

#[test]
fn a_hard_problem_stops_at_the_budget() {
    let allowance = Allowance::start(&Limits::default().with_effort(1));
    let result = refutation(&pigeons(12), &mut allowance.budget(Task::Sat, 0));
    assert_eq!(result, Err(StopReason::Effort));
}

/// Every clause over `vocabulary` that holds in all of `rows` and has no literal to spare.
fn primes_by_truth_table(rows: &[u32], vocabulary: usize) -> BTreeSet<Vec<Lit>> {
    let follows = |clause: &[Lit]| rows.iter().all(|&row| satisfies(row, clause));
    let clause = |code: usize| -> Vec<Lit> {
        let digits = (0..vocabulary).map(|var| (var, code / 3usize.pow(var as u32) % 3));
        digits
            .filter(|&(_, digit)| digit > 0)
            .map(|(var, digit)| Lit::new(var, digit == 1))
            .collect()
    };
    let needs_all = |c: &Vec<Lit>| (0..c.len()).all(|i| !follows(&[&c[..i], &c[i + 1..]].concat()));
    (0..3usize.pow(vocabulary as u32)).map(clause).filter(|c| follows(c) && needs_all(c)).collect()
}

#[test]
fn short_primes_agree_with_truth_tables() {
    let allowance = Allowance::start(&Limits::default());
    let mut rng = SmallRng::seed_from_u64(2);
    let mut numbering = Numbering::default();
    (0..9).for_each(|var| {
        _ = numbering.lit(&Literal::new(true, Atom::proposition(&var.to_string())))
    });
    let mut longest_seen = 0;
    for round in 0..200 {
        let cnf = random_cnf(&mut rng, 9, 4 + round % 12);
        let rows: Vec<u32> =
            (0..1 << 9).filter(|&row| cnf.iter().all(|c| satisfies(row, c))).collect();
        if rows.is_empty() {
            continue;
        }
        let (vocabulary, longest) = (rng.random_range(5..9), rng.random_range(0..9));
        let filter =
            Filter::default().max_len(longest).over((0..vocabulary).map(|v| v.to_string()));
        let clauses: Vec<_> = cnf.iter().map(|lits| numbering.clause(lits)).collect();
        let found = short_primes(&clauses, &filter, &allowance).unwrap();
        let mut expected = primes_by_truth_table(&rows, vocabulary);
        expected.retain(|prime| prime.len() <= longest);
        assert_eq!(found.len(), expected.len());
        let found: BTreeSet<_> = found.iter().map(Clause::id).collect();
        assert_eq!(found, expected.iter().map(|lits| numbering.clause(lits).id()).collect());
        longest_seen = expected.iter().map(Vec::len).fold(longest_seen, usize::max);
    }
    assert!(longest_seen >= 5);
}

#[test]
fn learnt_clauses_count_against_the_bound_on_memory() {
    const HOLES: usize = 7;
    let sits = |pigeon: usize, hole: usize, truly| Lit::new(pigeon * HOLES + hole, truly);
    let solve = |bytes| {
        let mut solver = Solver::default();
        for pigeon in 0..=HOLES {
            solver.add_clause((0..HOLES).map(|hole| sits(pigeon, hole, true)));
            for (other, hole) in (0..pigeon).flat_map(|p| (0..HOLES).map(move |h| (p, h))) {
                solver.add_clause([sits(pigeon, hole, false), sits(other, hole, false)]);
            }
        }
        let allowance = Allowance::start(&Limits::default().with_max_memory(bytes));
        solver.solve(&[], &mut allowance.budget(Task::Sat, 0))
    };
    assert_eq!((solve(40_000), solve(4_000_000)), (Err(StopReason::Memory), Ok(false)));
}
