//! Locks between processes. The operating system frees them when their holder dies.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// A file to lock. Dropping it unlocks it.
#[derive(Debug)]
pub(crate) struct Lock {
    file: File,
    path: PathBuf,
}

impl Lock {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::options().write(true).create(true).truncate(false).open(path);
        Ok(Lock { file: file.map_err(Error::io(path))?, path: path.into() })
    }

    /// Waits for as long as it takes.
    pub fn take(self) -> Result<Self> {
        self.file.lock().map_err(Error::io(&self.path))?;
        Ok(self)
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
