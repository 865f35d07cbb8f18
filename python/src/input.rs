//! What the caller passes in: files, texts, axioms, rows and names.

use std::path::{Path, PathBuf};

use kbctl_core::{Document, Filter, FolderFilter, Format, Formula, KnowledgeBase, Labels};
use kbctl_core::{ModelFormat, OutlineKind, Reader, Status};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyFrozenSet, PyMapping, PySet, PyString, PyTuple};

use crate::errors::{self, Result};
use crate::logic::Axiom;
use crate::value::{term, wrong_type};
use crate::work::{self, Work};

/// Rows or axioms between two looks for Ctrl-C.
const UNCHECKED: usize = 1024;

/// The axioms of files, and of the readable files in folders.
///
/// `format` is "kb", "tptp", "dimacs", "csv", "uvl" or "featureide", and is otherwise told from the
/// content. `predicate`, `header` and `skip_incomplete` concern tables. `imports=False` leaves out
/// what an ontology or a feature model imports.
#[pyfunction]
#[pyo3(signature = (*paths, format=None, predicate=None, header=None, skip_incomplete=false, imports=true))]
pub fn read(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    format: Option<&str>,
    predicate: Option<&str>,
    header: Option<bool>,
    skip_incomplete: bool,
    imports: bool,
) -> Result<Vec<Axiom>> {
    let mut reader = reader_of(format)?.with_shared_constants(true).with_imports(imports);
    reader = predicate.into_iter().fold(reader, Reader::with_table_predicate);
    reader = header.into_iter().fold(reader, Reader::with_header);
    reader = reader.with_incomplete_rows_skipped(skip_incomplete);
    work::run(py, None, |work| {
        let mut axioms = Vec::new();
        for file in paths.into_iter().map(files_of).collect::<Result<Vec<_>>>()?.concat() {
            work.check_interrupt()?;
            let document = reader.read_file(&file)?;
            work.warnings.extend(remarks(&document, &file));
            axioms.extend(document.into_axioms().into_iter().map(Axiom));
        }
        Ok(axioms)
    })
}

fn reader_of(format: Option<&str>) -> PyResult<Reader> {
    let reader = Reader::default();
    Ok(match format {
        None => reader,
        Some("kb") => reader.with_format(Format::Kb),
        Some("tptp") => reader.with_format(Format::Tptp),
        Some("dimacs") => reader.with_format(Format::Dimacs),
        Some("csv") => reader.with_table_format(),
        Some("uvl") => reader.with_model_format(ModelFormat::Uvl),
        Some("featureide") => reader.with_model_format(ModelFormat::FeatureIde),
        Some(other) => return Err(PyValueError::new_err(format!("there is no format {other:?}"))),
    })
}

fn files_of(path: PathBuf) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path]);
    }
    let files = FolderFilter::Readable.below(&path).into_paths();
    let nothing = || errors::input(format!("there is no file to read in {}", path.display()));
    Some(files).filter(|files| !files.is_empty()).ok_or_else(nothing)
}

/// Its warnings, and what was guessed or left out.
fn remarks(document: &Document, file: &Path) -> Vec<String> {
    let guess = document.guessed_header().map(|is_header| {
        let (file, role) = (file.display(), if is_header { "a header" } else { "a fact" });
        format!("took the first row of {file} for {role}; header=True or False decides")
    });
    document.warnings().iter().map(ToString::to_string).chain(guess).collect()
}

/// Something to add or retract.
pub enum Statement {
    /// The axioms of a text, in which labels may stand for names.
    Typed(Vec<kbctl_core::Axiom>),
    Axiom(kbctl_core::Axiom),
    /// A predicate, or its label, and a row of arguments for each fact.
    Facts(String, Vec<Vec<kbctl_core::Term>>),
}

impl Statement {
    /// Each argument is a text, an axiom, or an iterable of those.
    pub fn all(arguments: &Bound<'_, PyTuple>) -> Result<Vec<Statement>> {
        let wrong = |found| wrong_type("a str or an Axiom, as kbctl.read() gives", &found);
        let mut all = Vec::new();
        for argument in arguments {
            if let Some(statement) = Statement::of(&argument)? {
                all.push(statement);
                continue;
            }
            each(argument.try_iter().map_err(|_| wrong(argument.clone()))?.as_any(), |_, item| {
                all.push(Statement::of(&item)?.ok_or_else(|| wrong(item))?);
                Ok(())
            })?;
        }
        Ok(all)
    }

    /// Warnings come before any change, since the caller may have made errors of them.
    fn of(item: &Bound<'_, PyAny>) -> Result<Option<Statement>> {
        let Ok(text) = item.cast::<PyString>() else {
            return Ok(item.cast::<Axiom>().ok().map(|it| Statement::Axiom(it.get().0.clone())));
        };
        let (py, text) = (item.py(), no_file_name(text.to_str()?)?);
        let document = py.detach(|| Reader::default().read_str(text))?;
        errors::warn(py, document.warnings().iter().map(ToString::to_string).collect())?;
        Ok(Some(Statement::Typed(document.into_axioms())))
    }

    /// A fact for each of `rows`.
    pub fn facts(predicate: &str, rows: &Bound<'_, PyAny>) -> Result<Vec<Statement>> {
        let (py, mut terms) = (rows.py(), Vec::new());
        each(rows, |index, row| {
            terms.push(cells(&row).map_err(|error| in_row(py, error.into(), index + 1))?);
            Ok(())
        })?;
        Ok(vec![Statement::Facts(predicate.into(), terms)])
    }
}

