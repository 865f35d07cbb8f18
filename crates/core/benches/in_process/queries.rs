//! Clause queries on a compiled ground knowledge base.
//!
//! The axioms, the queries and the answers are also printed as DIMACS numbers, for SAT solvers.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use kbctl_core::{Axiom, Formula, KnowledgeBase, Limits, Literal, Symbol, Verdict};
use rand::rngs::SmallRng;
use rand::seq::{SliceRandom, index};
use rand::{Rng, SeedableRng};
use serde_json::json;

use crate::{Result, compile, literals, timed};

/// How many queries are entailed, and how many are not.
const HALF: usize = 2000;

/// The best pass counts.
const PASSES: usize = 5;

/// One clause, as kbctl takes it and as a SAT solver does.
type Query = (Formula, Vec<isize>);

/// The atoms in order. The first has the number 1.
struct Atoms<'a>(Vec<&'a Symbol>);

pub fn measure(axioms: &[Axiom], time: Duration) -> Result {
    let Some(kb) = compile(axioms, time)? else { return Ok(()) };
    let atoms = Atoms::of(axioms);
    let (formulas, queries): (Vec<_>, Vec<_>) = draw(&kb, &atoms, time)?.into_iter().unzip();
    if formulas.is_empty() {
        return Ok(());
    }
    let passes = (0..PASSES).map(|_| timed(|| answer(&kb, &formulas)));
    let (answers, best) = passes.min_by_key(|(_, time)| *time).ok_or("no pass")?;
    let clauses: Vec<Vec<isize>> = (axioms.iter().flat_map(Axiom::clauses))
        .map(|clause| clause.literals().iter().map(|literal| atoms.number(literal)).collect())
        .collect();
    let seconds = best.as_secs_f64();
    let line =
        json!({"clauses": clauses, "queries": queries, "answers": answers?, "seconds": seconds});
    println!("{line}");
    Ok(())
}

fn answer(kb: &KnowledgeBase, formulas: &[Formula]) -> Result<Vec<bool>> {
    let limits = Limits::default();
    kb.query_each(formulas, &limits).map(|answer| Ok(answer?.verdict() == Verdict::Yes)).collect()
}

/// Random clauses, as many entailed as not, in random order.
fn draw(kb: &KnowledgeBase, atoms: &Atoms, time: Duration) -> Result<Vec<Query>> {
    let (mut rng, limits, start) = (SmallRng::seed_from_u64(1), Limits::default(), Instant::now());
    let (mut entailed, mut others) = (Vec::new(), Vec::new());
    while entailed.len().min(others.len()) < HALF && start.elapsed() < time && !atoms.0.is_empty() {
        let clause = atoms.random_clause(&mut rng);
        let follows = kb.query(&atoms.formula(&clause)?, &limits)?.verdict() == Verdict::Yes;
        let half = if follows { &mut entailed } else { &mut others };
        half.extend((half.len() < HALF).then_some(clause));
    }
    let mut clauses: Vec<_> = entailed.into_iter().zip(others).flat_map(<[_; 2]>::from).collect();
    clauses.shuffle(&mut rng);
    clauses.into_iter().map(|clause| Ok((atoms.formula(&clause)?, clause))).collect()
}

impl<'a> Atoms<'a> {
    fn of(axioms: &'a [Axiom]) -> Self {
        let atoms: BTreeSet<&Symbol> = literals(axioms).map(Literal::predicate).collect();
        Atoms(atoms.into_iter().collect())
    }

    fn number(&self, literal: &Literal) -> isize {
        signed(self.0.partition_point(|&atom| atom < literal.predicate()), literal.is_positive())
    }

    /// Two to five literals over distinct atoms.
    fn random_clause(&self, rng: &mut SmallRng) -> Vec<isize> {
        let length = rng.random_range(2..=5).min(self.0.len());
        let atoms = index::sample(rng, self.0.len(), length);
        atoms.into_iter().map(|index| signed(index, rng.random())).collect()
    }

    fn formula(&self, clause: &[isize]) -> Result<Formula> {
        let text = |&number: &isize| {
            format!("{}{}", if number < 0 { "~" } else { "" }, self.0[number.unsigned_abs() - 1])
        };
        Ok(clause.iter().map(text).collect::<Vec<_>>().join(" | ").parse()?)
    }
}

fn signed(index: usize, positive: bool) -> isize {
    (index as isize + 1) * if positive { 1 } else { -1 }
}
