//! Demodulation: rewriting by unit equations, always towards the smaller term.

use rustc_hash::FxHashSet;

use super::active::directions;
use super::order::Order;
use crate::engines::calculus::index::{PartnerIndex, Relation};
use crate::engines::calculus::residue::{ClauseId, Residue};
use crate::engines::calculus::subsume::Matcher;
use crate::engines::calculus::term::{Lit, Term, Terms, deeper};

/// A unit equation in one direction.
#[derive(Clone, Copy)]
pub(super) struct Rewrite {
    pub by: ClauseId,
    pub from: Term,
    pub to: Term,
}

#[derive(Default)]
pub(super) struct Rewriter {
    /// Each rule, and whether it makes every instance smaller.
    rules: PartnerIndex<(Rewrite, bool)>,
    /// Terms that no rule so far applies to, at any depth.
    irreducible: FxHashSet<Term>,
    matcher: Matcher,
    steps: u64,
}

/// What rewriting needs of the prover.
pub(super) struct Context<'a> {
    pub terms: &'a mut Terms,
    pub order: &'a mut Order,
    pub active: &'a Residue,
}

impl Rewriter {
    /// Rewrites with `clause` from now on, if it is a unit equation.
    pub fn learn(&mut self, terms: &Terms, order: &mut Order, by: ClauseId, clause: &[Lit]) {
        for [from, to] in rules_of(terms, order, clause) {
            let oriented = order.greater(terms, from, to);
            self.rules.insert(terms, from, (Rewrite { by, from, to }, oriented));
            self.irreducible = FxHashSet::default();
        }
    }

    /// An instance of a rule that applies to `clause`, innermost first.
    pub fn redex(&mut self, context: &mut Context<'_>, clause: &[Lit]) -> Option<Rewrite> {
        if let &[lit] = clause
            && let Some([s, t]) = context.terms.sides(lit).filter(|_| lit.is_positive())
        {
            return [[s, t], [t, s]].into_iter().filter(|[side, _]| !side.is_variable()).find_map(
                |[side, other]| {
                    self.below(context, side).or_else(|| self.at(context, side, Some(other)))
                },
            );
        }
        clause.iter().find_map(|lit| self.below(context, lit.atom()))
    }

    fn below(&mut self, context: &mut Context<'_>, term: Term) -> Option<Rewrite> {
        (0..context.terms.arguments(term).len()).find_map(|place| {
            let inner = context.terms.arguments(term)[place];
            self.steps += 1;
            if inner.is_variable() || self.irreducible.contains(&inner) {
                return None;
            }
            let found =
                deeper(|| self.below(context, inner)).or_else(|| self.at(context, inner, None));
            if found.is_none() {
                self.irreducible.insert(inner);
            }
            found
        })
    }

    /// A rule that applies to the whole of `term`. If that is a side of a unit equation, rewriting
    /// keeps the search complete only if the rule is more general or its result is below `other`.
    fn at(
        &mut self,
        context: &mut Context<'_>,
        term: Term,
        other: Option<Term>,
    ) -> Option<Rewrite> {
        let Context { terms, order, active } = context;
        let Rewriter { rules, matcher, steps, .. } = self;
        *steps += 6;
        let mut candidates = rules.candidates(terms, term, Relation::MoreGeneral);
        candidates.find_map(|(rule, oriented)| {
            *steps += 2;
            (active.holds(rule.by) && matcher.is_instance(terms, rule.from, term)).then_some(())?;
            let to = matcher.instance(terms, rule.to)?;
            let smaller = oriented || order.greater(terms, term, to);
            let redundant = |other| {
                !matcher.is_instance(terms, term, rule.from) || order.greater(terms, other, to)
            };
            (smaller && other.is_none_or(redundant)).then_some(Rewrite { from: term, to, ..rule })
        })
    }

    pub fn is_instance(&mut self, terms: &Terms, pattern: Term, term: Term) -> bool {
        self.matcher.is_instance(terms, pattern, term)
    }

    /// Replaces every occurrence of `from` in `clause`.
    pub fn replace(&mut self, terms: &mut Terms, clause: &mut [Lit], from: Term, to: Term) {
        self.steps += 3 * terms.clause_weight(clause);
        clause
            .iter_mut()
            .for_each(|lit| *lit = lit.with_atom(replace(terms, lit.atom(), from, to)));
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps) + self.matcher.take_steps()
    }
}

/// The directions in which `clause` rewrites.
pub(super) fn rules_of(terms: &Terms, order: &mut Order, clause: &[Lit]) -> Vec<[Term; 2]> {
    match *clause {
        [lit] if lit.is_positive() => {
            directions(terms, order, lit).filter(|[from, _]| !from.is_variable()).collect()
        }
        _ => Vec::new(),
    }
}

fn replace(terms: &mut Terms, term: Term, from: Term, to: Term) -> Term {
    if term == from {
        to
    } else if terms.weight(term) <= terms.weight(from) {
        term
    } else {
        terms.map_arguments(term, |terms, argument| replace(terms, argument, from, to))
    }
}