fn each<'py>(
    items: &Bound<'py, PyAny>,
    mut take: impl FnMut(usize, Bound<'py, PyAny>) -> Result<()>,
) -> Result<()> {
    for (index, item) in items.try_iter()?.enumerate() {
        if index % UNCHECKED == 0 {
            items.py().check_signals()?;
        }
        take(index, item?)?;
    }
    Ok(())
}

/// Iterating over a text, a dict or a set would work, and give the wrong cells.
fn cells(row: &Bound<'_, PyAny>) -> Result<Vec<kbctl_core::Term>> {
    let misleads = || {
        row.is_instance_of::<PyString>()
            || row.is_instance_of::<PyBytes>()
            || row.is_instance_of::<PyByteArray>()
            || row.is_instance_of::<PySet>()
            || row.is_instance_of::<PyFrozenSet>()
            || row.cast::<PyMapping>().is_ok()
    };
    let cells = row.try_iter().ok().filter(|_| row.is_instance_of::<PyTuple>() || !misleads());
    cells.ok_or_else(|| wrong_type("a tuple or a list", row))?.map(|cell| term(&cell?)).collect()
}

fn in_row(py: Python<'_>, error: PyErr, number: usize) -> PyErr {
    error.add_note(py, format!("in row {number}")).err().unwrap_or(error)
}

/// The axioms of `statements`, with the names of `kb` in place of labels.
pub fn axioms(statements: Vec<Statement>, kb: &KnowledgeBase) -> Result<Vec<kbctl_core::Axiom>> {
    let (labels, mut axioms) = (Labels::of(&[kb])?, Vec::with_capacity(statements.len()));
    for statement in statements {
        match statement {
            Statement::Axiom(axiom) => axioms.push(axiom),
            Statement::Facts(predicate, rows) => {
                axioms.extend(kbctl_core::Axiom::facts(&name(predicate, &labels)?, rows)?);
            }
            Statement::Typed(typed) => {
                for axiom in &typed {
                    axioms.push(labels.axiom(axiom)?);
                }
            }
        }
    }
    Ok(axioms)
}

/// The name that `word` spells, or of which it is the label.
fn name(word: String, labels: &Labels<'_>) -> Result<String> {
    let spelt = kbctl_core::Term::constant(&word)?;
    Ok(labels.name(spelt.symbol().map_or(&word, |it| it.name()))?)
}

/// `rules.kb` would be read as the two statements `rules` and `kb`.
fn no_file_name(text: &str) -> Result<&str> {
    let path = Path::new(text);
    if path.extension().is_some_and(|extension| !extension.is_empty()) && path.is_file() {
        return Err(errors::input(format!("`{text}` is a file; kbctl.read() gives its axioms")));
    }
    Ok(text)
}

/// The one formula of `text`, in which a comma is `&`, with names in place of labels.
pub fn formula(text: &str, kb: &KnowledgeBase, work: &mut Work) -> Result<Formula> {
    let queries = Reader::default().read_question(text)?;
    let [formula] = queries.formulas() else {
        let found = queries.formulas().len();
        return Err(errors::input(format!("expected one formula, found {found}")));
    };
    let formula = Labels::of(&[kb])?.formula(formula)?;
    for symbol in kb.unknown_symbols(&formula)?.iter().filter(|symbol| symbol.is_predicate()) {
        work.warnings.push(never_mentioned(&format!("{symbol}/{}", symbol.arity())));
    }
    if kb.summary().status() == Status::Inconsistent && formula.to_string() != "$false" {
        work.warnings.push("the knowledge base is inconsistent, so everything follows".into());
    }
    Ok(formula)
}

fn never_mentioned(name: &str) -> String {
    format!("the knowledge base never mentions `{name}`")
}

/// One name, or an iterable of them.
pub struct Names(Vec<String>);

impl<'py> FromPyObject<'_, 'py> for Names {
    type Error = PyErr;

    fn extract(names: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if names.is_instance_of::<PyString>() {
            return Ok(Names(vec![names.extract()?]));
        }
        names.try_iter()?.map(|name| name?.extract()).collect::<PyResult<_>>().map(Names)
    }
}

impl Names {
    pub fn kinds(self) -> PyResult<Vec<OutlineKind>> {
        let kind = |name: String| {
            let found = OutlineKind::ALL.iter().find(|kind| kind.to_string() == name).copied();
            found.ok_or_else(|| PyValueError::new_err(format!("there is no kind {name:?}")))
        };
        self.0.into_iter().map(kind).collect()
    }

    /// As `versions` spell them, with names in place of labels.
    fn resolved(self, versions: &[&KnowledgeBase], work: &mut Work) -> Result<Vec<String>> {
        let (labels, mut names) = (Labels::of(versions)?, Vec::new());
        for word in self.0 {
            let name = name(word, &labels)?;
            let mut is_known = false;
            for kb in versions {
                is_known |= kb.nearest_symbol(&name)?.is_some_and(|symbol| symbol.name() == name);
            }
            work.warnings.extend((!is_known).then(|| never_mentioned(&name)));
            names.push(name);
        }
        Ok(names)
    }
}

/// Keeps the clauses that are made of the predicates `over`, and that mention all of `mentioning`.
pub fn filter(
    [over, mentioning]: [Option<Names>; 2],
    versions: &[&KnowledgeBase],
    work: &mut Work,
) -> Result<Filter> {
    let mut resolved =
        |names: Option<Names>| names.map(|it| it.resolved(versions, work)).transpose();
    let filter = resolved(over)?.into_iter().fold(Filter::default(), Filter::over);
    Ok(resolved(mentioning)?.into_iter().flatten().fold(filter, Filter::with))
}
