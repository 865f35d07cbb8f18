//! The files to compile, and the name of each one's bundle.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use walkdir::WalkDir;

use crate::console::Console;
use crate::failure::{Failure, Result};
use crate::show::count;

/// In a folder, only files with these extensions are taken, also with `.gz` after them.
const EXTENSIONS: [&str; 9] = ["kb", "cnf", "dimacs", "p", "ax", "tptp", "pl", "dl", "txt"];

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
            found.extend(search(path, console));
        } else {
            let name = path.file_name().filter(|&name| name != "-").unwrap_or(OsStr::new("stdin"));
            found.push(Found { file: path.clone(), name: name.into() });
        }
    }
    if found.is_empty() {
        return Err(Failure::input("there is no file to compile")
            .hint(format!("in a folder, only these extensions count: {}", EXTENSIONS.join(", "))));
    }
    if output.is_some() {
        let mut seen = HashSet::new();
        found.retain(|found| seen.insert(absolute(&found.file)));
        tell_apart(&mut found);
    }
    let bundle = |name: PathBuf| Some(output?.join(name).with_added_extension("kbb"));
    Ok(found.into_iter().map(|Found { file, name }| Job { file, bundle: bundle(name) }).collect())
}

/// The knowledge bases below `folder`. What cannot be looked at is kept, to fail as a job.
fn search(folder: &Path, console: &Console) -> Vec<Found> {
    let hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let (mut files, mut passed) = (Vec::new(), 0);
    for entry in
        WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !hidden(entry))
    {
        match entry {
            Ok(entry)
                if entry.path().is_dir() || entry.path().extension() == Some("kbb".as_ref()) => {}
            Ok(entry) if is_knowledge_base(entry.path()) => files.push(entry.into_path()),
            Ok(_) => passed += 1,
            Err(error) => files.push(error.path().unwrap_or(folder).into()),
        }
    }
    if passed > 0 {
        let (folder, passed) = (folder.display(), count(passed, "file"));
        console.note(format_args!(
            "{folder}: passed over {passed} not ending in .{}",
            EXTENSIONS.join(", .")
        ));
    }
    let name = |file: &Path| file.strip_prefix(folder).unwrap_or(file).to_path_buf();
    files.into_iter().map(|file| Found { name: name(&file), file }).collect()
}

fn is_knowledge_base(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let extension = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.');
    extension.is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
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
