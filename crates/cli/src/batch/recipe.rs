//! Compiling one file of a batch.

use std::collections::HashSet;
use std::path::Path;

use kbctl_core::{Axiom, Document, KnowledgeBase, Limits, Primes, Printer, Reader};
use kbctl_store::Bundle;

use super::Job;
use crate::failure::{Failure, Result};
use crate::input;
use crate::options::{FilterArgs, FormatArg};
use crate::show::plain;

/// What is the same for every file.
pub struct Recipe<'a> {
    pub reader: Reader,
    pub filter: &'a FilterArgs,
    pub limits: Limits,
    /// The flags that a bundle depends on, as text.
    pub options: String,
    pub format: FormatArg,
    pub force: bool,
}

pub struct Compiled {
    pub primes: Primes,
    pub printer: Printer,
    pub warnings: Vec<String>,
    /// Whether its bundle was up to date.
    pub skipped: bool,
}

impl Recipe<'_> {
    pub fn compile(&self, job: &Job) -> Result<Compiled> {
        let (bytes, document) = self.read(&job.file)?;
        let (axioms, filter) = (document.axioms(), self.filter.filter());
        let (primes, skipped) = match &job.bundle {
            None => (KnowledgeBase::primes_of(axioms, &filter, &self.limits)?, false),
            Some(path) => {
                let message = self.message(&job.file, &bytes, &document)?;
                let current = self.up_to_date(path, &message);
                let skipped = current.is_some();
                let kb = current.map_or_else(|| self.build(path, axioms, &message), Ok)?;
                (kb.primes(&filter, &self.limits)?, skipped)
            }
        };
        let printer = Printer::new(self.format.into()).with_vocabulary(axioms, &[]);
        Ok(Compiled { primes, printer, warnings: self.warnings(&job.file, &document), skipped })
    }

    pub(super) fn read(&self, file: &Path) -> Result<(Vec<u8>, Document)> {
        if file.extension().is_some_and(|extension| extension == "kbb") {
            let message = format!("{} is a bundle, which is compiled already", file.display());
            return Err(Failure::input(message).hint("read it with `kbctl status --bundle FILE`"));
        }
        let bytes = input::read(file)?;
        let document = self.reader.read_bytes(input::name(file), &bytes)?;
        Ok((bytes, document))
    }

    /// The knowledge base in the bundle at `path`, if that has the source which `message` names.
    pub(super) fn up_to_date(&self, path: &Path, message: &str) -> Option<KnowledgeBase> {
        let head = (!self.force).then(|| Bundle::open(path).ok()?.head().ok())??;
        (head.message().lines().last() == message.lines().last()).then(|| head.knowledge_base())
    }

    /// Compiles `axioms` to a bundle at `path`.
    pub(super) fn build(
        &self,
        path: &Path,
        axioms: &[Axiom],
        message: &str,
    ) -> Result<KnowledgeBase> {
        let unwritable = |error: &dyn std::error::Error| {
            Failure::input(format!("cannot write {}: {error}", path.display()))
        };
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .map_err(|error| unwritable(&error))?;
        let mut kb = KnowledgeBase::default();
        kb.add(axioms, &self.limits)?;
        Bundle::write(path, &kb, message).map_err(|error| unwritable(&error))?;
        Ok(kb)
    }

    /// The message of a bundle. Its last line is a hash of all that the bundle is made from.
    pub(super) fn message(&self, file: &Path, bytes: &[u8], document: &Document) -> Result<String> {
        let mut hasher = blake3::Hasher::new();
        let mut take = |bytes: &[u8]| _ = hasher.update(blake3::hash(bytes).as_bytes());
        [env!("CARGO_PKG_VERSION").as_bytes(), self.options.as_bytes(), bytes]
            .into_iter()
            .for_each(&mut take);
        for included in document.includes() {
            take(&input::read(included)?);
        }
        Ok(format!("compile {}\n\nsource {}", input::name(file).display(), hasher.finalize()))
    }

    pub(super) fn warnings(&self, file: &Path, document: &Document) -> Vec<String> {
        let mut warnings: Vec<String> =
            document.warnings().iter().map(ToString::to_string).collect();
        warnings.extend(input::Notes::of(file, document).map(|note| plain(&note)));
        let mut names = self.filter.names().peekable();
        if names.peek().is_some() {
            let known: HashSet<&str> =
                document.axioms().iter().flat_map(Axiom::symbols).map(|s| s.name()).collect();
            let unknown = names.filter(|name| !known.contains(name.as_str()));
            warnings.extend(
                unknown.map(|name| plain(&format!("{} never mentions `{name}`", file.display()))),
            );
        }
        warnings
    }
}
