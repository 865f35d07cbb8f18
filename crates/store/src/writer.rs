//! Changing a store. Each change writes its objects, syncs them, and only then replaces the head.

use kbctl_core::KnowledgeBase;

use crate::FORMAT;
use crate::disk::{Head, Lock};
use crate::error::{Error, Result};
use crate::names::{Name, Names};
use crate::object::{Address, Batch, Source, reachable};
use crate::snapshot::{Header, Snapshot};
use crate::store::Store;
use crate::version::Version;

/// The sole right to change a store. Each method takes effect wholly and durably, or not at all.
///
/// If the store's files are replaced meanwhile, as by a restored backup, it fails with `Replaced`.
#[derive(Debug)]
pub struct Writer {
    pub(crate) store: Store,
    pub(crate) state: Head,
    names: Names,
    head: Snapshot,
    lock: Lock,
}

impl Writer {
    pub(crate) fn new(store: &Store, lock: Lock) -> Result<Self> {
        let (state, names) = store.state()?;
        let head = Snapshot::load(&store.source(), names.current().target)?;
        Ok(Writer { store: store.clone(), state, names, head, lock })
    }

    /// The head, which nobody else can move now.
    pub fn head(&self) -> &Snapshot {
        &self.head
    }

    /// The branches and tags, which nobody else can change now.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Saves `kb` as a child of the head, and moves the head there.
    ///
    /// `kb` may come from anywhere. If it comes from a snapshot of this store, only what changed
    /// since is written.
    pub fn commit(&mut self, kb: &KnowledgeBase, message: &str) -> Result<Snapshot, Error> {
        self.save(kb, Header::new(&[&self.head], message))
    }

    /// As [`Writer::commit`], with `merged` as a second parent.
    pub fn commit_merge(
        &mut self,
        kb: &KnowledgeBase,
        merged: &Snapshot,
        message: &str,
    ) -> Result<Snapshot, Error> {
        self.adopt(merged)?;
        self.save(kb, Header::new(&[&self.head, merged], message))
    }

    /// Moves the head on to `snapshot`, which must descend from it.
    pub fn fast_forward(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        if !snapshot.descends_from(&self.head)? {
            let id = snapshot.id();
            return Err(Error::Invalid(format!("{id:.12} does not descend from the head")));
        }
        self.adopt(snapshot)?;
        self.rename(|names| {
            names.move_current(snapshot.address);
            Ok(())
        })
    }

    /// Gives `snapshot` a name that stays with it. `Invalid` if the name is taken.
    pub fn tag(&mut self, name: &str, snapshot: &Snapshot) -> Result<Name, Error> {
        self.adopt(snapshot)?;
        self.rename(|names| names.create(name, true, snapshot.address))
    }

    /// Starts a branch at `snapshot`, without switching to it. `Invalid` if the name is taken.
    pub fn branch(&mut self, name: &str, snapshot: &Snapshot) -> Result<Name, Error> {
        self.adopt(snapshot)?;
        self.rename(|names| names.create(name, false, snapshot.address))
    }

    /// Makes `branch` the one that commits move.
    pub fn switch(&mut self, branch: &str) -> Result<(), Error> {
        self.rename(|names| names.switch(branch))
    }

    /// Starts a branch at the head and switches to it. `Invalid` if the name is taken.
    pub fn switch_to_new(&mut self, branch: &str) -> Result<(), Error> {
        let head = self.head.address;
        self.rename(|names| names.create(branch, false, head).and_then(|_| names.switch(branch)))
    }

    /// Removes a tag, or a branch other than the current one. Its snapshots stay until
    /// [`Writer::collect_garbage`].
    pub fn remove(&mut self, name: &str) -> Result<Name, Error> {
        self.rename(|names| names.remove(name))
    }

    fn save(&mut self, kb: &KnowledgeBase, header: Header) -> Result<Snapshot> {
        self.check_unchanged()?;
        let (base, mut batch) = (Version::under(kb), Batch::default());
        let foreign = base.snapshot.map_or(Ok(false), |id| self.holds(id).map(|held| !held))?;
        let contents =
            base.save(kb, if foreign { &base } else { &self.head.version }, &mut batch)?;
        if foreign {
            self.fetch(&batch.over(&*base.source), &contents.links())?;
        }
        let mut names = self.names.clone();
        names.move_current(header.save(&contents, &mut batch));
        self.publish(names, batch)?;
        Ok(self.head.clone())
    }

    /// Whether the store has this object, and so all that it leads to.
    fn holds(&self, address: Address) -> Result<bool> {
        Ok(self.store.lease.find(address)?.is_some())
    }

    /// Copies `snapshot` and its history from wherever they are, unless they are here.
    fn adopt(&self, snapshot: &Snapshot) -> Result<()> {
        self.check_unchanged()?;
        if self.holds(snapshot.address)? {
            return Ok(());
        }
        self.fetch(&*snapshot.version.source, &[snapshot.address])
    }

    /// Copies all that `roots` lead to.
    pub(crate) fn fetch(&self, source: &dyn Source, roots: &[Address]) -> Result<()> {
        let order = reachable(source, roots)?;
        self.check_unchanged()?;
        self.store.lease.write(source, &order).map(drop)
    }

    pub(crate) fn check_unchanged(&self) -> Result<()> {
        self.store.folder().check_unchanged(&self.lock, Some(self.state))
    }

    pub(crate) fn rename<T>(&mut self, edit: impl FnOnce(&mut Names) -> Result<T>) -> Result<T> {
        let mut names = self.names.clone();
        let result = edit(&mut names)?;
        if names != self.names {
            self.publish(names, Batch::default())?;
        }
        Ok(result)
    }

    fn publish(&mut self, mut names: Names, mut batch: Batch) -> Result<()> {
        self.check_unchanged()?;
        names.sequence = self.names.sequence.saturating_add(1);
        let (root, lease) = (names.save(&mut batch), &*self.store.lease);
        let synced = lease.write(&batch.over(lease), batch.order())?;
        let state = Head { format: FORMAT, root, synced, ..self.state };
        let head = Snapshot::load(&self.store.source(), names.current().target)?;
        lease.publish(state, || self.check_unchanged())?;
        (self.state, self.names, self.head) = (state, names, head);
        Ok(())
    }
}
