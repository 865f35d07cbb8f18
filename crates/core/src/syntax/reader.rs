//! The way in: from a file, bytes or text to axioms or queries.

use std::path::Path;
use std::str::FromStr;

use super::collector::{Collector, Purpose};
use super::include::Includes;
use super::kb::Place;
use super::slips::Slip;
use super::table::{self, Extension};
use super::text::Text;
use super::{Diagnostic, Document, Format, ModelFormat, Queries, Result};
use super::{decode, detect, dimacs, features, kb, limits, notation, owl, tptp};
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
    model_format: Option<ModelFormat>,
    only_tables: bool,
    textbook: bool,
    skip_imports: bool,
    tables: table::Options,
}

impl Reader {
    /// Reads this format, instead of telling it from the content.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Reader { format: Some(format), model_format: None, only_tables: false, ..self }
    }

    /// Reads feature models of this format, instead of telling it from the content.
    #[must_use]
    pub fn with_model_format(self, format: ModelFormat) -> Self {
        Reader { format: None, model_format: Some(format), only_tables: false, ..self }
    }

    /// Reads `u` to `z` as variables.
    #[must_use]
    pub fn with_textbook_variables(self, on: bool) -> Self {
        Reader { textbook: on, ..self }
    }

    /// Reads every file as a table, and not only those that end in `.csv`, `.tsv` or `.facts`.
    #[must_use]
    pub fn with_table_format(self) -> Self {
        Reader { format: None, model_format: None, only_tables: true, ..self }
    }

    /// Gives the facts of a table this predicate, instead of the file's name up to the first dot.
    #[must_use]
    pub fn with_table_predicate(mut self, name: &str) -> Self {
        self.tables.predicate = Some(name.to_owned());
        self
    }

    /// Says whether the first row of a table is a header, which is otherwise guessed.
    #[must_use]
    pub fn with_header(mut self, has_header: bool) -> Self {
        self.tables.header = Some(has_header);
        self
    }

    /// Leaves out, with a warning, the rows of a table that lack a cell or have too many.
    #[must_use]
    pub fn with_incomplete_rows_skipped(mut self, on: bool) -> Self {
        self.tables.skip_incomplete = on;
        self
    }

    /// Keeps one copy of each constant for all the tables that this reader and its clones read,
    /// on any thread. That saves memory where they go into one knowledge base.
    #[must_use]
    pub fn with_shared_constants(mut self, on: bool) -> Self {
        self.tables.constants = on.then(Default::default);
        self
    }

    /// Says whether to read what an ontology or a feature model imports, as is done by default.
    #[must_use]
    pub fn with_imports(self, on: bool) -> Self {
        Reader { skip_imports: !on, ..self }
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

    /// Reads what to list the instances of. It is read as queries are, but a comma is `&`, and
    /// `exists Y:` reaches over commas.
    pub fn read_question(&self, text: &str) -> Result<Queries, Diagnostic> {
        self.read(None, text.as_bytes(), Purpose::Question).map(Queries)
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
        match path {
            Some(path) if self.is_table(&text, path, &mut collector) => {
                counted_first(&text, &mut collector, |into| {
                    table::read(&text, path, &self.tables, into)
                })?
            }
            _ => self.statements(&text, path, &mut collector)?,
        }
        Ok(collector.finish(text.file.as_deref()))
    }

    fn statements(&self, text: &Text, path: Option<&Path>, into: &mut Collector) -> Result<()> {
        let told = || self.format.is_none().then(|| ModelFormat::of(&text.content, path)).flatten();
        if let Some(format) = self.model_format.or_else(told) {
            return counted_first(text, into, |into| {
                features::read(text, format, path, !self.skip_imports, into)
            });
        }
        if let Some(syntax) =
            self.format.is_none().then(|| owl::Syntax::of(&text.content)).flatten()
        {
            return owl::read(text, syntax, path, !self.skip_imports, into);
        }
        let place = if into.purpose == Purpose::Question { Place::Question } else { Place::Plain };
        match self.format.unwrap_or_else(|| detect::format(&text.content, path.is_some())) {
            Format::Kb => {
                counted_first(text, into, |into| kb::read(text, self.textbook, place, into))
            }
            Format::Tptp => counted_first(text, into, |into| {
                tptp::read(text, &mut Includes::new(path, text.content.len()), into)
            }),
            Format::Dimacs => dimacs::read(text, into),
        }
    }

    fn is_table(&self, text: &Text, path: &Path, collector: &mut Collector) -> bool {
        let is_chosen = self.format.is_some() || self.model_format.is_some();
        if self.only_tables || is_chosen || Extension::of(path).is_none() {
            return self.only_tables;
        }
        let holds_statements = self.holds_statements(text, path);
        if holds_statements {
            let cause = "read as statements; `--input-format csv` reads it as a table";
            collector.notes.push(Diagnostic::new(text.file.as_deref(), cause));
        }
        !holds_statements
    }

    /// Whether a file that is named as a table is TPTP, DIMACS, or kb with arguments.
    fn holds_statements(&self, text: &Text, path: &Path) -> bool {
        let (content, mut trial) = (&*text.content, Collector::new(Purpose::Queries));
        match (detect::format(content, false), detect::format(content, true)) {
            (Format::Tptp, _) => true,
            _ if owl::Syntax::of(content).is_some() => false,
            _ if ModelFormat::of(content, None).is_some() => false,
            (Format::Dimacs, _) if content.contains("cnf") => true,
            (_, Format::Dimacs) if self.tables.any_given() => false,
            (_, Format::Dimacs) => self.statements(text, Some(path), &mut trial).is_ok(),
            _ if memchr::memchr3(b'(', b'=', "≠".as_bytes()[0], content.as_bytes()).is_none() => {
                false
            }
            _ => {
                // A slip further down must not turn a file of `edge(a, b).` into a table.
                let has_periods = || content.lines().any(|line| line.trim_end().ends_with(")."));
                let reads = self.statements(text, Some(path), &mut trial).is_ok();
                trial.has_arguments() && (reads || has_periods())
            }
        }
    }
}

/// For a reader that keeps statements as they come, before their number is known.
fn counted_first(
    text: &Text,
    into: &mut Collector,
    read: impl Fn(&mut Collector) -> Result<()>,
) -> Result<()> {
    if limits::may_be_too_many(&text.content) {
        read(&mut Collector::new(Purpose::Counting))?;
    }
    read(into)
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
