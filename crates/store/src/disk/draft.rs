//! Files and folders that are still being written, and are worth nothing until they are done.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::file::is_at;

static DRAFTS: Mutex<Vec<Arc<Made>>> = Mutex::new(Vec::new());

/// Removes the half-written files of this process: those of bundles, and of a collection or repair.
///
/// It is for a thread that is about to end the process, as on a signal. A write that is under way
/// or starts later never returns.
pub fn discard_drafts() {
    let drafts = drafts();
    drafts.iter().for_each(|made| made.remove());
    std::mem::forget(drafts);
}

/// Dropping it removes what was made, unless that is kept.
pub(crate) struct Draft(Arc<Made>);

struct Made {
    path: PathBuf,
    /// Tells it from whatever takes its place, where the system lets it be opened.
    handle: Option<File>,
}

impl Draft {
    /// The file or folder that `make` makes at `path`.
    pub(super) fn new<T>(
        path: &Path,
        make: impl FnOnce(&Path) -> io::Result<T>,
    ) -> io::Result<(Self, T)> {
        let mut drafts = drafts();
        let result = make(path)?;
        let made = Arc::new(Made { path: path.into(), handle: File::open(path).ok() });
        drafts.push(made.clone());
        Ok((Draft(made), result))
    }

    pub(super) fn is_in_place(&self) -> bool {
        self.0.is_in_place()
    }

    pub fn keep(self) {
        self.unlist(&mut drafts());
    }

    pub(super) fn rename(self, target: &Path) -> io::Result<()> {
        let mut drafts = drafts();
        if !self.is_in_place() {
            return Err(io::Error::other("it was replaced while it was being written"));
        }
        fs::rename(&self.0.path, target).map(|()| _ = self.unlist(&mut drafts))
    }

    fn unlist(&self, drafts: &mut Vec<Arc<Made>>) -> Option<Arc<Made>> {
        drafts.iter().position(|made| Arc::ptr_eq(made, &self.0)).map(|at| drafts.swap_remove(at))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = drafts();
        self.unlist(&mut drafts).inspect(|made| made.remove());
    }
}

impl Made {
    fn is_in_place(&self) -> bool {
        self.handle.as_ref().is_none_or(|handle| is_at(handle, &self.path))
    }

    fn remove(&self) {
        if self.is_in_place() {
            fs::remove_file(&self.path).or_else(|_| fs::remove_dir_all(&self.path)).ok();
        }
    }
}

fn drafts() -> MutexGuard<'static, Vec<Arc<Made>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_draft_is_removed_but_not_what_has_taken_its_place() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("draft");
        let draft = || Draft::new(&path, |path| fs::create_dir(path)).unwrap().0;
        drop(draft());
        let replaced = draft();
        fs::remove_dir(&path).and_then(|()| fs::create_dir(&path)).unwrap();
        drop(replaced);
        assert!(path.exists());
    }
}
