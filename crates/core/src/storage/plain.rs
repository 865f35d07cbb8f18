//! Axioms, clauses and ids as plain data, and back.
//!
//! The public types implement none of serde's traits, which would tie the stable API to it.

use std::sync::Arc;

use crate::logic::{Axiom, Clause, Id, Literal, Source};

/// The hash itself.
pub fn id_bytes(id: Id) -> [u8; 32] {
    id.0
}

/// The inverse of [`id_bytes`].
pub fn id_from_bytes(bytes: [u8; 32]) -> Id {
    Id(bytes)
}

/// A hash of the symbols of `literals` that is the same on every machine.
pub fn stable_hash(literals: &[Literal]) -> u64 {
    literals.iter().fold(0, |hash, literal| hash.rotate_left(7) ^ literal.atom.stable_hash())
}

/// A clause, as the form that all its renamed and reordered copies share, and what sets it apart.
pub struct Canonical {
    /// The literals in canonical order, with the variables numbered by first occurrence.
    pub clause: Clause,
    /// Where each literal as written stands in `clause`; empty if each stands where it was.
    pub places: Vec<u32>,
}

impl Canonical {
    /// Takes `written` apart.
    pub fn of(written: &Clause) -> Self {
        let sorted = written.canonical_order();
        let mut places = vec![0; sorted.len()];
        for (place, &literal) in (0..).zip(&sorted) {
            places[written.literals().element_offset(literal).expect("its own literal")] = place;
        }
        if places.is_sorted() {
            return Canonical { clause: written.clone(), places: Vec::new() };
        }
        Canonical { clause: Clause::new(sorted.into_iter().cloned()), places }
    }

    /// The clause as it was written, unless `places` is no permutation of its literals.
    pub fn written(clause: &Clause, places: &[u32]) -> Option<Clause> {
        if places.is_empty() {
            return Some(clause.clone());
        }
        let literals = places.iter().map(|&place| clause.literals().get(place as usize).cloned());
        let written = Clause::new(literals.collect::<Option<Vec<_>>>()?);
        (written.len() == clause.len()).then_some(written)
    }
}

/// All of an axiom but its clauses.
#[derive(Clone)]
pub struct Wording {
    /// The name that the user gave it.
    pub label: Option<Box<str>>,
    /// The file and line it was read from.
    pub source: Option<(Arc<str>, u32)>,
    /// The formula, where its one clause does not tell it.
    pub text: Option<Box<str>>,
}

impl Wording {
    /// The wording of `axiom`.
    pub fn of(axiom: &Axiom) -> Self {
        Wording {
            label: axiom.label().map(Into::into),
            source: axiom.source().map(|(file, line)| (file.into(), line)),
            text: axiom.text().map(Into::into),
        }
    }

    /// The axiom with this wording, unless it needs a text and lacks one.
    pub fn axiom(&self, clauses: Vec<Clause>) -> Option<Axiom> {
        let source = self.source.clone().map(|(file, line)| Source { file, line });
        (self.text.is_some() || clauses.len() == 1)
            .then(|| Axiom::new(self.label.clone(), source, self.text.clone(), clauses))
    }
}
