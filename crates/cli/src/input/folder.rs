//! The files that a folder stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kbctl_core::{ModelFormat, Reader};
use walkdir::{DirEntry, WalkDir};

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::show::count;

const KNOWLEDGE_BASES: &[&str] = &["kb", "cnf", "dimacs", "p", "ax", "tptp", "pl", "dl", "txt"];
const ONTOLOGIES: &[&str] = &["obo", "owl", "ofn", "owx", "rdf", "ttl", "nt"];
const MODELS: &[&str] = &["uvl"];
const TABLES: &[&str] = &["csv", "tsv", "facts"];

/// Which files of a folder are taken. They are told by their extensions, also with `.gz` after them.
/// Most XML is about something else, so that is told by its content.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Those worth compiling alone. A table beside them is more likely to hold their results.
    KnowledgeBases,
    Readable,
}

impl Wanted {
    /// The files below `folder`, by name. What cannot be looked at is kept, to fail when it is read.
    pub fn below(self, folder: &Path, console: &Console) -> Vec<PathBuf> {
        let is_hidden = |entry: &DirEntry| {
            entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let is_bundle = |path: &Path| path.extension() == Some("kbb".as_ref());
        let (mut files, mut passed) = (Vec::new(), 0);
        let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| !is_hidden(entry)) {
            match entry {
                Ok(entry) if entry.path().is_dir() || is_bundle(entry.path()) => {}
                Ok(entry) if self.takes(entry.path()) => files.push(entry.into_path()),
                Ok(_) => passed += 1,
                Err(error) => files.push(error.path().unwrap_or(folder).into()),
            }
        }
        if passed > 0 {
            let (folder, passed) = (folder.display(), count(passed, "file"));
            let extensions = self.extensions().join(", .");
            console
                .note(format_args!("{folder}: passed over {passed} not ending in .{extensions}"));
        }
        without_submodels(files, folder, console)
    }

    /// What to say where there is none.
    pub fn hint(self) -> String {
        let extensions = self.extensions().join(", ");
        format!("in a folder, only FeatureIDE's XML and these extensions count: {extensions}")
    }

    fn extensions(self) -> Vec<&'static str> {
        let tables = if self == Wanted::Readable { TABLES } else { &[] };
        [KNOWLEDGE_BASES, ONTOLOGIES, MODELS, tables].concat()
    }

    fn takes(self, path: &Path) -> bool {
        match &*extension(path) {
            "xml" => path.is_file() && ModelFormat::of_file(path).is_some(),
            extension => self.extensions().contains(&extension),
        }
    }
}

/// In lower case, and before any `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let parts = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
    parts.map(|(_, extension)| extension.into()).unwrap_or_default()
}

/// A model that another imports is part of that one. On its own, its root would have to hold.
fn without_submodels(mut files: Vec<PathBuf>, folder: &Path, console: &Console) -> Vec<PathBuf> {
    let models = Vec::from_iter(files.iter().filter(|it| extension(it) == "uvl" && it.is_file()));
    let real = |path: &PathBuf| path.canonicalize().ok();
    let mut imported = HashSet::new();
    for path in models.iter().filter(|_| models.len() > 1) {
        let bytes = super::read(path).unwrap_or_default();
        // Only plain text shows that it has no imports.
        let is_whole =
            str::from_utf8(&bytes).is_ok_and(|it| !it.contains('\0') && !it.contains("imports"));
        let document = (!is_whole).then(|| Reader::default().read_bytes(path, &bytes).ok());
        imported.extend(document.iter().flatten().flat_map(|it| it.includes()).filter_map(real));
    }
    let before = files.len();
    files.retain(|file| imported.is_empty() || real(file).is_none_or(|it| !imported.contains(&it)));
    if files.len() < before {
        let (folder, parts) = (folder.display(), count(before - files.len(), "file"));
        console.note(format_args!("{folder}: read {parts} only as imported by a model"));
    }
    files
}

/// `paths`, with the readable files of each folder in its place. A folder without any is refused,
/// since `sync` would take it for a knowledge base without axioms.
pub fn expanded(paths: &[PathBuf], console: &Console) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let is_folder = path != "-" && path.is_dir();
        let found =
            if is_folder { Wanted::Readable.below(path, console) } else { vec![path.clone()] };
        if found.is_empty() {
            let message = format!("there is no file to read in {}", path.display());
            return Err(Failure::input(message).hint(Wanted::Readable.hint()));
        }
        files.extend(found);
    }
    Ok(files)
}
