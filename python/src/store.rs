//! The classes `Store` and `Snapshot`.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use kbctl_store::{SnapshotId, Writer};
use pyo3::prelude::*;

use crate::answers::Summary;
use crate::errors::{Result, StoreError};
use crate::fork;
use crate::knowledge_base::KnowledgeBase;
use crate::listing::{Source, Walk};
use crate::work::{self, Work};

/// Where each store's head was when a knowledge base was last loaded from it or committed to it,
/// and the version that it then was. A commit saves the whole knowledge base, so on top of any
/// other version it would undo whatever has come since.
#[derive(Default)]
pub struct Heads(Mutex<HashMap<PathBuf, [SnapshotId; 2]>>);

impl Heads {
    pub fn copy(&self) -> Heads {
        Heads(Mutex::new(self.seen().clone()))
    }

    fn seen(&self) -> MutexGuard<'_, HashMap<PathBuf, [SnapshotId; 2]>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A folder with every version of a knowledge base: the one that `kbctl --store PATH` uses.
///
/// A revision is a branch, a tag, the start of an id, or something like "HEAD~2".
#[pyclass(frozen, module = "kbctl")]
pub struct Store {
    store: kbctl_store::Store,
    /// The same however it was reached.
    real_path: PathBuf,
}

#[pymethods]
impl Store {
    /// Makes a store whose head is the empty knowledge base.
    #[staticmethod]
    #[pyo3(signature = (path, *, exist_ok=false))]
    fn init(py: Python<'_>, path: PathBuf, exist_ok: bool) -> Result<Store> {
        let make =
            if exist_ok { kbctl_store::Store::open_or_init } else { kbctl_store::Store::init };
        Store::at(py, path, make)
    }

    /// Opens a store.
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> Result<Store> {
        Store::at(py, path, kbctl_store::Store::open)
    }

    /// The knowledge base of a version. It reads from the store on demand.
    #[pyo3(signature = (revision="HEAD"))]
    fn load(&self, py: Python<'_>, revision: &str) -> Result<KnowledgeBase> {
        work::run(py, None, |_| {
            // The head comes first, so that a commit in between is noticed later.
            let (head, heads) = (self.store()?.head()?, Heads::default());
            let version = self.store()?.resolve(revision)?;
            heads.seen().insert(self.real_path.clone(), [head.id(), version.id()]);
            Ok(KnowledgeBase::of(version.knowledge_base(), heads, Some(self.real_path.clone())))
        })
    }

    /// Saves `kb` as the next version of the current branch. Unless forced, it refuses if the head
    /// has moved since `kb` was loaded from this store or committed to it.
    #[pyo3(signature = (kb, message, *, force=false))]
    fn commit(
        &self,
        py: Python<'_>,
        kb: &KnowledgeBase,
        message: &str,
        force: bool,
    ) -> Result<Snapshot> {
        work::run(py, None, |work| {
            let mut writer = self.writer(work)?;
            let seen = kb.heads.seen().get(&self.real_path).copied();
            if !force && seen.is_some_and(|seen| !seen.contains(&writer.head().id())) {
                let cause = "the head has moved since this knowledge base was loaded or committed";
                let advice = "load it again, or undo what came since with force=True";
                return Err(StoreError::new_err(format!("{cause}; {advice}")).into());
            }
            let snapshot = writer.commit(&*kb.reading(work)?, message)?;
            kb.heads.seen().insert(self.real_path.clone(), [snapshot.id(); 2]);
            Ok(Snapshot(snapshot))
        })
    }

    /// A version and all that it descends from, newest first.
    #[pyo3(signature = (revision="HEAD"))]
    fn log(&self, py: Python<'_>, revision: &str) -> Result<Walk> {
        work::run(py, None, |_| {
            let tip = self.store()?.resolve(revision)?;
            Ok(Walk::over(Source::History(tip, self.real_path.clone()).into()))
        })
    }

    /// Gives a version a name that stays with it.
    #[pyo3(signature = (name, revision="HEAD"))]
    fn tag(&self, py: Python<'_>, name: &str, revision: &str) -> Result<()> {
        let store = self.store()?;
        self.change(py, |writer| writer.tag(name, &store.resolve(revision)?).map(drop))
    }

    /// Starts a branch at a version, without switching to it.
    #[pyo3(signature = (name, revision="HEAD"))]
    fn branch(&self, py: Python<'_>, name: &str, revision: &str) -> Result<()> {
        let store = self.store()?;
        self.change(py, |writer| writer.branch(name, &store.resolve(revision)?).map(drop))
    }

    /// Makes `branch` the one that commits move.
    fn switch(&self, py: Python<'_>, branch: &str) -> Result<()> {
        self.change(py, |writer| writer.switch(branch))
    }

    /// The id of the version that each tag names.
    fn tags(&self, py: Python<'_>) -> Result<BTreeMap<String, String>> {
        self.names(py, true)
    }

    /// The id of the newest version of each branch.
    fn branches(&self, py: Python<'_>) -> Result<BTreeMap<String, String>> {
        self.names(py, false)
    }

    fn __repr__(&self) -> String {
        format!("<Store {}>", self.real_path.display())
    }
}

type Stored<T> = std::result::Result<T, kbctl_store::Error>;

impl Store {
    fn at(
        py: Python<'_>,
        path: PathBuf,
        open: fn(PathBuf) -> Stored<kbctl_store::Store>,
    ) -> Result<Store> {
        // It stays the same store after `os.chdir`.
        let path = std::path::absolute(&path).unwrap_or(path);
        fork::announce(&path)?;
        let store = work::run(py, None, |_| Ok(open(path.clone())?))?;
        Ok(Store { store, real_path: path.canonicalize().unwrap_or(path) })
    }

    fn store(&self) -> Result<&kbctl_store::Store> {
        fork::announce(&self.real_path).map(|()| &self.store)
    }

    fn writer(&self, work: &Work) -> Result<Writer> {
        work.wait_for(|| Ok(self.store()?.try_writer()?))
    }

    fn change(
        &self,
        py: Python<'_>,
        edit: impl FnOnce(&mut Writer) -> Stored<()> + Send,
    ) -> Result<()> {
        work::run(py, None, |work| Ok(edit(&mut self.writer(work)?)?))
    }

    fn names(&self, py: Python<'_>, tags: bool) -> Result<BTreeMap<String, String>> {
        let names = work::run(py, None, |_| Ok(self.store()?.names()?))?;
        let wanted = names.iter().filter(|name| name.is_tag() == tags);
        Ok(wanted.map(|name| (name.as_str().into(), name.snapshot().to_string())).collect())
    }
}

/// One version in a store. `Store.load(snapshot.id)` gives its knowledge base.
#[pyclass(frozen, module = "kbctl")]
pub struct Snapshot(pub kbctl_store::Snapshot);

#[pymethods]
impl Snapshot {
    /// Its name, which is also a revision.
    #[getter]
    fn id(&self) -> String {
        self.0.id().to_string()
    }

    /// What was said of it.
    #[getter]
    fn message(&self) -> &str {
        self.0.message()
    }

    /// When it was made, to the second.
    #[getter]
    fn time(&self) -> SystemTime {
        self.0.time()
    }

    /// The id of the version that it was made from, then of any that was merged into it.
    #[getter]
    fn parents(&self) -> Vec<String> {
        self.0.parents().map(|id| id.to_string()).collect()
    }

    /// Its status and size.
    #[getter]
    fn summary(&self) -> Summary {
        Summary(self.0.summary())
    }

    fn __repr__(&self) -> String {
        format!("<Snapshot {:.12} {:?}>", self.0.id(), self.0.message())
    }
}
