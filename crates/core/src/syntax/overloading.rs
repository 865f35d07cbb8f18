//! TPTP names for symbols that share theirs.
//!
//! `p(a)`, `p(a, b)` and the constant `p` are three symbols, and provers such as E refuse a file
//! that calls them alike. So each is written with its kind and arity, as `'p/predicate/2'`, and the
//! reader takes that ending off again.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Atom, Axiom, Clause, Kind, Symbol};

/// The names that several symbols have.
#[derive(Clone, Debug)]
pub(super) struct Overloaded(FxHashSet<Box<str>>);

impl Overloaded {
    /// Among the symbols of `axioms`, and `more`.
    pub fn among(axioms: &[Axiom], more: &[Symbol]) -> Self {
        let mut seen = FxHashSet::default();
        let atoms = axioms.iter().flat_map(Axiom::clauses).flat_map(Clause::atoms);
        let atoms = Vec::from_iter(atoms.filter(|atom| seen.insert(atom.address())));
        let symbols = atoms.into_iter().flat_map(Atom::symbols).chain(more);
        let mut first = FxHashMap::default();
        let usage = |symbol: &Symbol| (symbol.kind(), symbol.arity());
        let named = symbols.filter(|it| matches!(it.kind(), Kind::Predicate | Kind::Function));
        let shared =
            named.filter(|it| *first.entry(it.written_name()).or_insert(usage(it)) != usage(it));
        Overloaded(shared.map(|symbol| symbol.written_name().into()).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

pub(super) fn long_name(name: &str, kind: Kind, arity: usize) -> String {
    format!("{name}/{}/{arity}", if kind == Kind::Predicate { "predicate" } else { "function" })
}

/// The name that `written` stands for, if it is a [`long_name`] for this use.
#[inline]
pub(super) fn short_name(written: &str, kind: Kind, arity: usize) -> Option<&str> {
    let stem = written.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix('/')?;
    let name = stem.strip_suffix("/predicate").or_else(|| stem.strip_suffix("/function"))?;
    (long_name(name, kind, arity) == written).then_some(name)
}
