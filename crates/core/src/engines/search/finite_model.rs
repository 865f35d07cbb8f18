//! Looking for a model with one element, then two, and so on, by SAT (after Mace and Paradox).
//!
//! It shows satisfiability where saturation never ends, and never shows anything else.

use rustc_hash::FxHashSet;

use super::encoding::Encoding;
use super::portfolio::{Procedure, hold};
use super::problem::Problem;
use super::split::{split, variables};
use crate::engines::calculus::Outcome;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};
use crate::engines::calculus::unify::Unifier;
use crate::engines::search::tuning::finite_model::{
    BYTES_PER_CLAUSE, COUNTED_WEIGHT, MOST_CLAUSES,
};
use crate::limits::{Budget, StopReason};
use crate::logic::{Kind, Symbol};

pub(super) struct ModelFinder<'a> {
    problem: &'a Problem,
    terms: Terms,
    /// The inputs that have been split, and their pieces.
    read: usize,
    clauses: Vec<Vec<Lit>>,
    /// The domain. The first `named` elements are the values of terms that are known to differ.
    elements: Vec<Term>,
    named: usize,
    encoding: Option<Encoding>,
}

impl Procedure for ModelFinder<'_> {
    fn name(&self) -> &'static str {
        "a finite model"
    }

    fn shares(&self) -> u64 {
        3
    }

    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason> {
        self.read_inputs(budget)?;
        loop {
            let Some(encoding) = &mut self.encoding else {
                self.grow();
                let Some(clauses) = self.estimate() else { return Ok(None) };
                hold(budget, clauses as usize * BYTES_PER_CLAUSE)?;
                self.encoding = Some(Encoding::new(&self.elements, self.named));
                continue;
            };
            encoding.state(&mut self.terms, &self.clauses, budget)?;
            if encoding.solver.solve(&[], budget)? {
                return Ok(Some(Outcome::Satisfiable));
            }
            self.encoding = None;
        }
    }
}

impl<'a> ModelFinder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (terms, clauses, elements) = (problem.terms.clone(), Vec::new(), Vec::new());
        ModelFinder { problem, terms, read: 0, clauses, elements, named: 0, encoding: None }
    }

    fn read_inputs(&mut self, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        let mut unifier = Unifier::default();
        while let Some(input) = self.problem.inputs.get(self.read) {
            let pieces = split(&mut self.terms, &input.lits);
            let steps = 20 * pieces.len() as u64 * self.terms.clause_weight(&input.lits);
            for mut piece in pieces {
                unifier.renumber(&mut self.terms, &mut piece);
                self.clauses.push(piece);
            }
            self.read += 1;
            budget.spend(steps)?;
        }
        Ok(())
    }

    /// Moves on to the next size.
    fn grow(&mut self) {
        let differing =
            if self.elements.is_empty() { differing_terms(self.problem) } else { Vec::new() };
        self.named += differing.len();
        if differing.is_empty() {
            self.add_element();
        }
        for term in differing {
            if self.terms.is_flat(term) {
                self.elements.push(term);
            } else {
                let sides = [term, self.add_element()];
                self.clauses
                    .insert(0, vec![Lit::new(true, self.terms.apply(Sym::EQUALITY, &sides))]);
            }
        }
    }

    fn add_element(&mut self) -> Term {
        let name = self.terms.copy_of(&Symbol::new("element", 0, Kind::Function));
        let element = self.terms.apply(name, &[]);
        self.elements.push(element);
        element
    }

    /// About how many SAT clauses the present size needs, unless it is too many.
    fn estimate(&self) -> Option<u64> {
        let (terms, size) = (&self.terms, self.elements.len() as u64);
        let elements: FxHashSet<Term> = self.elements.iter().copied().collect();
        let is_open = |term: &&Term| !term.is_variable() && !elements.contains(term);
        let (mut total, mut largest, mut seen) = (0_u64, 0, FxHashSet::default());
        for clause in &self.clauses {
            total =
                total.saturating_add(size.saturating_pow(variables(terms, clause).len() as u32));
            for lit in clause {
                terms.walk(lit.atom(), &mut |term| {
                    if is_open(&&term) && total <= MOST_CLAUSES && seen.insert(term) {
                        let open = terms.arguments(term).iter().filter(is_open).count() as u32;
                        let each = match term == lit.atom() {
                            true if terms.sides(*lit).is_some() => 2 * size,
                            true => 2 * size.saturating_pow(open).min(MOST_CLAUSES),
                            false => size.saturating_pow(2.max(open + 1)),
                        };
                        let copies = match terms.weight(term) {
                            ..COUNTED_WEIGHT => {
                                variables(terms, &[Lit::new(true, term)]).len() as u32
                            }
                            _ => terms.variables(term) as u32,
                        };
                        total =
                            total.saturating_add(each.saturating_mul(size.saturating_pow(copies)));
                        largest = largest.max(each);
                    }
                });
            }
        }
        (total <= MOST_CLAUSES && largest <= MOST_CLAUSES / 4).then_some(total)
    }
}

/// Terms that differ in every model, and so may be given their values: the distinct objects, and
/// those that unit clauses tell apart from all that were taken before.
fn differing_terms(problem: &Problem) -> Vec<Term> {
    let terms = &problem.terms;
    let units = problem.clauses().filter(|clause| clause.len() == 1 && !clause[0].is_positive());

    let pairs = units
        .filter(|unit| terms.is_ground(unit[0].atom()))
        .filter_map(|unit| terms.sides(unit[0]));
    let pairs: Vec<[Term; 2]> = pairs.filter(|[s, t]| s != t).collect();
    let differ: FxHashSet<[Term; 2]> = pairs.iter().flat_map(|&[s, t]| [[s, t], [t, s]]).collect();
    let mut chosen = problem.distinct.clone();
    for &term in pairs.iter().flatten() {
        if chosen.iter().all(|&other| differ.contains(&[term, other])) {
            chosen.push(term);
        }
    }
    chosen
}
