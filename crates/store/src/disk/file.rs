//! Writing files so that a crash leaves the old content or the new.

use std::fs::{self, File};
use std::io::ErrorKind::{InvalidInput, Unsupported};
use std::io::{self, BufWriter};
use std::path::Path;

use crate::error::{Error, Result};

/// Makes what `write` writes the content of `path`, by way of the file `draft`.
/// A power cut may bring the old content back until [`confirm`] has returned.
pub(crate) fn replace(
    path: &Path,
    draft: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
) -> Result<()> {
    let attempt = || {
        let mut out = BufWriter::new(File::create(draft).map_err(Error::io(path))?);
        write(&mut out)?;
        let finish = || out.into_inner()?.sync_all().and_then(|()| fs::rename(draft, path));
        finish().map_err(Error::io(path))
    };
    attempt().inspect_err(|_| drop(fs::remove_file(draft)))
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
