//! From formulas to clauses.
#![allow(unused_variables)]

use crate::error::Result;
use crate::logic::{Clause, Formula, Symbol};

/// Clauses that have a model with any axioms exactly when the negation of `formula` has. Their
/// Skolem symbols and definitions occur in no axiom.
pub(crate) fn negation(formula: &Formula) -> Result<Vec<Clause>> {
    todo!()
}

/// Clauses that say exactly what `formula` does, if few do without new symbols.
pub(crate) fn equivalent(formula: &Formula) -> Option<Vec<Clause>> {
    todo!()
}

impl Symbol {
    /// Whether clausification made it: a Skolem symbol or a definition.
    pub fn is_introduced(&self) -> bool {
        false
    }

    pub(crate) fn is_definition(&self) -> bool {
        false
    }
}
