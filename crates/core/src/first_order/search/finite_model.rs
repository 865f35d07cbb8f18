//! Looking for a model with one element, then two, and so on, by SAT (after Mace and Paradox).
//!
//! It shows satisfiability where saturation never ends. The clauses' variables range over the
//! elements; every ground term that arises gets one SAT variable for each value that it may have.

use rustc_hash::{FxHashMap, FxHashSet};

use super::portfolio::{Method, hold};
use super::problem::Problem;
use super::split::{split, variables};
use super::tuples;
use crate::first_order::Outcome;
use crate::first_order::subsume::Matcher;
use crate::first_order::term::{Lit, Sym, Term, Terms, deeper};
use crate::first_order::unify::Unifier;
use crate::limits::{Budget, StopReason};
use crate::logic::{Kind, Symbol};
use crate::sat::{self, Solver};

/// It gives up at a size that needs more SAT clauses than this, or a quarter as many for one term.
const MOST_CLAUSES: u64 = 4_000_000;
/// The variables of a heavier term are bounded rather than counted, which could be quadratic.
const COUNTED_WEIGHT: u32 = 100;
const BYTES_PER_CLAUSE: usize = 80;
const STEPS_PER_LITERAL: u64 = 12;

pub(super) struct ModelFinder<'a> {
    problem: &'a Problem,
    terms: Terms,
    /// The inputs that have been split, and their pieces.
    read: usize,
    clauses: Vec<Vec<Lit>>,
    /// The domain: first constants that are known to differ, then new ones.
    elements: Vec<Term>,
    encoding: Option<Encoding>,
}

