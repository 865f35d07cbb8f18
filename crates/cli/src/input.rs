//! Formulas and files named on the command line.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kbctl_core::{Axiom, Document, Formula, Queries, Reader};

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::options::FormatArg;
use crate::show::count;

/// Reading stops here, just past the readers' own limit, which they then report.
const MOST_BYTES: u64 = (512 << 20) + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Vars {
    /// An argument that starts with a capital or _ is a variable
    Prolog,
    /// So are the letters u to z
    Textbook,
}

#[derive(Args, Debug)]
pub struct InputArgs {
    /// The format of the input [default: told from the content]
    #[arg(long, value_enum, value_name = "FORMAT", help_heading = "Input")]
    input_format: Option<FormatArg>,
    /// Which names are variables
    #[arg(
        long,
        value_enum,
        value_name = "STYLE",
        default_value = "prolog",
        help_heading = "Input"
    )]
    vars: Vars,
}

impl InputArgs {
    pub fn reader(&self) -> Reader {
        let reader = Reader::default().with_textbook_variables(self.vars == Vars::Textbook);
        self.input_format.into_iter().map(Into::into).fold(reader, Reader::with_format)
    }

    /// Reads a file, or for `-` standard input, and shows its warnings.
    pub fn document(&self, path: &Path, console: &Console) -> Result<Document> {
        console.working(format_args!("reading {}", path.display()));
        let document = self.reader().read_bytes(name(path), &read(path)?)?;
        document.warnings().iter().for_each(|warning| console.warn(warning));
        Ok(document)
    }

    /// The axioms of `files` and then of `formulas`.
    pub fn axioms(
        &self,
        formulas: &[String],
        files: &[PathBuf],
        console: &Console,
    ) -> Result<Vec<Axiom>> {
        let mut axioms = Vec::new();
        for path in files {
            let document = self.document(path, console)?;
            skipped_conjectures(path, &document).inspect(|text| console.note(text));
            axioms.extend(document.into_axioms());
        }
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
            document.warnings().iter().for_each(|warning| console.warn(warning));
            axioms.extend(document.into_axioms());
        }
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
        only(&self.reader().read_queries(None, text.as_bytes())?)
    }

    fn formulas(&self, name: Option<&Path>, bytes: &[u8], console: &Console) -> Result<Queries> {
        let queries = self.reader().read_queries(name, bytes)?;
        queries.warnings().iter().for_each(|warning| console.warn(warning));
        Ok(queries)
    }
}

fn only(queries: &Queries) -> Result<Formula> {
    match queries.formulas().len() {
        1 => Ok(queries.formulas()[0].clone()),
        0 => Err(Failure::input("there is no formula in the argument")),
        found => Err(Failure::input(format!("expected one formula, found {found}"))
            .hint("join them with `&`, or give `kbctl query -f` a file of queries")),
    }
}

/// What to say of the conjectures of a file that is read for its axioms.
pub fn skipped_conjectures(path: &Path, document: &Document) -> Option<String> {
    let conjectures = document.conjectures().len();
    (conjectures > 0).then(|| {
        let skipped = count(conjectures, "conjecture");
        format!("{}: skipped {skipped}, which only `kbctl prove` uses", name(path).display())
    })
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
    let mut bytes = Vec::new();
    let read = match path == "-" {
        true => std::io::stdin().take(MOST_BYTES).read_to_end(&mut bytes),
        false => {
            std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
        }
    };
    let cannot = |error| Failure::input(format!("cannot read {}: {error}", name(path).display()));
    read.map(|_| bytes).map_err(cannot)
}
