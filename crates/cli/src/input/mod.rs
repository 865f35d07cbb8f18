//! Formulas and files named on the command line.

pub mod folder;
mod notes;

use std::fs::File;
use std::io::{self, Read};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kbctl_core::{Axiom, Document, Format, Formula, ModelFormat, Queries, Reader};

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::pool;
pub use notes::Notes;

/// The readers' own limit.
const MOST_BYTES: u64 = 512 << 20;

/// Files that are read at once. Reading soon waits for memory rather than for a core.
const MOST_READERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum InputFormat {
    Kb,
    Tptp,
    Dimacs,
    #[value(alias = "tsv")]
    Csv,
    Uvl,
    #[value(name = "featureide")]
    FeatureIde,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Vars {
    /// An argument that starts with a capital or _ is a variable
    Prolog,
    /// So are the letters u to z
    Textbook,
}

#[derive(Args, Debug)]
pub struct InputArgs {
    /// The format of the input [default: detected from the content, as ontologies always are]
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = "Input")]
    input_format: Option<InputFormat>,
    /// Which names are variables
    #[arg(
        long,
        value_enum,
        value_name = "STYLE",
        default_value = "prolog",
        help_heading = "Input"
    )]
    vars: Vars,
    /// The predicate of a table's facts [default: the file's name up to the first dot]
    #[arg(long = "as", value_name = "NAME", help_heading = "Input")]
    predicate: Option<String>,
    /// The first row of a table names its columns
    #[arg(long, conflicts_with = "no_header", help_heading = "Input")]
    header: bool,
    /// The first row of a table is a fact
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// Leave out the rows of a table that lack a cell or have too many
    #[arg(long, help_heading = "Input")]
    skip_incomplete: bool,
    /// Leave out what an ontology or a feature model imports
    #[arg(long, help_heading = "Input")]
    no_imports: bool,
}

impl InputArgs {
    pub fn reader(&self) -> Reader {
        let mut reader = Reader::default()
            .with_textbook_variables(self.vars == Vars::Textbook)
            .with_imports(!self.no_imports)
            .with_incomplete_rows_skipped(self.skip_incomplete);
        if self.header || self.no_header {
            reader = reader.with_header(self.header);
        }
        if let Some(name) = &self.predicate {
            reader = reader.with_table_predicate(name);
        }
        match self.input_format {
            None => reader,
            Some(InputFormat::Kb) => reader.with_format(Format::Kb),
            Some(InputFormat::Tptp) => reader.with_format(Format::Tptp),
            Some(InputFormat::Dimacs) => reader.with_format(Format::Dimacs),
            Some(InputFormat::Csv) => reader.with_table_format(),
            Some(InputFormat::Uvl) => reader.with_model_format(ModelFormat::Uvl),
            Some(InputFormat::FeatureIde) => reader.with_model_format(ModelFormat::FeatureIde),
        }
    }

    /// Reads a file, or for `-` standard input, and shows its warnings.
    pub fn document(&self, path: &Path, console: &Console) -> Result<Document> {
        console.working(format_args!("reading {}", path.display()));
        let document = self.reader().read_bytes(name(path), &read(path)?)?;
        document.warnings().iter().for_each(|warning| console.warn_at(warning));
        let mut notes = Notes::default();
        notes.add(path, &document);
        notes.lines().for_each(|line| console.note(line));
        Ok(document)
    }

    /// The axioms of `files` and then of `formulas`. A folder stands for the readable files in it.
    pub fn axioms(
        &self,
        formulas: &[String],
        files: &[PathBuf],
        console: &Console,
    ) -> Result<Vec<Axiom>> {
        let mut axioms = self.axioms_of_files(&folder::expanded(files, console)?, console)?;
        for text in formulas {
            if text == "-" {
                axioms.extend(self.axioms(&[], &[text.into()], console)?);
                continue;
            }
            if is_file_name(text) {
                return Err(not_a_formula(text));
            }
            let document = self.reader().read_str(text)?;
            if document.axioms().is_empty() {
                return Err(Failure::input(format!("there is no axiom in the argument `{text}`")));
            }
            document.warnings().iter().for_each(|warning| console.warn_at(warning));
            axioms.extend(document.into_axioms());
        }
        Ok(axioms)
    }