impl Method for ModelFinder<'_> {
    fn name(&self) -> &'static str {
        "a finite model"
    }

    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason> {
        self.read_inputs(budget)?;
        loop {
            let Some(encoding) = &mut self.encoding else {
                self.grow();
                let Some(clauses) = self.estimate() else { return Ok(None) };
                hold(budget, clauses as usize * BYTES_PER_CLAUSE)?;
                self.encoding = Some(Encoding::new(&self.elements));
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
        ModelFinder { problem, terms, read: 0, clauses, elements, encoding: None }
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
        let before = self.elements.len();
        if before == 0 {
            self.elements = differing_constants(self.problem);
        }
        if self.elements.len() == before {
            let element = self.terms.copy_of(&Symbol::new("element", 0, Kind::Function));
            self.elements.push(self.terms.apply(element, &[]));
        }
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

/// Constants that differ in every model, and so may be taken as elements: the distinct objects, and
/// those that unit clauses tell apart from all that were taken before.
fn differing_constants(problem: &Problem) -> Vec<Term> {
    let terms = &problem.terms;
    let units = problem.clauses().filter(|clause| clause.len() == 1 && !clause[0].is_positive());
    let is_constant = |term: &Term| terms.is_ground(*term) && terms.is_flat(*term);
    let pairs = units.filter_map(|unit| terms.sides(unit[0])).filter(|p| p.iter().all(is_constant));
    let pairs: Vec<[Term; 2]> = pairs.filter(|[s, t]| s != t).collect();
    let differ: FxHashSet<[Term; 2]> = pairs.iter().flat_map(|&[s, t]| [[s, t], [t, s]]).collect();
    let mut chosen = problem.distinct.clone();
    for &constant in pairs.iter().flatten() {
        if chosen.iter().all(|&other| differ.contains(&[constant, other])) {
            chosen.push(constant);
        }
    }
    chosen
}

/// The SAT variable that is always true.
const TRUE: usize = 0;

/// The clauses over one domain, as a SAT problem.
struct Encoding {
    solver: Solver,
    elements: Vec<Term>,
    places: FxHashMap<Term, usize>,
    /// The variable of an atom, or the first of those for the values of a term.
    numbers: FxHashMap<Term, usize>,
    unused: usize,
    /// How many elements the constants so far may have taken. Those beyond are all alike.
    taken: usize,
    /// The clause, and the number of its instance, that come next.
    next: (usize, u64),
    steps: u64,
}

impl Encoding {
    fn new(elements: &[Term]) -> Self {
        let mut solver = Solver::default();
        solver.add_clause([sat::Lit::new(TRUE, true)]);
        let places = elements.iter().copied().zip(0..).collect();
        let (elements, numbers) = (elements.to_vec(), FxHashMap::default());
        Encoding { solver, elements, places, numbers, unused: 1, taken: 0, next: (0, 0), steps: 0 }
    }

    fn state(
        &mut self,
        terms: &mut Terms,
        clauses: &[Vec<Lit>],
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        let (elements, mut matcher) = (self.elements.clone(), Matcher::default());
        self.taken =
            self.taken.max(elements.iter().filter(|&&e| terms.is_shared(terms.head(e))).count());
        while let Some(clause) = clauses.get(self.next.0) {
            let count = clause.iter().map(|lit| terms.variables(lit.atom())).max().unwrap_or(0);
            let domains = vec![&elements[..]; count];
            while self.next.1 < tuples::count(&domains) {
                budget.spend(std::mem::take(&mut self.steps) + 4 * terms.clause_weight(clause))?;
                let ground = tuples::instance(
                    terms,
                    &mut matcher,
                    clause,
                    tuples::nth(&domains, self.next.1),
                );
                let lits: Vec<sat::Lit> =
                    ground.into_iter().map(|lit| self.literal(terms, lit)).collect();
                self.add(lits);
                self.next.1 += 1;
            }
            self.next = (self.next.0 + 1, 0);
        }
        Ok(())
    }

    fn add(&mut self, clause: impl IntoIterator<Item = sat::Lit>) {
        self.solver.add_clause(clause.into_iter().inspect(|_| self.steps += STEPS_PER_LITERAL));
    }

    fn number(&mut self, term: Term, variables: usize) -> usize {
        self.numbers.insert(term, self.unused);
        self.unused += variables;
        self.unused - variables
    }

    fn literal(&mut self, terms: &mut Terms, lit: Lit) -> sat::Lit {
        let truth = match terms.sides(lit) {
            Some([s, t]) if s == t => sat::Lit::new(TRUE, true),
            Some([s, t]) if self.places.contains_key(&t) => {
                self.has_value(terms, s, self.places[&t])
            }
            Some([s, t]) if self.places.contains_key(&s) => {
                self.has_value(terms, t, self.places[&s])
            }
            _ => self.truth(terms, lit.atom()),
        };
        if lit.is_positive() { truth } else { !truth }
    }

    fn truth(&mut self, terms: &mut Terms, atom: Term) -> sat::Lit {
        if let Some(&known) = self.numbers.get(&atom) {
            return sat::Lit::new(known, true);
        }
        let truth = sat::Lit::new(self.number(atom, 1), true);
        if terms.head(atom) == Sym::EQUALITY {
            let sides = [0, 1].map(|side| terms.arguments(atom)[side]);
            for value in 0..self.elements.len() {
                let [s, t] = sides.map(|side| self.has_value(terms, side, value));
                self.add([!s, !t, truth]);
                self.add([!s, t, !truth]);
            }
        }
        for (entry, unless) in self.entries(terms, atom) {
            let entry = self.truth(terms, entry);
            self.add(unless.iter().copied().chain([!entry, truth]));
            self.add(unless.iter().copied().chain([entry, !truth]));
        }
        truth
    }

    /// The literal that says that `term` is the element with the index `value`.
    fn has_value(&mut self, terms: &mut Terms, term: Term, value: usize) -> sat::Lit {
        if let Some(&place) = self.places.get(&term) {
            return sat::Lit::new(TRUE, place == value);
        }
        let first =
            self.numbers.get(&term).copied().unwrap_or_else(|| deeper(|| self.define(terms, term)));
        sat::Lit::new(first + value, true)
    }

    fn define(&mut self, terms: &mut Terms, term: Term) -> usize {
        let size = self.elements.len();
        let first = self.number(term, size);
        let is = |value| sat::Lit::new(first + value, true);
        self.taken += usize::from(terms.is_flat(term));
        self.add((0..if terms.is_flat(term) { size.min(self.taken) } else { size }).map(is));
        (0..size).for_each(|a| (0..a).for_each(|b| self.add([!is(a), !is(b)])));
        for (entry, unless) in self.entries(terms, term) {
            for value in 0..size {
                let entry = self.has_value(terms, entry, value);
                self.add(unless.iter().copied().chain([!entry, is(value)]));
            }
        }
        first
    }

    /// The entries of its symbol's table that `term` may stand for, each with literals of which one
    /// holds unless it does. There are none if `term` is itself an entry, or an equation.
    fn entries(&mut self, terms: &mut Terms, term: Term) -> Vec<(Term, Vec<sat::Lit>)> {
        let arguments = terms.arguments(term).to_vec();
        if terms.head(term) == Sym::EQUALITY
            || arguments.iter().all(|a| self.places.contains_key(a))
        {
            return Vec::new();
        }
        let elements = self.elements.clone();
        let domain =
            |a| if self.places.contains_key(a) { std::slice::from_ref(a) } else { &elements[..] };
        let domains: Vec<&[Term]> = arguments.iter().map(domain).collect();
        let entry = |number| {
            let values: Vec<Term> = tuples::nth(&domains, number).collect();
            let differs =
                |(&a, value): (&Term, &Term)| !self.has_value(terms, a, self.places[value]);
            let unless = arguments.iter().zip(&values).map(differs).collect();
            (terms.apply(terms.head(term), &values), unless)
        };
        (0..tuples::count(&domains)).map(entry).collect()
    }
}
