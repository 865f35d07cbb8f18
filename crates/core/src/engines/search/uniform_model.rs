//! Models in which each predicate is true of everything or of nothing.
//!
//! Looking for one takes time linear in practice, and settles most checks for consistency: facts
//! and rules without a denial always have one.

use super::problem::Problem;
use crate::engines::calculus::term::{Lit, Sym};
use crate::engines::sat::{self, Solver};
use crate::engines::search::tuning::uniform_model::SHARE;
use crate::limits::Budget;

pub(super) fn exists(problem: &Problem, budget: &mut Budget<'_>) -> bool {
    let is_equation = |lit: Lit| problem.terms.sides(lit).is_some();
    // A domain of one element makes every equation true. In any other, none is relied upon.
    let one_element = problem.distinct.len() <= 1;
    let mut solver = Solver::default();
    for clause in problem.clauses() {
        if !(one_element
            && clause.iter().any(|&lit| problem.terms.key(lit) == (true, Sym::EQUALITY)))
        {
            let keys =
                clause.iter().filter(|&&lit| !is_equation(lit)).map(|&l| problem.terms.key(l));
            solver.add_clause(keys.map(|(positive, sym)| sat::Lit::new(sym.index(), positive)));
        }
    }
    solver.solve(&[], &mut budget.slice(budget.remaining() / SHARE)) == Ok(true)
}
