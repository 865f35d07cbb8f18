//! Multiplying out a formula without quantifiers.

use rustc_hash::FxHashSet;

use super::growth::{Growth, TooLarge};
use super::nnf::{Junctor, Nnf};
use crate::logic::{Clause, Literal};

/// The clauses of all of `matrices`, without tautologies and repeats.
pub(super) fn clauses(matrices: &[Nnf], growth: &mut Growth) -> Result<Vec<Clause>, TooLarge> {
    let (mut clauses, mut seen) = (Vec::new(), FxHashSet::default());
    for literals in matrices.iter().flat_map(distributed) {
        growth.spend(literals.iter().map(|literal| literal.atom.cells().len()).sum())?;
        let clause = Clause::new(literals.into_iter().cloned());
        if !clause.is_tautology() && seen.insert(clause.clone()) {
            clauses.push(clause);
        }
    }
    Ok(clauses)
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
