//! Making, opening and reading a store.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::disk::{Database, Folder, Generation, Head, Lease};
use crate::error::{Error, Result};
use crate::names::Names;
use crate::object::{Batch, Pool, Shared};
use crate::snapshot::{Header, Snapshot};
use crate::version::Contents;
use crate::writer::Writer;
use crate::{FORMAT, revision};

/// A folder that holds every version of a knowledge base. Cheap to clone.
///
/// Any number of threads and processes may read it while one writes.
#[derive(Clone)]
pub struct Store {
    pub(crate) lease: Arc<Lease>,
}

impl Store {
    /// Makes a store whose head is the empty knowledge base. `Invalid` if there is one already.
    pub fn init(path: impl AsRef<Path>) -> Result<Self, Error> {
        let store = Store::at(path.as_ref())?;
        if store.create()? {
            return Ok(store);
        }
        Err(Error::Invalid(format!("there is already a store at {}", store.path().display())))
    }

    /// Opens a store, making it first if there is none, even if others try the same.
    pub fn open_or_init(path: impl AsRef<Path>) -> Result<Self, Error> {
        Store::at(path.as_ref())?.create()?;
        Store::open(path)
    }

    /// Opens a store.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let store = Store::at(path.as_ref())?;
        store.read_head()?;
        Ok(store)
    }

    pub(crate) fn at(path: &Path) -> Result<Self> {
        Ok(Store { lease: Arc::new(Lease::new(Folder::new(path)?)) })
    }

    /// Whether this call made the store.
    fn create(&self) -> Result<bool> {
        let folder = self.folder();
        let exists = || match folder.head() {
            Err(Error::Missing(_)) => Ok(false),
            head => head.map(|_| true),
        };
        if exists()? {
            return Ok(false);
        }
        folder.create()?;
        self.lease.exclusively(|| if exists()? { Ok(false) } else { begin(folder).map(|()| true) })
    }

    /// Its folder.
    pub fn path(&self) -> &Path {
        self.folder().path()
    }

    /// The branches and tags.
    pub fn names(&self) -> Result<Names, Error> {
        Ok(self.state()?.1)
    }

    /// The newest snapshot of the current branch.
    pub fn head(&self) -> Result<Snapshot, Error> {
        self.resolve("HEAD")
    }

    /// The snapshot that a branch, tag, id prefix or `HEAD~2` names.
    pub fn resolve(&self, revision: &str) -> Result<Snapshot, Error> {
        revision::resolve(&self.source(), &self.names()?, revision)
    }

    /// Waits for other writers, however long they take. Readers go on while the writer lives.
    pub fn writer(&self) -> Result<Writer, Error> {
        Writer::new(self, self.folder().wait_for_writers()?)
    }

    /// As [`Store::writer`], but `None` at once if there is another writer.
    pub fn try_writer(&self) -> Result<Option<Writer>, Error> {
        let lock = self.folder().writer_lock()?;
        lock.try_take()?.then(|| Writer::new(self, lock)).transpose()
    }

    pub(crate) fn folder(&self) -> &Folder {
        self.lease.folder()
    }

    pub(crate) fn source(&self) -> Shared {
        self.lease.clone()
    }

    /// The head and its names. A commit and a collection may come between reading the two.
    pub(crate) fn state(&self) -> Result<(Head, Names)> {
        loop {
            let head = self.read_head()?;
            match Names::load(&*self.lease, head.root) {
                Err(_) if self.read_head()?.generation != head.generation => {}
                names => return Ok((head, names?)),
            }
        }
    }

    pub(crate) fn read_head(&self) -> Result<Head> {
        match self.folder().head()? {
            head @ Head { format: 1..=FORMAT, .. } => Ok(head),
            Head { format, .. } => {
                Err(Error::damaged(self.path(), format!("there was no format {format}")))
            }
        }
    }
}

/// Fills a folder that holds no store.
fn begin(folder: &Folder) -> Result<()> {
    let mut batch = Batch::default();
    let snapshot = Header::new(&[], "init").save(&Contents::default(), &mut batch);
    let root = Names::first(snapshot).save(&mut batch);
    let generation = Generation::FIRST;
    folder.mark_unfinished()?;
    folder.remove(|_| true)?;
    let path = folder.database(generation);
    let (draft, synced) = Database::create(&path, &batch.over(&Pool::empty()), batch.order())?;
    draft.keep();
    folder.set_head(Head { format: FORMAT, generation, synced, root })
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Store").field(&self.path()).finish()
    }
}