    fn axioms_of_files(&self, files: &[PathBuf], console: &Console) -> Result<Vec<Axiom>> {
        let reader = self.reader().with_shared_constants(true);
        let (mut axioms, mut notes) = (Vec::new(), Notes::default());
        let document = |path: &PathBuf| -> Result<Document> {
            console.working(format_args!("reading {}", path.display()));
            Ok(reader.read_bytes(name(path), &read(path)?)?)
        };
        pool::in_order(files, readers(files), document, |_, path, document| {
            let document = document?;
            document.warnings().iter().for_each(|warning| console.warn_at(warning));
            notes.add(path, &document);
            notes.add_conjectures(path, &document);
            match axioms.is_empty() {
                true => axioms = document.into_axioms(),
                false => axioms.extend(document.into_axioms()),
            }
            Ok(())
        })?;
        notes.lines().for_each(|line| console.note(line));
        Ok(axioms)
    }

    /// The formulas of a file.
    pub fn queries(&self, path: &Path, console: &Console) -> Result<Queries> {
        self.formulas(Some(name(path)), &read(path)?, console)
    }

    /// The one formula of an argument, or for `-` of standard input.
    pub fn formula(&self, text: &str, console: &Console) -> Result<Formula> {
        only(&match text {
            "-" => self.queries(Path::new(text), console)?,
            _ if is_file_name(text) => return Err(not_a_formula(text)),
            _ => self.formulas(None, text.as_bytes(), console)?,
        })
    }

    /// The same without warnings, for a pattern: its variables are meant to occur once.
    pub fn pattern(&self, text: &str) -> Result<Formula> {
        only(&self.reader().read_question(text)?)
    }

    fn formulas(&self, name: Option<&Path>, bytes: &[u8], console: &Console) -> Result<Queries> {
        let queries = self.reader().read_queries(name, bytes)?;
        queries.warnings().iter().for_each(|warning| console.warn_at(warning));
        Ok(queries)
    }
}

/// Standard input is read in its turn, so that an error before it does not wait for its end.
fn readers(files: &[PathBuf]) -> usize {
    if files.len() < 2 || files.iter().any(|file| file == "-") {
        return 1;
    }
    std::thread::available_parallelism().map_or(1, NonZero::get).min(files.len()).min(MOST_READERS)
}

fn only(queries: &Queries) -> Result<Formula> {
    match queries.formulas().len() {
        1 => Ok(queries.formulas()[0].clone()),
        0 => Err(Failure::input("there is no formula in the argument")),
        found => Err(Failure::input(format!("expected one formula, found {found}"))
            .hint("join them with `&`, or give `kbctl query -f` a file of queries")),
    }
}

/// `rules.kb` would otherwise be read as the two statements `rules` and `kb`.
fn is_file_name(text: &str) -> bool {
    let path = Path::new(text);
    path.extension().is_some_and(|extension| !extension.is_empty()) && path.is_file()
}

fn not_a_formula(file: &str) -> Failure {
    Failure::input(format!("`{file}` is a file, where a formula was expected"))
        .hint(format!("`add`, `retract` and `query` read a file with `-f {file}`"))
}

/// What messages call the file.
pub fn name(path: &Path) -> &Path {
    if path == "-" { Path::new("<stdin>") } else { path }
}

/// The content of a file, or for `-` of standard input.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = match path == "-" {
        true => read_within_limit(io::stdin(), 0),
        false => File::open(path).and_then(|file| read_within_limit(&file, file.metadata()?.len())),
    };
    read.map_err(|error| Failure::input(format!("cannot read {}: {error}", name(path).display())))
}

/// `expected` is the size, as far as it is known beforehand.
fn read_within_limit(input: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let check = |size: u64| match size > MOST_BYTES {
        true => Err(io::Error::other(format!(
            "it is larger than the limit of {} MiB",
            MOST_BYTES >> 20
        ))),
        false => Ok(()),
    };
    check(expected)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    check(input.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64).map(|()| bytes)
}
