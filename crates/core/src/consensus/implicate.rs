//! A clause with its associated substitution, and the consensus of two.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::substitution::Substitution;
use super::variables::Variables;
use crate::limits::{Budget, StopReason};
use crate::logic::{Cell, Clause, Literal};

/// A clause of the paper's calculus. It displays in kb syntax, with the user's variable names.
#[derive(Clone, Debug)]
pub struct Implicate(Arc<Data>);

#[derive(Debug)]
struct Data {
    literals: Vec<Literal>,
    substitution: Substitution,
    text: String,
    bindings: Vec<(String, String)>,
    bytes: usize,
}

impl Implicate {
    /// A clause with the empty substitution, if it is fundamental.
    pub(super) fn given(literals: Vec<Literal>, variables: &Variables) -> Option<Self> {
        Self::fundamental(literals, Substitution::default(), variables)
    }

    /// `None` for a tautology.
    fn fundamental(
        mut literals: Vec<Literal>,
        substitution: Substitution,
        variables: &Variables,
    ) -> Option<Self> {
        let mut seen = FxHashSet::default();
        literals.retain(|literal| seen.insert(literal.clone()));
        if literals.iter().any(|literal| seen.contains(&literal.negated())) {
            return None;
        }
        let text = variables.clause_text(&literals);
        let written =
            |(var, term)| (variables.term_text(&[Cell::Var(var)]), variables.term_text(term));
        let bindings = substitution.bindings().map(written).collect();
        let terms =
            literals.iter().map(|l| l.atom.cells()).chain(substitution.bindings().map(|b| b.1));
        let bytes = size_of::<Data>() + text.len() + terms.map(size_of_val).sum::<usize>();
        Some(Implicate(Arc::new(Data { literals, substitution, text, bindings, bytes })))
    }

    /// The clause, with variables of its own.
    pub fn clause(&self) -> Clause {
        Clause::new(self.literals().iter().cloned())
    }

    /// Each variable of its associated substitution, with the term for it in kb syntax.
    pub fn substitution(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.bindings.iter().map(|(var, term)| (&**var, &**term))
    }

    pub(super) fn literals(&self) -> &[Literal] {
        &self.0.literals
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.bytes
    }

    /// CON(self, other), for each complementary pair of literals that has one.
    pub(super) fn consensus(
        &self,
        other: &Self,
        variables: &Variables,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, StopReason> {
        let mut found = Vec::new();
        for r in self.literals() {
            budget.spend(other.literals().len() as u64)?;
            let opposed = |s: &&Literal| s.positive != r.positive && s.predicate() == r.predicate();
            for s in other.literals().iter().filter(opposed) {
                let (positive, negative) = if r.positive { (r, s) } else { (s, r) };
                let Some(unifier) = Substitution::unifier(&positive.atom, &negative.atom, budget)?
                else {
                    continue;
                };
                let composed = self.0.substitution.then(&unifier, budget)?;
                if composed == other.0.substitution.then(&unifier, budget)? {
                    let literals =
                        [self.without(r, &unifier, budget)?, other.without(s, &unifier, budget)?];
                    found.extend(Self::fundamental(literals.concat(), composed, variables));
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
        f.pad(&self.0.text)
    }
}
