//! Matching and θ-subsumption: C subsumes D if Cθ ⊆ D for some substitution θ.
//!
//! The test is NP-complete. It lists where each literal of C can go, and then always places next
//! the literal with the fewest places left. An equation matches either way round.

use std::ops::Range;

use super::term::{Lit, Term, Terms, deeper};
use crate::limits::{Budget, StopReason};

/// A substitution for the variables of patterns. Those of targets count as constants.
#[derive(Clone, Default)]
pub(crate) struct Matcher {
    bindings: Vec<Option<Term>>,
    trail: Vec<usize>,
    steps: u64,
}

impl Matcher {
    /// Extends the substitution so that `pattern` becomes `target`. A failure may leave bindings.
    #[inline]
    pub fn matches(&mut self, terms: &Terms, pattern: Term, target: Term) -> bool {
        match pattern.as_variable() {
            Some(variable) => self.bind(variable, target),
            None if terms.is_ground(pattern) => pattern == target,
            None => !target.is_variable() && self.matches_compound(terms, pattern, target),
        }
    }

    /// Starts afresh, and matches.
    pub fn is_instance(&mut self, terms: &Terms, pattern: Term, target: Term) -> bool {
        self.undo(0);
        self.matches(terms, pattern, target)
    }

    fn matches_compound(&mut self, terms: &Terms, pattern: Term, target: Term) -> bool {
        self.steps += 2;
        let mut pairs = terms.arguments(pattern).iter().zip(terms.arguments(target));
        terms.head(pattern) == terms.head(target)
            && terms.weight(pattern) <= terms.weight(target)
            && pairs.all(|(&p, &t)| match terms.is_flat(p) {
                true => self.matches(terms, p, t),
                false => deeper(|| self.matches(terms, p, t)),
            })
    }

    fn bind(&mut self, variable: usize, target: Term) -> bool {
        if variable >= self.bindings.len() {
            self.bindings.resize(variable + 1, None);
        }
        let bound = self.bindings[variable].get_or_insert_with(|| {
            self.trail.push(variable);
            target
        });
        *bound == target
    }

    /// `pattern`, or if it is a variable what that is bound to.
    pub fn resolve(&self, pattern: Term) -> Option<Term> {
        pattern.as_variable().map_or(Some(pattern), |variable| *self.bindings.get(variable)?)
    }

    /// A state that [`Matcher::undo`] can go back to. That of the empty substitution is 0.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|variable| self.bindings[variable] = None);
    }

    /// `pattern` under the substitution, unless one of its variables is unbound.
    pub fn instance(&self, terms: &mut Terms, pattern: Term) -> Option<Term> {
        match pattern.as_variable() {
            Some(_) => self.resolve(pattern),
            None if terms.is_ground(pattern) => Some(pattern),
            None => {
                let mut bound = true;
                let instance = terms.map_arguments(pattern, |terms, argument| {
                    let instance = self.instance(terms, argument);
                    bound &= instance.is_some();
                    instance.unwrap_or(argument)
                });
                bound.then_some(instance)
            }
        }
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }
}

/// Whether two literals of the subsuming clause may become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inclusion {
    /// They may: θ-subsumption, by which primes are defined. A clause subsumes its factors.
    Set,
    /// They may not. Under this rule a search need not treat factors specially.
    Multiset,
}

/// A literal of the target that a literal of the pattern matches.
#[derive(Clone, Copy)]
struct Place {
    index: usize,
    lit: Lit,
    /// Whether the sides of the equation are exchanged.
    flipped: bool,
}

/// A literal of the pattern, and where its places are listed.
type Goal = (Lit, Range<usize>);

/// The subsumption test, with its working memory.
#[derive(Clone)]
pub(crate) struct Subsumption {
    inclusion: Inclusion,
    matcher: Matcher,
    places: Vec<Place>,
    goals: Vec<Goal>,
    taken: Vec<bool>,
}

