//! Writing files so that a crash leaves the old content or the new.

use std::fs::{self, File};
use std::io::ErrorKind::{AlreadyExists, InvalidInput, NotFound, Unsupported};
use std::io::{self, BufWriter};
use std::path::Path;

use super::access::Access;
use super::draft::Draft;
use crate::error::{Error, Result};

/// Makes what `write` writes the content of `path`, by way of the file `draft`. The owner and
/// permissions stay. A power cut may bring the old content back until [`confirm`] has returned.
pub(crate) fn replace(
    path: &Path,
    draft: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>,
) -> Result<()> {
    let (file, draft) = claim(draft).map_err(Error::io(path))?;
    Access::of(path).grant(&file);
    let mut out = BufWriter::new(&file);
    write(&mut out)?;
    let finish = || out.into_inner()?.sync_all().and_then(|()| draft.rename(path));
    finish().map_err(Error::io(path))
}

/// A new, locked file at `path`. One that is there is waited for if it is locked, and is otherwise
/// what a killed process has left.
fn claim(path: &Path) -> io::Result<(File, Draft)> {
    // A file system without locks gets by with the checks of identity.
    let holds = |file: &File| {
        file.lock().ok();
        is_at(file, path)
    };
    loop {
        match Draft::new(path, |path| File::create_new(path)) {
            Ok((draft, file)) if holds(&file) => return Ok((file, draft)),
            Ok((draft, _)) => draft.keep(),
            Err(error) if error.kind() != AlreadyExists => return Err(error),
            Err(_) => match &File::open(path) {
                Ok(other) if !holds(other) => {}
                Err(error) if error.kind() == NotFound && !path.is_symlink() => {}
                _ => fs::remove_file(path)?,
            },
        }
    }
}

/// Whether `path` still leads to this open file.
#[cfg(unix)]
pub(super) fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    let identity = |found: io::Result<fs::Metadata>| found.map(|it| (it.dev(), it.ino())).ok();
    identity(fs::metadata(path)).is_some_and(|there| Some(there) == identity(file.metadata()))
}

/// Windows lets no folder be moved while a file in it is open.
#[cfg(not(unix))]
pub(super) fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

/// Makes a [`replace`] durable.
pub(crate) fn confirm(path: &Path) -> Result<()> {
    let warning = |error| format!("it is written, but may not outlast a power cut: {error}");
    sync_parent(path).map_err(|error| Error::io(path)(io::Error::other(warning(error))))
}

pub(super) fn sync_file(path: &Path) -> io::Result<()> {
    // Windows syncs only a file that is open for writing.
    File::options().write(true).open(path)?.sync_all()
}

/// Makes the entry for `path` in its folder durable, where the file system has a way to.
pub(super) fn sync_parent(path: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    match File::open(parent.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        result => result,
    }
}
