//! Unification with the occurs check, and applying the unifier.
//!
//! The two parents of an inference are renamed apart without being copied: a term is read on the
//! left or the right side, and each side has its own variables. Bindings are triangular, so a
//! unifier stays linear in size even where its result, written out, is exponential.

use rustc_hash::FxHashSet;

use super::term::{Lit, Term, Terms, deeper};
use crate::engines::calculus::tuning::unify::FORGETFUL_PAIRS;

/// Which parent a term belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A term together with the side whose variables it has.
pub(crate) type Sided = (Term, Side);

#[derive(Clone, Copy, Default)]
struct Slot {
    binding: Option<Sided>,
    /// What the variable has become in the clause that is being built.
    instance: Option<Term>,
    /// The last occurs check that went through it.
    visited: u64,
}

/// A substitution that grows by unifying and shrinks by undoing.
#[derive(Clone, Default)]
pub(crate) struct Unifier {
    slots: Vec<Slot>,
    trail: Vec<usize>,
    pairs: Vec<(Sided, Sided)>,
    pending: Vec<Sided>,
    checks: u64,
    instantiated: Vec<usize>,
    fresh: usize,
    steps: u64,
}

impl Unifier {
    /// Extends the substitution so that `a` and `b` become equal, or else leaves it as it is.
    pub fn unify(&mut self, terms: &Terms, a: Sided, b: Sided) -> bool {
        let (mark, mut count, mut solved) = (self.mark(), 0, FxHashSet::default());
        self.pairs.clear();
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            let (a, b) = (self.resolve(a), self.resolve(b));
            count += 1;
            self.steps += 1;
            if (count <= FORGETFUL_PAIRS || solved.insert((a, b))) && !self.step(terms, a, b) {
                self.undo(mark);
                return false;
            }
        }
        true
    }

    fn step(&mut self, terms: &Terms, a: Sided, b: Sided) -> bool {
        if a.0 == b.0 && (a.1 == b.1 || terms.is_ground(a.0)) {
            return true;
        }
        match (slot_of(a), slot_of(b)) {
            (Some(slot), _) => self.bind(terms, slot, b),
            (_, Some(slot)) => self.bind(terms, slot, a),
            _ if terms.head(a.0) != terms.head(b.0) => false,
            _ if terms.is_ground(a.0) && terms.is_ground(b.0) => false,
            _ => {
                let arguments = terms.arguments(a.0).iter().zip(terms.arguments(b.0));
                self.pairs.extend(arguments.rev().map(|(&x, &y)| ((x, a.1), (y, b.1))));
                true
            }
        }
    }

    /// Follows bindings to a term that is not a bound variable.
    fn resolve(&self, mut term: Sided) -> Sided {
        while let Some(bound) = slot_of(term).and_then(|slot| self.slots.get(slot)?.binding) {
            term = bound;
        }
        term
    }

    fn bind(&mut self, terms: &Terms, slot: usize, term: Sided) -> bool {
        if !term.0.is_variable() && !terms.is_ground(term.0) && self.occurs(terms, slot, term) {
            return false;
        }
        self.slot(slot).binding = Some(term);
        self.trail.push(slot);
        true
    }

    fn occurs(&mut self, terms: &Terms, wanted: usize, term: Sided) -> bool {
        self.checks += 1;
        self.pending.clear();
        self.pending.push(term);
        while let Some((term, side)) = self.pending.pop() {
            self.steps += 1;
            match slot_of((term, side)) {
                Some(slot) if slot == wanted => return true,
                Some(slot) => {
                    let check = self.checks;
                    if std::mem::replace(&mut self.slot(slot).visited, check) != check {
                        self.pending.extend(self.slots[slot].binding);
                    }
                }
                None if terms.is_ground(term) => {}
                None => self.pending.extend(terms.arguments(term).iter().map(|&a| (a, side))),
            }
        }
        false
    }

    fn slot(&mut self, slot: usize) -> &mut Slot {
        if slot >= self.slots.len() {
            self.slots.resize(slot + 1, Slot::default());
        }
        &mut self.slots[slot]
    }

    /// A state that [`Unifier::undo`] can go back to. That of the empty substitution is 0.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|slot| self.slots[slot].binding = None);
    }

    /// Starts a new clause: the variables that stay unbound are numbered afresh, as they are met.
    pub fn begin_clause(&mut self) {
        self.instantiated.drain(..).for_each(|slot| self.slots[slot].instance = None);
        self.fresh = 0;
    }

    /// `term` under the substitution, in the clause that was last begun.
    #[inline]
    pub fn instance(&mut self, terms: &mut Terms, term: Sided) -> Term {
        match slot_of(term) {
            Some(slot) => self.slot(slot).instance.unwrap_or_else(|| self.value(terms, slot)),
            None if terms.is_ground(term.0) => term.0,
            None => self.compound_instance(terms, term),
        }
    }

    fn compound_instance(&mut self, terms: &mut Terms, (term, side): Sided) -> Term {
        self.steps += 4 + terms.arguments(term).len() as u64;
        terms.map_arguments(term, |terms, argument| self.instance(terms, (argument, side)))
    }

    fn value(&mut self, terms: &mut Terms, slot: usize) -> Term {
        let value = match self.slots[slot].binding {
            Some(bound) if terms.is_ground(bound.0) => bound.0,
            Some(bound) => deeper(|| self.instance(terms, bound)),
            None => {
                self.fresh += 1;
                Term::variable(self.fresh - 1)
            }
        };
        self.slots[slot].instance = Some(value);
        self.instantiated.push(slot);
        value
    }

    pub fn literal(&mut self, terms: &mut Terms, lit: Lit, side: Side) -> Lit {
        lit.with_atom(self.instance(terms, (lit.atom(), side)))
    }

    /// Numbers the variables of `clause` by first occurrence. Nothing may be bound.
    pub fn renumber(&mut self, terms: &mut Terms, clause: &mut [Lit]) {
        self.begin_clause();
        clause.iter_mut().for_each(|lit| *lit = self.literal(terms, *lit, Side::Left));
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }
}

fn slot_of((term, side): Sided) -> Option<usize> {
    term.as_variable().map(|index| 2 * index + side as usize)
}
