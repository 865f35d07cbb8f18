//! Splitting a clause into clauses with fewer variables, which have far fewer ground instances.
//!
//! C(X, Y) ∨ D(Y, Z) has a model exactly when C(X, Y) ∨ s(Y) and ¬s(Y) ∨ D(Y, Z) have one over the
//! same domain, for a new predicate s.

use std::collections::BTreeSet;

use crate::engines::calculus::term::{Lit, Term, Terms};
use crate::engines::search::tuning::split::MOST_VARIABLES;
use crate::logic::{Kind, Symbol};

type Variables = BTreeSet<usize>;

pub(super) fn split(terms: &mut Terms, clause: &[Lit]) -> Vec<Vec<Lit>> {
    let (mut pieces, mut rest) = (Vec::new(), clause.to_vec());
    while let Some(variable) = least_connected(terms, &rest) {
        let (mut piece, others): (Vec<Lit>, Vec<Lit>) =
            rest.iter().partition(|&&lit| variables(terms, &[lit]).contains(&variable));
        let shared = &variables(terms, &piece) & &variables(terms, &others);
        let link = terms.copy_of(&Symbol::new("split", shared.len(), Kind::Predicate));
        let link = terms.apply(link, &shared.into_iter().map(Term::variable).collect::<Vec<_>>());
        piece.push(Lit::new(true, link));
        pieces.push(piece);
        rest = others;
        rest.push(Lit::new(false, link));
    }
    pieces.push(rest);
    pieces
}

/// The variable that shares a literal with the fewest others, unless that is all of them.
fn least_connected(terms: &Terms, clause: &[Lit]) -> Option<usize> {
    let all =
        Some(variables(terms, clause)).filter(|all| (2..=MOST_VARIABLES).contains(&all.len()))?;
    let each: Vec<Variables> = clause.iter().map(|&lit| variables(terms, &[lit])).collect();
    let neighbours = |variable: &usize| {
        each.iter().filter(|set| set.contains(variable)).flatten().collect::<BTreeSet<_>>().len()
    };
    all.iter().copied().min_by_key(neighbours).filter(|variable| neighbours(variable) < all.len())
}

pub(super) fn variables(terms: &Terms, clause: &[Lit]) -> Variables {
    let mut found = Variables::new();
    for lit in clause {
        terms.each_variable(lit.atom(), &mut |variable| _ = found.insert(variable));
    }
    found
}
