//! Resolution with factoring, the paper's consensus on clauses that are renamed apart.
//!
//! ```text
//! C ∨ A₁ ∨ … ∨ Aₘ     D ∨ ¬B₁ ∨ … ∨ ¬Bₙ
//! ─────────────────────────────────────    σ the most general unifier of all Aᵢ and Bⱼ
//!               (C ∨ D)σ
//! ```
//!
//! Binary resolution alone (m = n = 1) is incomplete, and so is keeping factors as clauses of
//! their own, since their parent θ-subsumes them. Here they are formed at the moment of resolving,
//! so every factor of a kept clause is available as a parent and none is stored.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::term::{Lit, Terms, deeper};
use super::unify::{Side, Unifier};
use crate::engines::calculus::tuning::resolve::SHORT;
use crate::limits::{Budget, StopReason};

/// A clause, and the index of the first of its literals that is resolved upon.
pub(crate) type Parent<'a> = (&'a [Lit], usize);

/// Clauses, end to end.
#[derive(Clone, Default)]
pub(crate) struct Batch {
    lits: Vec<Lit>,
    starts: Vec<usize>,
}

impl Batch {
    /// Moves the last clause into `clause`, if there is one.
    pub fn pop_into(&mut self, clause: &mut Vec<Lit>) -> bool {
        let Some(start) = self.starts.pop() else { return false };
        clause.clear();
        clause.extend(self.lits.drain(start..));
        true
    }
}

/// The resolution rule, with its working memory.
#[derive(Clone, Default)]
pub(crate) struct Resolver {
    pub unifier: Unifier,
    /// The resolvents of the last pair, without tautologies.
    pub resolvents: Batch,
    /// The other literals of both parents, sorted by key; `None` while merged with the pivot.
    rest: Vec<Option<(Lit, Side)>>,
    /// The indexes in `rest` of the literals that could merge with the pivot.
    mergeable: Vec<usize>,
}

impl Resolver {
    /// Finds all resolvents on the two literals, and on later ones that merge with them.
    pub fn resolve(
        &mut self,
        terms: &mut Terms,
        left: Parent<'_>,
        right: Parent<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        self.resolvents.lits.clear();
        self.resolvents.starts.clear();
        let (pivot, other) = (left.0[left.1], right.0[right.1]);
        if !self.unifier.unify(terms, (pivot.atom(), Side::Left), (other.atom(), Side::Right)) {
            return budget.spend(2 + self.unifier.take_steps());
        }
        self.gather(terms, left, right);
        let result = self.factor_from(0, pivot, terms, budget);
        self.unifier.undo(0);
        result
    }

    /// Merges the parents' sorted literals, so that equal resolvents mostly come out identical.
    fn gather(&mut self, terms: &Terms, left: Parent<'_>, right: Parent<'_>) {
        self.rest.clear();
        self.mergeable.clear();
        let (mut i, mut j) = (0, 0);
        while i < left.0.len() || j < right.0.len() {
            let from_left = j == right.0.len()
                || (i < left.0.len() && terms.key(left.0[i]) <= terms.key(right.0[j]));
            let ((clause, pivot), next, side) =
                if from_left { (left, &mut i, Side::Left) } else { (right, &mut j, Side::Right) };
            if *next > pivot && terms.key(clause[*next]) == terms.key(clause[pivot]) {
                self.mergeable.push(self.rest.len());
            }
            if *next != pivot {
                self.rest.push(Some((clause[*next], side)));
            }
            *next += 1;
        }
    }

    /// Emits the present resolvent, then those that also merge some literals from `first` on.
    fn factor_from(
        &mut self,
        first: usize,
        pivot: Lit,
        terms: &mut Terms,
        budget: &mut Budget<'_>,
    ) -> Result<(), StopReason> {
        self.emit(terms, budget)?;
        for next in first..self.mergeable.len() {
            let (index, mark) = (self.mergeable[next], self.unifier.mark());
            let (lit, side) = self.rest[index].take().expect("later literals are not yet merged");
            if self.unifier.unify(terms, (lit.atom(), side), (pivot.atom(), Side::Left)) {
                deeper(|| self.factor_from(next + 1, pivot, terms, budget))?;
                self.unifier.undo(mark);
                budget.allowance().hold(size_of_val(&self.resolvents.lits[..]) + terms.bytes())?;
            }
            self.rest[index] = Some((lit, side));
        }
        Ok(())
    }

    fn emit(&mut self, terms: &mut Terms, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        let Batch { lits, starts } = &mut self.resolvents;
        let start = lits.len();
        starts.push(start);
        self.unifier.begin_clause();
        for &(lit, side) in self.rest.iter().flatten() {
            lits.push(self.unifier.literal(terms, lit, side));
        }
        match merge_repeats(&mut lits[start..], Lit::atom) {
            Some(length) => lits.truncate(start + length),
            None => {
                lits.truncate(start);
                starts.pop();
            }
        }
        budget.spend(8 + 3 * self.rest.len() as u64 + self.unifier.take_steps())
    }
}

/// Moves the first of each literal to the front and counts those; `None` for a tautology. Two
/// literals have the same atom if `atom` says so.
pub(crate) fn merge_repeats<A: Eq + Hash>(
    clause: &mut [Lit],
    atom: impl Fn(Lit) -> A,
) -> Option<usize> {
    let (mut kept, mut signs) = (0, FxHashMap::default());
    for index in 0..clause.len() {
        let (lit, own) = (clause[index], atom(clause[index]));
        let earlier = match clause.len() {
            ..=SHORT => {
                clause[..kept].iter().find(|&&other| atom(other) == own).map(|l| l.is_positive())
            }
            _ => signs.insert(own, lit.is_positive()),
        };
        match earlier {
            Some(sign) if sign != lit.is_positive() => return None,
            Some(_) => {}
            None => (clause[kept], kept) = (lit, kept + 1),
        }
    }
    Some(kept)
}
