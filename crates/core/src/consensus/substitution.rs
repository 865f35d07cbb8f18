//! Substitutions that can be composed and compared, and Robinson's unification.

use std::collections::BTreeMap;
use std::slice;

use super::variables::Variables;
use crate::limits::{Budget, StopReason};
use crate::logic::{Atom, Cell, Literal, Term, Var};

/// It binds no variable to itself, so equal substitutions compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Substitution(BTreeMap<Var, Vec<Cell>>);

impl Substitution {
    pub fn bindings(&self) -> impl Iterator<Item = (Var, &[Cell])> {
        self.0.iter().map(|(var, term)| (*var, &term[..]))
    }

    /// The most general unifier of two atoms. Of two variables it binds the one in `positive`: the
    /// paper does not say which, and its examples come out only this way.
    pub fn unifier(
        positive: &Atom,
        negative: &Atom,
        budget: &mut Budget,
    ) -> Result<Option<Self>, StopReason> {
        let mut unifier = Substitution::default();
        loop {
            let (a, b) = (
                unifier.apply(positive.cells(), budget)?,
                unifier.apply(negative.cells(), budget)?,
            );
            let Some(at) = a.iter().zip(&b).position(|(a, b)| a != b) else {
                return Ok(Some(unifier));
            };
            let (var, term) = match (a[at].var(), b[at].var()) {
                (Some(var), _) => (var, Term::first(&b[at..]).cells()),
                (None, Some(var)) => (var, Term::first(&a[at..]).cells()),
                (None, None) => return Ok(None),
            };
            if term.contains(&Cell::Var(var)) {
                return Ok(None);
            }
            unifier = unifier.then(&Substitution([(var, term.to_vec())].into()), budget)?;
        }
    }

    /// The composition that applies this one first.
    pub fn then(&self, second: &Self, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut composed = second.0.clone();
        for (var, term) in &self.0 {
            composed.insert(*var, second.apply(term, budget)?);
        }
        composed.retain(|var, term| *term != [Cell::Var(*var)]);
        Ok(Substitution(composed))
    }

    pub fn literal(&self, literal: &Literal, budget: &mut Budget) -> Result<Literal, StopReason> {
        Ok(Literal::new(literal.positive, Atom::new(self.apply(literal.atom.cells(), budget)?)))
    }

    fn apply(&self, cells: &[Cell], budget: &mut Budget) -> Result<Vec<Cell>, StopReason> {
        let mut instance = Vec::with_capacity(cells.len());
        for cell in cells {
            let term = cell
                .var()
                .and_then(|var| self.0.get(&var))
                .map_or(slice::from_ref(cell), Vec::as_slice);
            budget.spend(term.len() as u64)?;
            budget.allowance().hold(size_of_val(&instance[..]) + size_of_val(term))?;
            instance.extend_from_slice(term);
        }
        Ok(instance)
    }
}

/// A substitution in kb syntax, with the user's variable names.
#[derive(Clone, Debug)]
pub(super) struct Bindings(Vec<(String, String)>);

impl Bindings {
    pub fn of(substitution: &Substitution, variables: &Variables) -> Self {
        let written =
            |(var, term)| (variables.term_text(&[Cell::Var(var)]), variables.term_text(term));
        Bindings(substitution.bindings().map(written).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(var, term)| (&**var, &**term))
    }
}
