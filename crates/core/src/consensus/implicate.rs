//! A clause with its associated substitution, and the consensus of two.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::refusal::Refusals;
use super::substitution::{Bindings, Substitution};
use super::variables::Variables;
use crate::limits::{Budget, StopReason};
use crate::logic::{Clause, Literal};

/// A clause of the paper's calculus. It displays in kb syntax, with the user's variable names.
#[derive(Clone, Debug)]
pub struct Implicate {
    data: Arc<Data>,
    /// Given when its round is over.
    pub(super) number: usize,
}

#[derive(Debug)]
struct Data {
    literals: Vec<Literal>,
    substitution: Substitution,
    text: String,
    bindings: Bindings,
    parents: Option<[usize; 2]>,
    bytes: usize,
}

impl Implicate {
    /// A clause with the empty substitution, if it is fundamental.
    pub(super) fn given(literals: Vec<Literal>, variables: &Variables) -> Option<Self> {
        Self::fundamental(literals, Substitution::default(), None, variables)
    }

    /// `None` for a tautology.
    fn fundamental(
        mut literals: Vec<Literal>,
        substitution: Substitution,
        parents: Option<[usize; 2]>,
        variables: &Variables,
    ) -> Option<Self> {
        let mut seen = FxHashSet::default();
        literals.retain(|literal| seen.insert(literal.clone()));
        if literals.iter().any(|literal| seen.contains(&literal.negated())) {
            return None;
        }
        let text = variables.clause_text(&literals);
        let bindings = Bindings::of(&substitution, variables);
        let terms =
            literals.iter().map(|l| l.atom.cells()).chain(substitution.bindings().map(|b| b.1));
        let bytes = size_of::<Data>() + text.len() + terms.map(size_of_val).sum::<usize>();
        let data = Arc::new(Data { literals, substitution, text, bindings, parents, bytes });
        Some(Implicate { data, number: 0 })
    }

    /// The n of the paper's Cₙ. Clauses are numbered from 1, as they first appear in an η.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The numbers of the two clauses whose consensus it is, unless it was given.
    pub fn parents(&self) -> Option<[usize; 2]> {
        self.data.parents
    }

    /// The clause, with variables of its own.
    pub fn clause(&self) -> Clause {
        Clause::new(self.literals().iter().cloned())
    }

    /// Each variable of its associated substitution, with the term for it in kb syntax.
    pub fn substitution(&self) -> impl Iterator<Item = (&str, &str)> {
        self.data.bindings.iter()
    }

    pub(super) fn literals(&self) -> &[Literal] {
        &self.data.literals
    }

    pub(super) fn bytes(&self) -> usize {
        self.data.bytes
    }

    /// CON(self, other), for each complementary pair of literals that has one. The others are `refused`.
    pub(super) fn consensus(
        &self,
        other: &Self,
        variables: &Variables,
        refused: &mut Refusals,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, StopReason> {
        let (mut found, pair) = (Vec::new(), [self.number, other.number]);
        for r in self.literals() {
            budget.spend(other.literals().len() as u64)?;
            let opposed = |s: &&Literal| s.positive != r.positive && s.predicate() == r.predicate();
            for s in other.literals().iter().filter(opposed) {
                let (positive, negative) = if r.positive { (r, s) } else { (s, r) };
                let Some(unifier) = Substitution::unifier(&positive.atom, &negative.atom, budget)?
                else {
                    continue;
                };
                let composed = self.data.substitution.then(&unifier, budget)?;
                let others = other.data.substitution.then(&unifier, budget)?;
                if composed == others {
                    let literals =
                        [self.without(r, &unifier, budget)?, other.without(s, &unifier, budget)?];
                    found.extend(Self::fundamental(
                        literals.concat(),
                        composed,
                        Some(pair),
                        variables,
                    ));
                } else {
                    refused.note(pair, &unifier, [&composed, &others], variables);
                }
            }
        }
        Ok(found)
    }

    /// Cσ − {rσ}
    fn without(
        &self,
        r: &Literal,
        sigma: &Substitution,
        budget: &mut Budget,
    ) -> Result<Vec<Literal>, StopReason> {
        let resolved = sigma.literal(r, budget)?;
        let instances = self.literals().iter().map(|literal| sigma.literal(literal, budget));
        instances.filter(|instance| instance.as_ref() != Ok(&resolved)).collect()
    }
}

impl fmt::Display for Implicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.data.text)
    }
}
