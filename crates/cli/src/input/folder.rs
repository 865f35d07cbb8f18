//! The files that a folder stands for.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::show::count;

const KNOWLEDGE_BASES: &[&str] = &["kb", "cnf", "dimacs", "p", "ax", "tptp", "pl", "dl", "txt"];
const ONTOLOGIES: &[&str] = &["obo", "owl", "ofn", "owx", "rdf", "ttl", "nt"];
const TABLES: &[&str] = &["csv", "tsv", "facts"];

/// Which files of a folder are taken. They are told by their extensions, also with `.gz` after them.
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
        files
    }

    /// What to say where there is none.
    pub fn hint(self) -> String {
        format!("in a folder, only these extensions count: {}", self.extensions().join(", "))
    }

    fn extensions(self) -> Vec<&'static str> {
        [KNOWLEDGE_BASES, ONTOLOGIES, if self == Wanted::Readable { TABLES } else { &[] }].concat()
    }

    fn takes(self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let extension = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
        extension.is_some_and(|(_, extension)| self.extensions().contains(&extension))
    }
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
