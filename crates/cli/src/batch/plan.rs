//! The files to compile, and the name of each one's bundle.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use kbctl_core::FolderFilter;

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::input::folder;

pub struct Job {
    pub file: PathBuf,
    /// Where its bundle goes, if one is wanted.
    pub bundle: Option<PathBuf>,
}

/// A file, and its name within the folder of bundles.
struct Found {
    file: PathBuf,
    name: PathBuf,
}

/// A job for each file among `paths` or below them. There is at least one.
pub fn plan(paths: &[PathBuf], output: Option<&Path>, console: &Console) -> Result<Vec<Job>> {
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            let name = |file: &Path| file.strip_prefix(path).unwrap_or(file).to_path_buf();
            let files = folder::below(FolderFilter::KnowledgeBases, path, console);
            found.extend(files.into_iter().map(|file| Found { name: name(&file), file }));
        } else {
            let name = path.file_name().filter(|&name| name != "-").unwrap_or(OsStr::new("stdin"));
            found.push(Found { file: path.clone(), name: name.into() });
        }
    }
    if found.is_empty() {
        return Err(Failure::input("there is no file to compile")
            .hint(folder::hint(FolderFilter::KnowledgeBases)));
    }
    if output.is_some() {
        let mut seen = HashSet::new();
        found.retain(|found| seen.insert(absolute(&found.file)));
        tell_apart(&mut found);
    }
    let bundle = |name: PathBuf| Some(output?.join(name).with_added_extension("kbb"));
    Ok(found.into_iter().map(|Found { file, name }| Job { file, bundle: bundle(name) }).collect())
}

/// Gives files of the same name as much of their paths as it takes to tell them apart.
fn tell_apart(found: &mut [Found]) {
    loop {
        let mut namesakes: BTreeMap<PathBuf, Vec<&mut Found>> = BTreeMap::new();
        found.iter_mut().for_each(|one| namesakes.entry(one.name.clone()).or_default().push(one));
        let clashing = namesakes.into_values().filter(|group| group.len() > 1).flatten();
        if clashing.map(lengthen).filter(|&longer| longer).count() == 0 {
            return;
        }
    }
}

/// Puts one more folder before the name, if there is one.
fn lengthen(found: &mut Found) -> bool {
    let (path, depth) = (absolute(&found.file), found.name.components().count());
    let parts: Vec<_> =
        path.components().filter(|part| matches!(part, Component::Normal(_))).collect();
    let Some(start) = parts.len().checked_sub(depth + 1) else { return false };
    found.name = parts[start..].iter().collect();
    true
}

/// The path with its folder resolved, so that two ways to one file compare equal.
fn absolute(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let resolved = folder.canonicalize().ok().zip(path.file_name());
    resolved.map_or_else(|| path.into(), |(folder, name)| folder.join(name))
}
