//! Clause queries on a compiled ground knowledge base.
//!
//! The axioms, the queries and the answers are also printed as DIMACS numbers, for SAT solvers.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use kbctl_core::{Axiom, Formula, KnowledgeBase, Limits, Literal, Symbol, Verdict};
use rand::rngs::SmallRng;
use rand::seq::{SliceRandom, index};
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

use crate::{Result, compile, literals, timed};

/// How many queries are entailed, and how many are not.
const HALF: usize = 2000;

/// The best pass counts.
const PASSES: usize = 5;

/// The atoms in order. The first has the number 1.
struct Atoms<'a>(Vec<&'a Symbol>);

pub fn measure(axioms: &[Axiom], time: Duration) -> Result {
    let Some(kb) = compile(axioms, time)? else { return Ok(()) };
    let atoms = Atoms::of(axioms);
    let queries = draw(&kb, &atoms, time)?;
    if queries.is_empty() {
        return Ok(());
    }
    let clauses: Vec<Vec<isize>> = (axioms.iter().flat_map(Axiom::clauses))
        .map(|clause| clause.literals().iter().map(|literal| atoms.number(literal)).collect())
        .collect();
    let (keys, formulas) = (by_keys(&kb, &atoms, &queries)?, by_formulas(&kb, &atoms, &queries)?);
    let line = json!({"clauses": clauses, "queries": queries, "keys": keys, "formulas": formulas});
    println!("{line}");
    Ok(())
}

/// Through `Lookup`, with each literal resolved beforehand, as a SAT solver's are.
fn by_keys(kb: &KnowledgeBase, atoms: &Atoms, queries: &[Vec<isize>]) -> Result<Value> {
    let mut lookup = kb.lookup();
    let mut key = |&number: &isize| Ok(lookup.key(&atoms.formula(&[number])?)?);
    let keyed = queries.iter().map(|clause| clause.iter().map(&mut key).collect());
    let keyed: Vec<Vec<_>> = keyed.collect::<Result<_>>()?;
    best_pass(|| keyed.iter().map(|keys| Ok(lookup.follows(keys).ok_or("no answer")?)).collect())
}

/// Through `query_each`, which also gives the prime that shows a yes.
fn by_formulas(kb: &KnowledgeBase, atoms: &Atoms, queries: &[Vec<isize>]) -> Result<Value> {
    let formulas = queries.iter().map(|clause| atoms.formula(clause));
    let (formulas, limits) = (formulas.collect::<Result<Vec<_>>>()?, Limits::default());
    let answers = || kb.query_each(&formulas, &limits);
    best_pass(|| answers().map(|answer| Ok(answer?.verdict() == Verdict::Yes)).collect())
}

fn best_pass(mut pass: impl FnMut() -> Result<Vec<bool>>) -> Result<Value> {
    let passes = (0..PASSES).map(|_| timed(&mut pass));
    let (answers, time) = passes.min_by_key(|(_, time)| *time).ok_or("no pass")?;
    Ok(json!({"answers": answers?, "seconds": time.as_secs_f64()}))
}

/// Random clauses, as many entailed as not, in random order.
fn draw(kb: &KnowledgeBase, atoms: &Atoms, time: Duration) -> Result<Vec<Vec<isize>>> {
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
    Ok(clauses)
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
