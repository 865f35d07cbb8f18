//! Features of a clause that every clause which it subsumes has too.
//!
//! A feature says that a literal has some sign and predicate, that some symbol stands at some path
//! in such a literal, or that some ground term does. Substitution only ever adds features.

use crate::engines::calculus::term::{Lit, Sym, Term, Terms, hash_of};
use crate::engines::calculus::tuning::index_features::DEPTH;

/// The hashes of a clause's features, with repeats. A collision only makes a false candidate.
#[derive(Clone, Default)]
pub(crate) struct Features(Vec<u64>);

impl Features {
    /// Replaces these by the features of `clause`.
    pub fn read(&mut self, terms: &Terms, clause: &[Lit]) {
        self.0.clear();
        for lit in clause {
            self.collect(terms, lit.atom(), 1 + u64::from(lit.is_positive()), 0);
        }
    }

    fn collect(&mut self, terms: &Terms, term: Term, path: u64, depth: u32) {
        let (head, arguments) = (terms.head(term), terms.arguments(term));
        let here = hash_of((path, head));
        self.0.push(here);
        // An equation matches either way round, so its sides share a path.
        let ordered = head != Sym::EQUALITY;
        for (place, &argument) in arguments.iter().enumerate() {
            if depth < DEPTH && !argument.is_variable() {
                let path = hash_of((here, if ordered { place } else { 0 }));
                self.collect(terms, argument, path, depth + 1);
            }
        }
        if ordered && terms.weight(term) > 2 && terms.is_ground(term) {
            self.0.push(hash_of((!here, term)));
        }
    }

    pub(super) fn hashes(&self) -> &[u64] {
        &self.0
    }
}
