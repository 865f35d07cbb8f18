//! Choosing primes by length and vocabulary.

use std::collections::BTreeSet;

use super::{Atom, Axiom, Clause};

/// Which primes to keep. The default keeps all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub(crate) max_len: Option<usize>,
    pub(crate) over: Option<BTreeSet<String>>,
    pub(crate) with: Vec<String>,
}

impl Filter {
    /// Only clauses of at most `length` literals.
    #[must_use]
    pub fn max_len(mut self, length: usize) -> Self {
        self.max_len = Some(length);
        self
    }

    /// Only clauses all of whose predicates have one of these names.
    #[must_use]
    pub fn over(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.over = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Only clauses that mention a symbol of this name. Given several, they must mention each.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>) -> Self {
        self.with.push(name.into());
        self
    }

    /// Whether `clause` is one of those chosen.
    pub fn keeps(&self, clause: &Clause) -> bool {
        self.bounds(clause)
            && self.with.iter().all(|name| clause.symbols().any(|symbol| symbol.name() == name))
    }

    /// Whether all clauses of `axiom` are within the length and vocabulary, and some clause mentions
    /// each symbol that is asked for.
    pub fn keeps_axiom(&self, axiom: &Axiom) -> bool {
        axiom.clauses().iter().all(|clause| self.bounds(clause))
            && self.with.iter().all(|name| axiom.symbols().any(|symbol| symbol.name() == name))
    }

    fn bounds(&self, clause: &Clause) -> bool {
        self.max_len.is_none_or(|most| clause.len() <= most)
            && clause.atoms().all(|atom| self.allows(atom))
    }

    /// Whether it bounds length or vocabulary, so that its primes can be sought on their own.
    pub(crate) fn is_bounded(&self) -> bool {
        self.max_len.is_some() || self.over.is_some()
    }

    /// Whether `atom` is within the vocabulary.
    pub(crate) fn allows(&self, atom: &Atom) -> bool {
        self.over.as_ref().is_none_or(|names| names.contains(atom.predicate().name()))
    }
}
