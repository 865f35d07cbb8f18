//! Copying and comparing the files of a store.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Sandbox;

/// The content of each file under a folder, by its path from there.
pub type Files = BTreeMap<PathBuf, Vec<u8>>;

pub fn files(folder: &Path) -> Files {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let read = |path: PathBuf| (path.strip_prefix(folder).unwrap().into(), fs::read(path).unwrap());
    entries.filter(|path| path.is_file()).map(read).collect()
}

/// A folder whose store consists of `files`.
pub fn sandbox_with(files: &Files) -> Sandbox {
    let sandbox = Sandbox::new();
    for (path, content) in files {
        sandbox.write(Path::new(".kb").join(path).to_str().unwrap(), content);
    }
    sandbox
}
