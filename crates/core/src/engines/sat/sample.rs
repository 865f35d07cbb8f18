//! A growing stock of models, made so that each shows many literals to be possible together.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::propagate::Propagator;
use super::{Lit, Solver};
use crate::limits::{Budget, StopReason};

/// Tells which literals can be true together with some others, in satisfiable clauses.
///
/// A model on hand says "can" and propagation says "cannot", at little cost. For the rest a model
/// is built greedily to suit as many literals as possible; only when that fails is SAT asked.
pub(super) struct Sampler {
    propagator: Propagator,
    solver: Solver,
    /// For each literal, a bit for each model in which it is true.
    columns: Vec<Vec<u64>>,
    models: usize,
    draws: u64,
}

impl Sampler {
    /// `None` if propagation alone refutes the clauses.
    pub fn new(clauses: Vec<Vec<Lit>>, variables: usize) -> Option<Self> {
        let (mut propagator, mut solver) = (Propagator::new(variables), Solver::default());
        for clause in clauses {
            solver.add_clause(clause.iter().copied());
            propagator.add(clause).ok()?;
        }
        let columns = vec![Vec::new(); 2 * variables];
        Some(Sampler { propagator, solver, columns, models: 0, draws: 0 })
    }

    /// Records that `lit` is true in every model.
    pub fn fix(&mut self, lit: Lit) {
        self.solver.add_clause([lit]);
        let fixed = self.propagator.add(vec![lit]);
        debug_assert!(fixed.is_ok());
    }

    pub fn bytes(&self) -> usize {
        self.columns.len() * self.models / 8
    }

    /// Those of `candidates` that are false in every model of `given`, which must have one.
    pub fn excluded(
        &mut self,
        given: &[Lit],
        mut candidates: Vec<Lit>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Lit>, StopReason> {
        let root = self.propagator.trail().len();
        given.iter().for_each(|&lit| _ = self.attempt(lit));
        let mut excluded: Vec<Lit> =
            candidates.extract_if(.., |lit| self.propagator.holds(!*lit)).collect();
        self.drop_witnessed(given, &mut candidates, budget)?;
        let base = self.propagator.trail().len();
        while let Some(wanted) = candidates.pop() {
            if self.attempt(wanted) && self.find_model(given, wanted, &candidates, budget)? {
                let (word, bit) = ((self.models - 1) / 64, 1 << ((self.models - 1) % 64));
                candidates.retain(|lit| self.columns[lit.index()][word] & bit == 0);
            } else {
                excluded.push(wanted);
            }
            self.propagator.undo(base);
            budget.spend(self.propagator.take_steps())?;
        }
        self.propagator.undo(root);
        Ok(excluded)
    }

    fn drop_witnessed(
        &self,
        given: &[Lit],
        candidates: &mut Vec<Lit>,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        let words = self.models.div_ceil(64);
        budget.spend(words as u64 / 4)?;
        for word in (0..words).rev() {
            let fitting = given.iter().fold(!0, |bits, lit| bits & self.columns[lit.index()][word]);
            if fitting != 0 {
                budget.spend(candidates.len() as u64 / 8)?;
                candidates.retain(|lit| self.columns[lit.index()][word] & fitting == 0);
            }
        }
        Ok(())
    }

    /// Adds a model of `given` and `wanted`, which are on the trail, if there is one.
    fn find_model(
        &mut self,
        given: &[Lit],
        wanted: Lit,
        also: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<bool, StopReason> {
        budget.spend(self.columns.len() as u64 / 4)?;
        if self.complete_greedily(also) {
            record(&mut self.columns, &mut self.models, |lit| self.propagator.holds(lit));
        } else if self.solver.solve(&[given, &[wanted]].concat(), budget)? {
            record(&mut self.columns, &mut self.models, |lit| self.solver.holds(lit));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Gives every variable a value without backtracking, `preferred` literals first.
    fn complete_greedily(&mut self, preferred: &[Lit]) -> bool {
        let variables = self.columns.len() / 2;
        let mut order: Vec<Lit> =
            (0..variables).map(|var| Lit::new(var, self.draw(2) == 0)).collect();
        let mut preferred = preferred.to_vec();
        for list in [&mut preferred, &mut order] {
            (1..list.len()).for_each(|i| list.swap(i, self.draw(i + 1)));
        }
        preferred.into_iter().chain(order).all(|lit| self.attempt(lit) || self.attempt(!lit))
    }

    /// Makes `lit` true, unless propagation shows that it cannot be.
    fn attempt(&mut self, lit: Lit) -> bool {
        let before = self.propagator.trail().len();
        if self.propagator.is_open(lit) && self.propagator.decide(lit).is_err() {
            self.propagator.undo(before);
        }
        self.propagator.holds(lit)
    }

    /// The next of a fixed sequence of scattered numbers below `bound`.
    fn draw(&mut self, bound: usize) -> usize {
        self.draws += 1;
        let scattered = FxBuildHasher.hash_one(FxBuildHasher.hash_one(self.draws));
        ((u64::from(scattered as u32) * bound as u64) >> 32) as usize
    }
}

fn record(columns: &mut [Vec<u64>], models: &mut usize, holds: impl Fn(Lit) -> bool) {
    let (word, place) = (*models / 64, *models % 64);
    for (index, column) in columns.iter_mut().enumerate() {
        column.resize(word + 1, 0);
        column[word] |= u64::from(holds(Lit::from_index(index))) << place;
    }
    *models += 1;
}
