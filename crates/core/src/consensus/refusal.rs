//! The pairs of clauses that the paper's rule bars, and plain resolution would not.

use super::substitution::{Bindings, Substitution};
use super::variables::Variables;

/// A round can refuse millions of pairs. It keeps this many, and counts the rest.
const MOST_KEPT: usize = 1000;

/// Two clauses with complementary literals under a unifier σ, and no consensus since σ₁σ ≠ σ₂σ.
#[derive(Clone, Debug)]
pub struct Refusal {
    pair: [usize; 2],
    unifier: Bindings,
    composed: [Bindings; 2],
}

impl Refusal {
    /// The [numbers](super::Implicate::number) of the two clauses.
    pub fn pair(&self) -> [usize; 2] {
        self.pair
    }

    /// Each variable of σ, with the term for it in kb syntax.
    pub fn unifier(&self) -> impl Iterator<Item = (&str, &str)> {
        self.unifier.iter()
    }

    /// The same of σ₁σ and σ₂σ.
    pub fn composed(&self) -> [impl Iterator<Item = (&str, &str)>; 2] {
        self.composed.each_ref().map(Bindings::iter)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Refusals {
    pub kept: Vec<Refusal>,
    pub count: usize,
}

impl Refusals {
    pub fn note(
        &mut self,
        pair: [usize; 2],
        unifier: &Substitution,
        composed: [&Substitution; 2],
        variables: &Variables,
    ) {
        self.count += 1;
        if self.kept.len() < MOST_KEPT {
            let written = |substitution| Bindings::of(substitution, variables);
            self.kept.push(Refusal {
                pair,
                unifier: written(unifier),
                composed: composed.map(written),
            });
        }
    }
}