impl Subsumption {
    pub fn new(inclusion: Inclusion) -> Self {
        let (places, goals, taken) = Default::default();
        Subsumption { inclusion, matcher: Matcher::default(), places, goals, taken }
    }

    pub fn holds(
        &mut self,
        terms: &Terms,
        pattern: &[Lit],
        target: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<bool, StopReason> {
        if self.inclusion == Inclusion::Multiset && pattern.len() > target.len() {
            return Ok(false);
        }
        self.matcher.undo(0);
        self.places.clear();
        self.goals.clear();
        for &lit in pattern {
            let placeable = self.list_places(terms, lit, target);
            budget.spend(2 + target.len() as u64 / 2 + self.matcher.take_steps())?;
            if !placeable {
                return Ok(false);
            }
        }
        self.taken.clear();
        self.taken.resize(target.len(), false);
        self.goals.sort_by_key(|(_, places)| places.len());
        self.place_from(0, terms, budget)
    }

    /// Whether `lit`, on its own, matches some literal of `target`.
    fn list_places(&mut self, terms: &Terms, lit: Lit, target: &[Lit]) -> bool {
        let (start, key) = (self.places.len(), terms.key(lit));
        let flips: &[bool] = if terms.sides(lit).is_some() { &[false, true] } else { &[false] };
        for (index, &other) in target.iter().enumerate().filter(|(_, l)| terms.key(**l) == key) {
            for &flipped in flips {
                let place = Place { index, lit: other, flipped };
                if self.put(terms, lit, place) {
                    self.places.push(place);
                }
                self.matcher.undo(0);
            }
        }
        self.goals.push((lit, start..self.places.len()));
        start < self.places.len()
    }

    fn put(&mut self, terms: &Terms, lit: Lit, place: Place) -> bool {
        self.matcher.steps += 1;
        if !place.flipped {
            return self.matcher.matches(terms, lit.atom(), place.lit.atom());
        }
        let (from, to) = (terms.arguments(lit.atom()), terms.arguments(place.lit.atom()));
        self.matcher.matches(terms, from[0], to[1]) && self.matcher.matches(terms, from[1], to[0])
    }

    /// Whether the goals from `next` on can all be placed.
    fn place_from(
        &mut self,
        next: usize,
        terms: &Terms,
        budget: &mut Budget<'_>,
    ) -> Result<bool, StopReason> {
        if next == self.goals.len() {
            return Ok(true);
        }
        self.bring_forward_hardest(next, terms);
        budget.spend(2 + self.matcher.take_steps())?;
        let ((lit, places), mark) = (self.goals[next].clone(), self.matcher.mark());
        for place in places {
            let place = self.places[place];
            if !self.taken[place.index] && self.put(terms, lit, place) {
                self.taken[place.index] = self.inclusion == Inclusion::Multiset;
                if deeper(|| self.place_from(next + 1, terms, budget))? {
                    return Ok(true);
                }
                self.taken[place.index] = false;
            }
            self.matcher.undo(mark);
        }
        Ok(false)
    }

    /// Moves to `next` the open goal with the fewest places under the present bindings.
    fn bring_forward_hardest(&mut self, next: usize, terms: &Terms) {
        if self.goals[next].1.len() == 1 || next + 1 == self.goals.len() {
            return;
        }
        let (mut fewest, mut hardest) = (usize::MAX, next);
        for goal in next..self.goals.len() {
            let count = self.count_places(goal, fewest, terms);
            if count < fewest {
                (fewest, hardest) = (count, goal);
            }
            if fewest <= 1 {
                break;
            }
        }
        self.goals.swap(next, hardest);
    }

    fn count_places(&mut self, goal: usize, at_most: usize, terms: &Terms) -> usize {
        let ((lit, places), mark) = (self.goals[goal].clone(), self.matcher.mark());
        let open = places.filter(|&place| {
            let place = self.places[place];
            let fits = !self.taken[place.index] && self.put(terms, lit, place);
            self.matcher.undo(mark);
            fits
        });
        open.take(at_most).count()
    }
}
