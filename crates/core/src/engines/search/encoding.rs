//! Clauses over a given finite domain, as a SAT problem.
//!
//! Variables range over the elements. Every ground term that then arises gets one SAT variable for
//! each value that it may have, so nesting multiplies nothing.

use rustc_hash::FxHashMap;

use super::tuples;
use crate::engines::calculus::subsume::Matcher;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms, deeper};
use crate::engines::sat::{self, Solver};
use crate::engines::search::tuning::encoding::STEPS_PER_LITERAL;
use crate::limits::{Budget, StopReason};

/// The SAT variable that is always true.
const TRUE: usize = 0;

pub(super) struct Encoding {
    pub solver: Solver,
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
    /// The first `taken` of `elements` have a meaning already.
    pub fn new(elements: &[Term], taken: usize) -> Self {
        let mut solver = Solver::default();
        solver.add_clause([sat::Lit::new(TRUE, true)]);
        let places = elements.iter().copied().zip(0..).collect();
        let (elements, numbers) = (elements.to_vec(), FxHashMap::default());
        Encoding { solver, elements, places, numbers, unused: 1, taken, next: (0, 0), steps: 0 }
    }

    /// Gives the solver the instances of `clauses` that it does not have yet.
    pub fn state(
        &mut self,
        terms: &mut Terms,
        clauses: &[Vec<Lit>],
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        let (elements, mut matcher) = (self.elements.clone(), Matcher::default());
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
