//! What reading gives.

use std::path::PathBuf;

use super::Diagnostic;
use crate::logic::{Axiom, Formula};

/// What a text states.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) axioms: Vec<Axiom>,
    pub(super) conjectures: Vec<Formula>,
    /// The label and line of each conjecture.
    pub(super) headings: Vec<(Option<Box<str>>, u32)>,
    pub(super) includes: Vec<PathBuf>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) notes: Vec<Diagnostic>,
    pub(super) guessed_header: Option<bool>,
}

impl Document {
    /// Its axioms, in order.
    pub fn axioms(&self) -> &[Axiom] {
        &self.axioms
    }

    /// Its axioms, without a copy.
    pub fn into_axioms(self) -> Vec<Axiom> {
        self.axioms
    }

    /// Its TPTP conjectures.
    pub fn conjectures(&self) -> &[Formula] {
        &self.conjectures
    }

    /// What was read but looks like a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What was passed over or chosen on purpose, such as the title of a table.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Whether the first row was taken for a header, if it is a table and that had to be guessed.
    pub fn guessed_header(&self) -> Option<bool> {
        self.guessed_header
    }

    /// The files that it includes or imports.
    pub fn includes(&self) -> &[PathBuf] {
        &self.includes
    }
}

/// Formulas to ask about.
#[derive(Clone, Debug)]
pub struct Queries(pub(super) Document);

impl Queries {
    /// The formulas, in order.
    pub fn formulas(&self) -> &[Formula] {
        &self.0.conjectures
    }

    /// The label of the formula at `index`, if it has one.
    pub fn label(&self, index: usize) -> Option<&str> {
        self.0.headings.get(index)?.0.as_deref()
    }

    /// The line on which the formula at `index` starts.
    pub fn line(&self, index: usize) -> Option<u32> {
        self.0.headings.get(index).map(|(_, line)| *line)
    }

    /// What was read but looks like a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}
