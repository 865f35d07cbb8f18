//! Locks between processes. The operating system frees them when their holder dies.

use std::fs::{File, TryLockError};
use std::io::ErrorKind::AlreadyExists;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::access::Access;
use super::file::is_at;
use crate::error::{Error, Result};

/// A file to lock. Dropping it unlocks it.
#[derive(Debug)]
pub(crate) struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    /// Opens the lock of this name in the folder of a store.
    pub fn open(store: &Path, name: &str) -> Result<Self> {
        let path = store.join(name);
        let file = match File::create_new(&path) {
            Err(error) if error.kind() == AlreadyExists => File::options().write(true).open(&path),
            made => made.inspect(|file| Access::of_store(store).grant(file)),
        };
        Ok(Lock { file: file.map_err(Error::io(&path))?, path })
    }

    /// Waits for as long as it takes.
    pub fn take(self) -> Result<Self> {
        self.file.lock().map_err(Error::io(&self.path))?;
        Ok(self)
    }

    /// Whether it is still the file that others lock. A copy of it keeps nobody out.
    pub fn is_in_place(&self) -> bool {
        is_at(&self.file, &self.path)
    }

    /// Whether it was free.
    pub fn try_take(&self) -> Result<bool> {
        match self.file.try_lock() {
            Ok(()) => Ok(true),
            Err(TryLockError::WouldBlock) => Ok(false),
            Err(TryLockError::Error(error)) => Err(Error::io(&self.path)(error)),
        }
    }

    pub fn release(&self) {
        // Closing the file is the fallback.
        self.file.unlock().ok();
    }
}

impl Drop for Lock {
    /// Closing alone would leave it locked while a child process, between fork and exec, has it.
    fn drop(&mut self) {
        self.release();
    }
}

/// Repeats `attempt` until it gives something or `deadline` has passed.
pub(super) fn poll<T>(
    deadline: Instant,
    mut attempt: impl FnMut() -> Result<Option<T>>,
) -> Result<Option<T>> {
    loop {
        match attempt()? {
            None if Instant::now() < deadline => std::thread::sleep(Duration::from_millis(1)),
            result => return Ok(result),
        }
    }
}
