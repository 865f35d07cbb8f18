//! Reading and printing the three formats.
#![allow(unused_variables)]

use std::path::Path;
use std::str::FromStr;
use std::{fmt, io};

use crate::logic::{Axiom, Clause, Count, Formula, Literal, Symbol};

/// A way of writing a knowledge base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// kbctl's own syntax, for people.
    Kb,
    /// TPTP `cnf` and `fof`.
    Tptp,
    /// DIMACS CNF, with atom names in comments.
    Dimacs,
}

/// An error or a warning about a place in the input. It displays over several lines, without a
/// leading "error": the cause, then file, line and column, the text with a mark, and any hint.
#[derive(Clone, Debug)]
pub struct Diagnostic;

impl std::error::Error for Diagnostic {}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        todo!()
    }
}

/// Reads knowledge bases and queries.
#[derive(Clone, Debug, Default)]
pub struct Reader {}

impl Reader {
    /// Reads this format, instead of telling it from the content.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        todo!()
    }

    /// Reads `u` to `z` as variables.
    #[must_use]
    pub fn with_textbook_variables(self, on: bool) -> Self {
        todo!()
    }

    /// Reads text that comes from no file. Its axioms have no source.
    pub fn read_str(&self, text: &str) -> Result<Document, Diagnostic> {
        todo!()
    }

    /// Reads the content of the file `name`, beside which includes are looked for.
    pub fn read_bytes(&self, name: &Path, bytes: &[u8]) -> Result<Document, Diagnostic> {
        todo!()
    }

    /// Reads a file.
    pub fn read_file(&self, path: &Path) -> Result<Document, Diagnostic> {
        todo!()
    }

    /// Reads every statement as a formula to ask about, and makes no clauses.
    pub fn read_queries(&self, name: Option<&Path>, bytes: &[u8]) -> Result<Queries, Diagnostic> {
        todo!()
    }
}

/// What a text states.
#[derive(Clone, Debug)]
pub struct Document {}

impl Document {
    /// Its axioms, in order.
    pub fn axioms(&self) -> &[Axiom] {
        todo!()
    }

    /// Its TPTP conjectures.
    pub fn conjectures(&self) -> &[Formula] {
        todo!()
    }

    /// What was read but looks like a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        todo!()
    }

    /// The files that it includes.
    pub fn includes(&self) -> &[std::path::PathBuf] {
        todo!()
    }
}

/// Formulas to ask about.
#[derive(Clone, Debug)]
pub struct Queries {}

impl Queries {
    /// The formulas, in order.
    pub fn formulas(&self) -> &[Formula] {
        todo!()
    }

    /// What was read but looks like a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        todo!()
    }
}

/// Writes clauses and axioms so that they read back the same.
#[derive(Clone, Debug)]
pub struct Printer {}

impl Printer {
    /// A printer for this format.
    pub fn new(format: Format) -> Self {
        todo!()
    }

    /// DIMACS numbers its atoms before the first clause, so it needs the axioms that the clauses
    /// come from. Numbers that `symbols` or the axioms remember are kept, in that order.
    #[must_use]
    pub fn with_vocabulary(self, axioms: &[Axiom], symbols: &[Symbol]) -> Self {
        todo!()
    }

    /// One clause as a bare formula: for TPTP, what stands inside `cnf(name, role, ...)`.
    pub fn clause(&self, clause: &Clause) -> String {
        todo!()
    }

    /// Writes a file of `count` clauses. What the format cannot express is `InvalidInput`.
    pub fn write_clauses(
        &self,
        out: &mut dyn io::Write,
        count: &Count,
        clauses: impl IntoIterator<Item = Clause>,
    ) -> io::Result<()> {
        todo!()
    }

    /// Writes a file of axioms, with their labels and the user's variable names.
    pub fn write_axioms(&self, out: &mut dyn io::Write, axioms: &[Axiom]) -> io::Result<()> {
        todo!()
    }
}

impl Axiom {
    /// What it states, as a formula without Skolem symbols or definitions.
    pub fn formula(&self) -> Formula {
        todo!()
    }
}

impl FromStr for Formula {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        todo!()
    }
}

macro_rules! in_kb_syntax {
    ($($type:ty),*) => {$(
        /// In kb syntax, on one line; an axiom without its label.
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                todo!()
            }
        }
    )*};
}
in_kb_syntax!(Formula, Clause, Literal, Axiom, Symbol);
