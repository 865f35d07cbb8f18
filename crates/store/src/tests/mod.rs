//! Tests that look inside the store, and what they share.

mod damage;
mod history;
mod pages;
mod saving;
mod sharing;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use kbctl_core::{Axiom, Change, KnowledgeBase, Limits, Reader, Summary, Verdict};
use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::object::{Address, Batch, Pool, Shared, Source};
use crate::{Snapshot, Store};

/// A store in a temporary folder.
pub struct Scratch {
    pub store: Store,
    pub folder: TempDir,
}

impl Scratch {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Scratch { store: Store::init(folder.path().join("kb")).unwrap(), folder }
    }

    /// Forgets all that this process knows of it.
    pub fn reopen(&mut self) {
        self.store = Store::open(self.store.path()).unwrap();
    }
}

pub fn axioms(text: &str) -> Vec<Axiom> {
    Reader::default().read_str(text).unwrap().axioms().to_vec()
}

pub fn limits() -> Limits {
    Limits::default()
}

pub fn with(mut kb: KnowledgeBase, text: &str) -> KnowledgeBase {
    kb.add(&axioms(text), &limits()).unwrap();
    kb
}

pub fn compiled(text: &str) -> KnowledgeBase {
    with(KnowledgeBase::default(), text)
}

pub fn add(store: &Store, text: &str) -> Snapshot {
    change(store, Change::default().adding(&axioms(text)))
}

pub fn retract(store: &Store, text: &str) -> Snapshot {
    change(store, Change::default().retracting(axioms(text).iter().map(Axiom::id)))
}

pub fn change(store: &Store, change: Change<'_>) -> Snapshot {
    let mut writer = store.writer().unwrap();
    let mut kb = writer.head().knowledge_base();
    kb.apply(change, &limits()).unwrap();
    writer.commit(&kb, "a change").unwrap()
}

pub fn entails(kb: &KnowledgeBase, formula: &str) -> bool {
    kb.query(&formula.parse().unwrap(), &limits()).unwrap().verdict() == Verdict::Yes
}

/// All that a user can see of a knowledge base.
pub fn everything(kb: &KnowledgeBase) -> (Summary, Vec<Axiom>, BTreeSet<String>) {
    let primes = kb.primes(&Default::default(), &limits()).unwrap();
    (
        kb.summary(),
        kb.axioms().unwrap(),
        primes.iter().map(|prime| prime.id().to_string()).collect(),
    )
}

/// The implications from each of `name`0, `name`1, ... to the next.
pub fn chain(name: &str, length: usize) -> String {
    (0..length).map(|i| format!("{name}{i} => {name}{}\n", i + 1)).collect()
}

pub fn facts(count: usize) -> String {
    (0..count).map(|i| format!("fact(c{i})\n")).collect()
}

/// Shows `edit` each object as it is read, and notes which those were.
pub struct Spy<F> {
    inner: Shared,
    edit: F,
    read: Mutex<Vec<Address>>,
}

impl<F: Fn(Address, &mut Vec<u8>) + Send + Sync + 'static> Spy<F> {
    pub fn on(snapshot: &Snapshot, edit: F) -> Arc<Self> {
        Arc::new(Spy { inner: snapshot.version.source.clone(), edit, read: Mutex::default() })
    }

    pub fn load(self: &Arc<Self>, snapshot: &Snapshot) -> Result<Snapshot> {
        Snapshot::load(&(self.clone() as Shared), snapshot.address)
    }

    pub fn read(&self) -> Vec<Address> {
        self.read.lock().unwrap().clone()
    }
}

impl<F: Fn(Address, &mut Vec<u8>) + Send + Sync> Source for Spy<F> {
    fn find(&self, address: Address) -> Result<Option<Vec<u8>>> {
        self.read.lock().unwrap().push(address);
        let mut object = self.inner.find(address)?;
        object.iter_mut().for_each(|object| (self.edit)(address, object));
        Ok(object)
    }

    fn between(&self, first: Address, last: Address) -> Result<Vec<Address>> {
        self.inner.between(first, last)
    }

    fn fault(&self, cause: String) -> Error {
        self.inner.fault(cause)
    }
}

/// The objects of `batch`, as a source that stands alone.
pub fn pooled(batch: &Batch) -> Shared {
    let (empty, mut bytes) = (Pool::empty(), Vec::new());
    for &address in batch.order() {
        let object = batch.over(&empty).get(address).unwrap();
        bytes.extend(Pool::length_of(&object).into_iter().chain(object));
    }
    let (mut pool, mut start) = (Pool::new(bytes, "pool".as_ref(), Error::damaged), 0);
    while let Some((_, end)) = pool.admit(start) {
        start = end;
    }
    Arc::new(pool)
}
