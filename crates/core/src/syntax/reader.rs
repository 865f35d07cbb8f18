//! The way in: from a file, bytes or text to axioms or queries.

use std::path::Path;
use std::str::FromStr;

use super::collector::{Collector, Purpose};
use super::include::Includes;
use super::slips::Slip;
use super::{Diagnostic, Document, Format, Queries, Result};
use super::{decode, detect, dimacs, kb, notation, tptp};
use crate::logic::{Axiom, Clause, Formula};

/// Reads knowledge bases and queries.
///
/// ```
/// let document = kbctl_core::Reader::default().read_str("rule: wet(Day) :- rain(Day).")?;
/// let axiom = &document.axioms()[0];
/// assert_eq!(axiom.label(), Some("rule"));
/// assert_eq!(axiom.to_string(), "rain(Day) => wet(Day)");
/// assert_eq!(axiom.clauses()[0].to_string(), "~rain(X) | wet(X)");
/// # Ok::<(), kbctl_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    format: Option<Format>,
    textbook: bool,
}

impl Reader {
    /// Reads this format, instead of telling it from the content.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Reader { format: Some(format), ..self }
    }

    /// Reads `u` to `z` as variables.
    #[must_use]
    pub fn with_textbook_variables(self, on: bool) -> Self {
        Reader { textbook: on, ..self }
    }

    /// Reads text that comes from no file. Its axioms have no source.
    pub fn read_str(&self, text: &str) -> Result<Document, Diagnostic> {
        self.read(None, text.as_bytes(), Purpose::Axioms)
    }

    /// Reads the content of the file `name`, beside which includes are looked for.
    pub fn read_bytes(&self, name: &Path, bytes: &[u8]) -> Result<Document, Diagnostic> {
        self.read(Some(name), bytes, Purpose::Axioms)
    }

    /// Reads a file.
    pub fn read_file(&self, path: &Path) -> Result<Document, Diagnostic> {
        let bytes = decode::load(path).map_err(|error| {
            Diagnostic::new(
                Some(&path.to_string_lossy()),
                &format!("cannot read the file: {error}"),
            )
        })?;
        self.read_bytes(path, &bytes)
    }

    /// Reads every statement as a formula to ask about, and makes no clauses.
    pub fn read_queries(&self, name: Option<&Path>, bytes: &[u8]) -> Result<Queries, Diagnostic> {
        self.read(name, bytes, Purpose::Queries).map(Queries)
    }

    fn read(&self, path: Option<&Path>, bytes: &[u8], purpose: Purpose) -> Result<Document> {
        let mut collector = Collector::new(purpose);
        let file = path.map(|path| path.to_string_lossy().into());
        let text = decode::decode(file, bytes, &mut collector.warnings)?;
        if path.is_some() && text.content.trim_start().is_empty() {
            collector
                .warnings
                .add(Slip::Header, || Diagnostic::new(text.file.as_deref(), "the file is empty"));
        }
        match self.format.unwrap_or_else(|| detect::format(&text.content, path.is_some())) {
            Format::Kb => kb::read(&text, self.textbook, &mut collector)?,
            Format::Tptp => {
                tptp::read(&text, &mut Includes::new(path, text.content.len()), &mut collector)?
            }
            Format::Dimacs => dimacs::read(&text, &mut collector)?,
        }
        Ok(collector.finish(text.file.as_deref()))
    }
}

/// Reads one statement of kb.
impl FromStr for Formula {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let reader = Reader::default().with_format(Format::Kb);
        let formulas = reader.read(None, text.as_bytes(), Purpose::Queries)?.conjectures;
        let [formula] = formulas.try_into().map_err(|all: Vec<_>| {
            Diagnostic::new(None, &format!("expected one formula, found {}", all.len()))
        })?;
        Ok(formula)
    }
}

impl Axiom {
    /// What it states, as a formula without Skolem symbols or definitions.
    pub fn formula(&self) -> Formula {
        // A text that does not parse can only come from a forged store.
        self.text().and_then(|text| text.parse().ok()).unwrap_or_else(|| {
            let var_count = self.clauses().iter().map(Clause::var_count).max().unwrap_or(0);
            Formula::of_clauses(self.clauses(), notation::default_names(var_count))
        })
    }
}
