//! The files that a folder stands for, with notes on the others.

use std::path::{Path, PathBuf};

use kbctl_core::FolderFilter;

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::show::count;

pub fn below(wanted: FolderFilter, folder: &Path, console: &Console) -> Vec<PathBuf> {
    let (found, folder) = (wanted.below(folder), folder.display());
    if found.passed_over() > 0 {
        let (passed, extensions) =
            (count(found.passed_over(), "file"), wanted.extensions().join(", ."));
        console.note(format_args!("{folder}: passed over {passed} not ending in .{extensions}"));
    }
    if found.imported() > 0 {
        let parts = count(found.imported(), "file");
        console.note(format_args!("{folder}: read {parts} only as imported by a model"));
    }
    found.into_paths()
}

/// What to say where there is none.
pub fn hint(wanted: FolderFilter) -> String {
    let extensions = wanted.extensions().join(", ");
    format!("in a folder, only FeatureIDE's XML and these extensions count: {extensions}")
}

/// `paths`, with the readable files of each folder in its place. A folder without any is refused,
/// since `sync` would take it for a knowledge base without axioms.
pub fn expanded(paths: &[PathBuf], console: &Console) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        let is_folder = path != "-" && path.is_dir();
        let found = if is_folder {
            below(FolderFilter::Readable, path, console)
        } else {
            vec![path.clone()]
        };
        if found.is_empty() {
            let message = format!("there is no file to read in {}", path.display());
            return Err(Failure::input(message).hint(hint(FolderFilter::Readable)));
        }
        files.extend(found);
    }
    Ok(files)
}
