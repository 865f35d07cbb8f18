//! Going through the ground instances of a clause, by number, so that a turn can end anywhere.

use crate::engines::calculus::subsume::Matcher;
use crate::engines::calculus::term::{Lit, Term, Terms};

/// How many ways there are to pick one term from each domain, up to `u64::MAX`.
pub(super) fn count(domains: &[&[Term]]) -> u64 {
    domains.iter().fold(1, |product, domain| product.saturating_mul(domain.len() as u64))
}

/// The way with this number.
pub(super) fn nth(domains: &[&[Term]], mut number: u64) -> impl Iterator<Item = Term> {
    domains.iter().map(move |domain| {
        let digit = number % domain.len() as u64;
        number /= domain.len() as u64;
        domain[digit as usize]
    })
}

/// `clause` with its variables, in order, replaced by `values`.
pub(super) fn instance(
    terms: &mut Terms,
    matcher: &mut Matcher,
    clause: &[Lit],
    values: impl Iterator<Item = Term>,
) -> Vec<Lit> {
    matcher.undo(0);
    for (variable, value) in values.enumerate() {
        matcher.matches(terms, Term::variable(variable), value);
    }
    let ground =
        |lit: &Lit| lit.with_atom(matcher.instance(terms, lit.atom()).expect("all are bound"));
    clause.iter().map(ground).collect()
}
