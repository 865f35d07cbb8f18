//! An incremental SAT solver that spends from a budget. The solving is batsat's.

use std::cell::{Cell, RefCell};

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};

use super::Lit;
use crate::limits::{Budget, StopReason};

/// Steps charged for a decision, and for a conflict besides the length of the learnt clause.
const DECISION: u64 = 4;
const CONFLICT: u64 = 200;

/// Variables need no declaring: using one makes it and all below it.
pub(crate) struct Solver<'a> {
    inner: batsat::Solver<Meter<'a>>,
    scratch: Vec<batsat::Lit>,
}

#[derive(Default)]
struct Meter<'a> {
    budget: RefCell<Option<Budget<'a>>>,
    stopped: Cell<Option<StopReason>>,
    lemmas: Option<Vec<Vec<Lit>>>,
}

impl Meter<'_> {
    fn spend(&self, steps: u64) {
        if let Some(Err(reason)) = self.budget.borrow_mut().as_mut().map(|b| b.spend(steps)) {
            self.stopped.set(Some(reason));
        }
    }
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.spend(CONFLICT + clause.len() as u64);
            if let Some(lemmas) = &mut self.lemmas {
                lemmas.push(clause.iter().copied().map(ours).collect());
            }
        }
    }

    fn stop(&self) -> bool {
        self.spend(DECISION);
        self.stopped.get().is_some()
    }
}

impl Default for Solver<'_> {
    fn default() -> Self {
        let options = SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() };
        Solver { inner: batsat::Solver::new(options, Meter::default()), scratch: Vec::new() }
    }
}

impl<'a> Solver<'a> {
    /// A solver that keeps every clause it learns, for [`Solver::into_lemmas`].
    pub(super) fn recording() -> Self {
        let mut solver = Solver::default();
        solver.inner.cb_mut().lemmas = Some(Vec::new());
        solver
    }

    /// The learnt clauses. Each follows by unit propagation from the input and those before it.
    pub(super) fn into_lemmas(mut self) -> Vec<Vec<Lit>> {
        self.inner.cb_mut().lemmas.take().unwrap_or_default()
    }

    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.translate(clause);
        self.inner.add_clause_reuse(&mut self.scratch);
    }

    /// Whether the clauses have a model in which all of `assumptions` are true.
    pub fn solve(
        &mut self,
        assumptions: &[Lit],
        budget: &mut Budget<'a>,
    ) -> Result<bool, StopReason> {
        self.translate(assumptions.iter().copied());
        self.inner.cb().budget.replace(Some(budget.clone()));
        let propagations = self.inner.num_propagations();
        let answer = self.inner.solve_limited(&self.scratch);
        if let Some(charged) = self.inner.cb().budget.take() {
            *budget = charged;
        }
        let stopped = self.inner.cb().stopped.take();
        // An answer is worth having even if it took the last of the budget.
        let _ = budget.spend(self.inner.num_propagations() - propagations);
        match stopped {
            Some(reason) if answer == lbool::UNDEF => Err(reason),
            _ => Ok(answer == lbool::TRUE),
        }
    }

    /// Whether `lit` is true in the last model. Variables that it lacks are false.
    pub fn holds(&self, lit: Lit) -> bool {
        (self.inner.get_model().get(lit.var()) == Some(&lbool::TRUE)) == lit.is_positive()
    }

    /// Assumptions that sufficed for the last "no model".
    pub fn core(&self) -> impl Iterator<Item = Lit> {
        self.inner.unsat_core().iter().map(|&lit| !ours(lit))
    }

    fn translate(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.scratch.clear();
        for lit in lits {
            let var = self.inner.var_of_int(lit.var() as u32);
            self.scratch.push(batsat::Lit::new(var, lit.is_positive()));
        }
    }
}

fn ours(lit: batsat::Lit) -> Lit {
    Lit::new(lit.var().idx() as usize, lit.sign())
}
