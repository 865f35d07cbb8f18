//! A growing stock of models, made so that each shows many literals to be possible together.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::propagate::Propagator;
use super::{Lit, Models, Solver};
use crate::limits::{Budget, StopReason};

/// Tells which literals can be true together with some others.
///
/// A model on hand says "can" and propagation says "cannot", at little cost. For the rest a model
/// is built greedily to suit as many literals as possible; only when that fails is SAT asked.
pub(crate) struct Sampler {
    propagator: Propagator,
    solver: Solver,
    pub models: Models,
    /// Every variable, in the order in which the last model gave them values.
    order: Vec<usize>,
    draws: u64,
}

impl Sampler {
    /// `None` if propagation alone refutes the clauses.
    pub fn new(clauses: impl IntoIterator<Item = Vec<Lit>>, variables: usize) -> Option<Self> {
        let (mut propagator, mut solver) = (Propagator::new(variables), Solver::default());
        for clause in clauses {
            solver.add_clause(clause.iter().copied());
            propagator.add(clause).ok()?;
        }
        let (models, order) = (Models::default(), (0..variables).collect());
        Some(Sampler { propagator, solver, models, order, draws: 0 })
    }

    /// The literals that are known to be true in every model.
    pub fn fixed(&self) -> &[Lit] {
        self.propagator.trail()
    }

    pub fn bytes(&self) -> usize {
        8 * self.models.words()
    }

    /// Whether there is a model. If so, one is on hand afterwards.
    pub fn is_satisfiable(&mut self, budget: &mut Budget<'_>) -> Result<bool, StopReason> {
        if !self.models.is_empty() {
            return Ok(true);
        }
        let root = self.propagator.trail().len();
        let found = self.find_model(&[], &[], budget);
        self.propagator.undo(root);
        found
    }

    /// Those of `candidates` that are false in every model of `given`, which must have one,
    /// in the same order.
    ///
    /// `known` may tell of some that they are, and is asked only of those that would take a search.
    pub fn excluded(
        &mut self,
        given: &[Lit],
        candidates: &[Lit],
        known: impl Fn(Lit) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Lit>, StopReason> {
        let (root, mut refuted) = (self.propagator.trail().len(), Vec::new());
        given.iter().for_each(|&lit| _ = self.attempt(lit));
        let settled = self.settle(given, candidates, known, &mut refuted, budget);
        let excluded = candidates.iter().copied().filter(|&lit| self.propagator.holds(!lit));
        let excluded = settled.map(|()| excluded.collect());
        self.propagator.undo(root);
        if given.len() <= 1 {
            refuted.iter().for_each(|&lit| self.learn(given.iter().chain([&lit]).map(|&l| !l)));
        }
        excluded
    }

    /// Adds a clause that follows, so that propagation sees more.
    fn learn(&mut self, clause: impl Iterator<Item = Lit> + Clone) {
        self.solver.add_clause(clause.clone());
        let added = self.propagator.add(clause.collect());
        debug_assert!(added.is_ok());
    }

    /// Gives each candidate a model with `given`, which is on the trail, or else makes it false
    /// there. Those that propagation had left open go into `refuted`.
    fn settle(
        &mut self,
        given: &[Lit],
        candidates: &[Lit],
        known: impl Fn(Lit) -> bool,
        refuted: &mut Vec<Lit>,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        let mut open = self.unwitnessed(given, candidates, budget)?;
        while let Some(wanted) = open.pop() {
            let base = self.propagator.trail().len();
            let possible = !known(wanted)
                && self.attempt(wanted)
                && self.find_model(&[given, &[wanted]].concat(), &open, budget)?;
            self.propagator.undo(base);
            if let Some(block) = self.models.blocks().last().filter(|_| possible) {
                let fitting = block.fitting(given.iter().copied());
                open.retain(|&lit| block.holding(lit) & fitting == 0);
            } else {
                refuted.push(wanted);
                self.attempt(!wanted);
            }
            while open.pop_if(|lit| self.propagator.holds(!*lit)).is_some() {}
            budget.spend(self.propagator.take_steps())?;
        }
        budget.spend(self.propagator.take_steps())
    }

    /// The candidates that are neither false on the trail nor true in a model of `given`.
    fn unwitnessed(
        &self,
        given: &[Lit],
        candidates: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Lit>, StopReason> {
        let mut open = candidates.to_vec();
        keep_where(&mut open, |lit| !self.propagator.holds(!lit));
        budget.spend((self.models.blocks().len() / 4 + candidates.len() / 16) as u64)?;
        for block in self.models.blocks().iter().rev() {
            let fitting = block.fitting(given.iter().copied());
            if fitting != 0 {
                budget.spend(open.len() as u64 / 16)?;
                keep_where(&mut open, |lit| block.holding(lit) & fitting == 0);
            }
            if open.is_empty() {
                break;
            }
        }
        Ok(open)
    }

    /// Adds a model of `assumed`, which are on the trail, if there is one.
    fn find_model(
        &mut self,
        assumed: &[Lit],
        preferred: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<bool, StopReason> {
        let variables = self.order.len();
        budget.spend(variables as u64 / 2)?;
        if self.complete_greedily(preferred) {
            self.models.push(variables, |var| self.propagator.holds(Lit::new(var, true)));
        } else if self.solver.solve(assumed, budget)? {
            self.models.push(variables, |var| self.solver.holds(Lit::new(var, true)));
        } else {
            return Ok(false);
        }
        budget.allowance().hold(self.bytes())?;
        Ok(true)
    }

    /// Gives every variable a value without backtracking, `preferred` literals first.
    fn complete_greedily(&mut self, preferred: &[Lit]) -> bool {
        let mut preferred = preferred.to_vec();
        while !preferred.is_empty() {
            let lit = preferred.swap_remove(self.draw(preferred.len()));
            if !(self.attempt(lit) || self.attempt(!lit)) {
                return false;
            }
        }
        (0..self.order.len()).rev().all(|last| {
            let drawn = self.draw(2 * (last + 1));
            self.order.swap(last, drawn / 2);
            let lit = Lit::new(self.order[last], drawn.is_multiple_of(2));
            self.attempt(lit) || self.attempt(!lit)
        })
    }

    /// Makes `lit` true, unless propagation shows that it cannot be.
    #[inline]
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

/// [`Vec::retain`] without a branch, which here would go either way at random.
#[inline]
fn keep_where(lits: &mut Vec<Lit>, keep: impl Fn(Lit) -> bool) {
    let mut kept = 0;
    for index in 0..lits.len() {
        let lit = lits[index];
        lits[kept] = lit;
        kept += usize::from(keep(lit));
    }
    lits.truncate(kept);
}
