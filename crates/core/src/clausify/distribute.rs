//! Multiplying out a formula without quantifiers.

use rustc_hash::FxHashSet;

use super::growth::{Growth, TooLarge};
use super::nnf::{Junctor, Nnf};
use crate::logic::{Clause, Literal};

/// Clauses in the order they were made, without tautologies and repeats.
#[derive(Default)]
pub(super) struct Cnf {
    pub clauses: Vec<Clause>,
    seen: FxHashSet<Clause>,
}

impl Cnf {
    pub fn add(&mut self, matrix: &Nnf, growth: &mut Growth) -> Result<(), TooLarge> {
        for literals in distributed(matrix) {
            growth.spend(literals.iter().map(|literal| literal.atom.cells().len()).sum())?;
            let clause = Clause::new(literals.into_iter().cloned());
            if !clause.is_tautology() && self.seen.insert(clause.clone()) {
                self.clauses.push(clause);
            }
        }
        Ok(())
    }
}

fn distributed(matrix: &Nnf) -> Vec<Vec<&Literal>> {
    match matrix {
        Nnf::Literal(literal) => vec![vec![literal]],
        Nnf::Junction(Junctor::And, operands) => operands.iter().flat_map(distributed).collect(),
        Nnf::Junction(Junctor::Or, operands) => {
            operands.iter().map(distributed).fold(vec![Vec::new()], product)
        }
        Nnf::Quantified(..) => unreachable!("Skolemisation leaves no quantifier"),
    }
}

fn product<'a>(
    mut left: Vec<Vec<&'a Literal>>,
    right: Vec<Vec<&'a Literal>>,
) -> Vec<Vec<&'a Literal>> {
    if let [only] = &right[..] {
        left.iter_mut().for_each(|literals| literals.extend(only));
        return left;
    }
    left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
}
