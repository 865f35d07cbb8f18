//! A statement of the user's, with its clauses.

use std::sync::Arc;

use super::{Clause, Id, Symbol};

/// Where an axiom was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    pub file: Arc<str>,
    pub line: u32,
}

/// One statement of a knowledge base, as the user wrote it and as clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom(Arc<Data>);

#[derive(Debug, PartialEq, Eq)]
struct Data {
    label: Option<Box<str>>,
    source: Option<Source>,
    text: Option<Box<str>>,
    clauses: Box<[Clause]>,
}

impl Axiom {
    /// `text` is the formula in kb syntax with the user's variable names. It may be left out
    /// where the axiom is one clause and printing that clause gives the same.
    pub(crate) fn new(
        label: Option<Box<str>>,
        source: Option<Source>,
        text: Option<Box<str>>,
        clauses: Vec<Clause>,
    ) -> Self {
        debug_assert!(text.is_some() || clauses.len() == 1);
        Axiom(Arc::new(Data { label, source, text, clauses: clauses.into() }))
    }

    /// A clause as an axiom of its own, from nowhere.
    pub(crate) fn of_clause(clause: Clause) -> Self {
        Axiom::new(None, None, None, vec![clause])
    }

    /// Two axioms are the same when they have the same clauses. An axiom of one clause has the
    /// id of that clause.
    pub fn id(&self) -> Id {
        match self.clauses() {
            [clause] => clause.id(),
            clauses => Id::of_set(clauses.iter().map(Clause::id).collect()),
        }
    }

    /// The name that the user gave it.
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// The file and line it was read from.
    pub fn source(&self) -> Option<(&str, u32)> {
        self.0.source.as_ref().map(|source| (&*source.file, source.line))
    }

    /// Its clauses, which may hold Skolem symbols and definitions.
    pub fn clauses(&self) -> &[Clause] {
        &self.0.clauses
    }

    /// This axiom with the label, source and wording of `other`, if those differ.
    pub(crate) fn restated_as(&self, other: &Axiom) -> Option<Axiom> {
        let (old, new) = (&self.0, &other.0);
        // Parts refer to the clauses by index, so those stay. So does the text that led to them.
        let text = if old.clauses == new.clauses { &new.text } else { &old.text };
        let same = (&old.label, &old.source, &old.text) == (&new.label, &new.source, text);
        let (label, source) = (new.label.clone(), new.source.clone());
        (!same).then(|| Axiom::new(label, source, text.clone(), old.clauses.to_vec()))
    }

    pub(crate) fn text(&self) -> Option<&str> {
        self.0.text.as_deref()
    }

    /// Every occurrence of a symbol in its clauses.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.clauses().iter().flat_map(Clause::symbols)
    }
}
