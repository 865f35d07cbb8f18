//! What can go wrong with a store or a bundle.

use std::io;
use std::path::{Path, PathBuf};

use crate::FORMAT;

/// A failure that left the store as it was. The text says how to recover.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense: an unknown revision, a name that is taken.
    #[error("{0}")]
    Invalid(String),
    /// There is no store here.
    #[error("{0}")]
    Missing(String),
    /// The version being read lost its last name, and was then collected as garbage.
    #[error("the version being read has been deleted and collected meanwhile; try again")]
    Collected,
    /// The store's files were moved, replaced or restored while they were in use.
    #[error("the store at {} was replaced while in use, and is left as it is now; try again", .0.display())]
    Replaced(PathBuf),
    /// Something stored is lost, or is not as it was written.
    #[error(
        "the store at {} is damaged: {cause}; `kbctl verify --repair` recovers what is intact",
        path.display()
    )]
    #[non_exhaustive]
    Damaged {
        /// The store.
        path: PathBuf,
        /// What was found.
        cause: String,
    },
    /// A file is not a bundle, or not as it was written.
    #[error("{} is not a sound bundle: {cause}", path.display())]
    #[non_exhaustive]
    BadBundle {
        /// The file.
        path: PathBuf,
        /// What was found.
        cause: String,
    },
    /// Another process has not let go of the database.
    #[error("the store at {} is busy: a process that uses it may be suspended", .0.display())]
    Busy(PathBuf),
    /// The store or bundle was written by a newer release.
    #[error(
        "{} has format {format}, and this release reads format {FORMAT}; use a newer kbctl",
        path.display()
    )]
    #[non_exhaustive]
    TooNew {
        /// The store or bundle.
        path: PathBuf,
        /// Its format.
        format: u32,
    },
    /// The store was written by an older release, and must be migrated first. No format so far must.
    #[error("{} has the older format {format}; `kbctl migrate` brings it up to date", path.display())]
    #[non_exhaustive]
    TooOld {
        /// The store.
        path: PathBuf,
        /// Its format.
        format: u32,
    },
    /// The operating system refused: the disk is full, or permission is lacking.
    #[error("cannot use {}: {cause}{}", path.display(), advice(cause))]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        cause: io::Error,
    },
    /// The caller asked to stop a compilation.
    #[error("interrupted")]
    Interrupted,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn damaged(path: &Path, cause: impl Into<String>) -> Self {
        Error::Damaged { path: path.into(), cause: cause.into() }
    }

    pub(crate) fn bad_bundle(path: &Path, cause: impl Into<String>) -> Self {
        Error::BadBundle { path: path.into(), cause: cause.into() }
    }

    /// For `map_err`.
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Error::Io { path: path.into(), cause }
    }
}

fn advice(cause: &io::Error) -> &'static str {
    match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            "; nothing is lost: free some space and try again"
        }
        io::ErrorKind::FileTooLarge => "; nothing is lost: raise the file size limit and try again",
        _ => "",
    }
}

impl From<Error> for kbctl_core::Error {
    fn from(error: Error) -> Self {
        kbctl_core::Error::Storage(Box::new(error))
    }
}
