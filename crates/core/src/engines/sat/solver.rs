//! An incremental SAT solver that spends from a budget. The solving is batsat's.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, ProgressStatus, SolverInterface, SolverOpts, lbool};

use super::Lit;
use crate::engines::sat::tuning::solver::{CLAUSE, CONFLICT, DECISION, VARIABLE};
use crate::limits::{Allowance, Budget, POLL_INTERVAL, StopReason};

/// Variables need no declaring: using one makes it and all below it.
pub(crate) struct Solver {
    inner: batsat::Solver<Meter>,
    scratch: Vec<batsat::Lit>,
}

/// Counts the steps of one call, which batsat reports through shared references, and its memory.
#[derive(Default)]
struct Meter {
    allowance: Option<Allowance>,
    limit: u64,
    spent: Cell<u64>,
    stopped: Cell<Option<StopReason>>,
    lemmas: Option<Vec<Vec<Lit>>>,
    /// The bytes of the variables and given clauses and of the lemmas, which only grow.
    kept: usize,
    /// The bytes of the learnt clauses that batsat has not dropped.
    learnt: usize,
}

impl Meter {
    fn spend(&self, steps: u64) {
        let before = self.spent.replace(self.spent.get() + steps);
        if self.spent.get() > self.limit {
            self.stopped.set(Some(StopReason::Effort));
        } else if before / POLL_INTERVAL != self.spent.get() / POLL_INTERVAL
            && let Some(Err(reason)) = self.allowance.as_ref().map(Allowance::poll)
        {
            self.stopped.set(Some(reason));
        }
    }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.spend(CONFLICT + clause.len() as u64);
            if let Some(lemmas) = &mut self.lemmas {
                lemmas.push(clause.iter().copied().map(ours).collect());
                self.kept += bytes_of(clause.len());
            }
            self.learnt += bytes_of(clause.len());
            let held = self.allowance.as_ref().map(|it| it.hold(self.kept + self.learnt));
            self.stopped.set(self.stopped.get().or(held.and_then(Result::err)));
        }
    }

    fn on_delete_clause(&mut self, clause: &[batsat::Lit]) {
        self.learnt = self.learnt.saturating_sub(bytes_of(clause.len()));
    }

    /// Clauses that have become true are dropped without a word, so the count is put right here.
    fn on_progress<F: FnOnce() -> ProgressStatus>(&mut self, status: F) {
        let ProgressStatus { n_learnt, n_learnt_lits: mean_length, .. } = status();
        self.learnt = n_learnt as usize * bytes_of(mean_length as usize);
    }

    fn stop(&self) -> bool {
        self.spend(DECISION);
        self.stopped.get().is_some()
    }
}

impl Default for Solver {
    fn default() -> Self {
        let options = SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() };
        Solver { inner: batsat::Solver::new(options, Meter::default()), scratch: Vec::new() }
    }
}

impl Solver {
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
        self.inner.cb_mut().kept += bytes_of(self.scratch.len());
        self.inner.add_clause_reuse(&mut self.scratch);
    }

    /// Whether the clauses have a model in which all of `assumptions` are true.
    pub fn solve(
        &mut self,
        assumptions: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<bool, StopReason> {
        budget.spend(1)?;
        self.translate(assumptions.iter().copied());
        let meter = self.inner.cb_mut();
        (meter.allowance, meter.limit) = (Some(budget.allowance().clone()), budget.remaining());
        let propagations = self.inner.num_propagations();
        let answer = self.inner.solve_limited(&self.scratch);
        let (spent, stopped) = (self.inner.cb().spent.take(), self.inner.cb().stopped.take());
        // An answer is worth having even if it took the last of the budget.
        let _ = budget.spend(spent + self.inner.num_propagations() - propagations);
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
        let known = self.inner.num_vars();
        self.scratch.clear();
        for lit in lits {
            let var = self.inner.var_of_int(lit.var() as u32);
            self.scratch.push(batsat::Lit::new(var, lit.is_positive()));
        }
        self.inner.cb_mut().kept += VARIABLE * (self.inner.num_vars() - known) as usize;
    }
}

fn bytes_of(literals: usize) -> usize {
    CLAUSE + literals * size_of::<batsat::Lit>()
}

fn ours(lit: batsat::Lit) -> Lit {
    Lit::new(lit.var().idx() as usize, lit.sign())
}
