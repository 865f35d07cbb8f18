//! The files that a folder stands for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::{ModelFormat, Reader, decode};

const KNOWLEDGE_BASES: &[&str] = &["kb", "cnf", "dimacs", "p", "ax", "tptp", "pl", "dl", "txt"];
const ONTOLOGIES: &[&str] = &["obo", "owl", "ofn", "owx", "rdf", "ttl", "nt"];
const MODELS: &[&str] = &["uvl"];
const TABLES: &[&str] = &["csv", "tsv", "facts"];

/// Which files of a folder are taken. They are told by their extensions, also with `.gz` after them.
/// Most XML is about something else, so that is told by its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FolderFilter {
    /// Those worth compiling alone. A table beside them is more likely to hold their results.
    KnowledgeBases,
    /// All that a [`Reader`] reads.
    Readable,
}

/// The files that a folder stands for.
#[derive(Clone, Debug)]
pub struct FolderFiles {
    paths: Vec<PathBuf>,
    passed_over: usize,
    imported: usize,
}

impl FolderFiles {
    /// Their paths, by name. What cannot be looked at is kept, to fail when it is read.
    pub fn into_paths(self) -> Vec<PathBuf> {
        self.paths
    }

    /// How many files are of another kind. Hidden files and bundles do not count.
    pub fn passed_over(&self) -> usize {
        self.passed_over
    }

    /// How many feature models are left out because another imports them.
    pub fn imported(&self) -> usize {
        self.imported
    }
}

impl FolderFilter {
    /// The files below `folder`, at any depth.
    pub fn below(self, folder: &Path) -> FolderFiles {
        let is_dotted = |path: &Path| {
            path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        };
        let is_hidden = |entry: &DirEntry| entry.depth() > 0 && is_dotted(entry.path());
        let is_bundle = |path: &Path| path.extension() == Some("kbb".as_ref());
        let (mut files, mut passed) = (Vec::new(), 0);
        let entries = WalkDir::new(folder).follow_links(self == FolderFilter::Readable);
        for entry in entries.sort_by_file_name().into_iter().filter_entry(|it| !is_hidden(it)) {
            match entry {
                // A link to a folder above leads to nothing new.
                Err(error) if error.loop_ancestor().is_some() => {}
                Ok(entry) if entry.path().is_dir() || is_bundle(entry.path()) => {}
                Ok(entry) if self.takes(entry.path()) => files.push(entry.into_path()),
                Ok(_) => passed += 1,
                Err(error) => match error.path() {
                    // Editors leave hidden links to nothing as their locks.
                    Some(link) if link.is_symlink() && !link.exists() => {
                        files.extend((!is_dotted(link) && self.takes(link)).then(|| link.into()));
                    }
                    path => files.push(path.unwrap_or(folder).into()),
                },
            }
        }
        let (found, paths) = (files.len(), without_submodels(files));
        FolderFiles { imported: found - paths.len(), paths, passed_over: passed }
    }

    /// The extensions that count, without their dots.
    #[doc(hidden)]
    pub fn extensions(self) -> Vec<&'static str> {
        let tables = if self == FolderFilter::Readable { TABLES } else { &[] };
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
fn without_submodels(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    let models = Vec::from_iter(files.iter().filter(|it| extension(it) == "uvl" && it.is_file()));
    let real = |path: &PathBuf| path.canonicalize().ok();
    let mut imported = HashSet::new();
    for path in models.iter().filter(|_| models.len() > 1) {
        let bytes = decode::load(path).unwrap_or_default();
        // Only plain text shows that it has no imports.
        let is_whole =
            str::from_utf8(&bytes).is_ok_and(|it| !it.contains('\0') && !it.contains("imports"));
        let document = (!is_whole).then(|| Reader::default().read_bytes(path, &bytes).ok());
        imported.extend(document.iter().flatten().flat_map(|it| it.includes()).filter_map(real));
    }
    files.retain(|file| imported.is_empty() || real(file).is_none_or(|it| !imported.contains(&it)));
    files
}
