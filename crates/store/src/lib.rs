//! A versioned, content-addressed store for compiled knowledge bases.
#![allow(unused_variables)]

use std::path::Path;
use std::time::SystemTime;

use kbctl_core::{KnowledgeBase, Summary};

/// What can go wrong with a store or a bundle. The text says how to recover.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense: an unknown revision, a name that is taken.
    #[error("{0}")]
    Invalid(String),
    /// There is no store here.
    #[error("{0}")]
    Missing(String),
}

/// A folder that holds every version of a knowledge base. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Store {}

impl Store {
    /// Makes a store whose head is the empty knowledge base. `Invalid` if there is one already.
    pub fn init(path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }

    /// Opens a store, making it first if there is none, even if others try the same.
    pub fn open_or_init(path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }

    /// Opens a store.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }

    /// The newest snapshot of the current branch.
    pub fn head(&self) -> Result<Snapshot, Error> {
        todo!()
    }

    /// The snapshot that a branch, tag, id prefix or `HEAD~2` names.
    pub fn resolve(&self, revision: &str) -> Result<Snapshot, Error> {
        todo!()
    }

    /// Waits for other writers. Readers go on while the writer lives.
    pub fn writer(&self) -> Result<Writer, Error> {
        todo!()
    }
}

/// The sole right to move the head.
#[derive(Debug)]
pub struct Writer {}

impl Writer {
    /// The head, which nobody else can move now.
    pub fn head(&self) -> &Snapshot {
        todo!()
    }

    /// Saves `kb` as a child of the head, and moves the head there durably.
    pub fn commit(&mut self, kb: &KnowledgeBase, message: &str) -> Result<Snapshot, Error> {
        todo!()
    }
}

/// One version.
#[derive(Clone, Debug)]
pub struct Snapshot {}

/// The hash that names a snapshot. It prints in hexadecimal, to any precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SnapshotId;

impl std::fmt::Display for SnapshotId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        todo!()
    }
}

impl Snapshot {
    /// Its name.
    pub fn id(&self) -> SnapshotId {
        todo!()
    }

    /// What was said of it.
    pub fn message(&self) -> &str {
        todo!()
    }

    /// When it was made.
    pub fn time(&self) -> SystemTime {
        todo!()
    }

    /// Its status and size.
    pub fn summary(&self) -> Summary {
        todo!()
    }

    /// Its knowledge base, which reads from the store on demand.
    pub fn knowledge_base(&self) -> KnowledgeBase {
        todo!()
    }

    /// Its first parent, that one's, and so on.
    pub fn ancestors(&self) -> impl Iterator<Item = Result<Snapshot, Error>> + use<> {
        std::iter::empty()
    }
}

/// Snapshots with their primes, in one checked file.
#[derive(Clone, Debug)]
pub struct Bundle {}

impl Bundle {
    /// Writes `kb` as a bundle of one snapshot, atomically.
    pub fn write(path: impl AsRef<Path>, kb: &KnowledgeBase, message: &str) -> Result<(), Error> {
        todo!()
    }

    /// Opens and checks a bundle.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }

    /// Its newest snapshot.
    pub fn head(&self) -> Result<Snapshot, Error> {
        todo!()
    }

    /// As [`Store::resolve`].
    pub fn resolve(&self, revision: &str) -> Result<Snapshot, Error> {
        todo!()
    }
}
