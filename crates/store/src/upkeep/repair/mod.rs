//! Recovering what is intact in a damaged store.
//!
//! Objects carry their own check, so they are picked out of the database's file whatever state
//! sled's own records are in. [`mend`] makes a history of them, and here the names are put back.

mod mend;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kbctl_core::Limits;

use super::Successor;
use crate::FORMAT;
use crate::disk::{Generation, Head, Lock, salvage};
use crate::error::{Error, Result};
use crate::names::{Name, Names};
use crate::object::{Address, Kind, Shared};
use crate::store::Store;
use mend::Mended;

/// What became of a branch or tag in a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recovery {
    /// It and all its history are as they were.
    Intact,
    /// It has all its axioms and primes, but a new id: some of its history is lost.
    Rewritten,
    /// It has all its axioms, and their primes were compiled again.
    Recompiled,
    /// It now names an earlier version.
    RolledBack,
    /// It is gone.
    Lost,
    /// It is a new branch, for something that survived and had no name left.
    Rescued,
}

/// What a repair did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// Each branch and tag, with what became of it.
    pub names: Vec<(String, Recovery)>,
    /// Whether those are known to be the last names. If not, the latest changes may be lost.
    pub certain: bool,
    /// Where the damaged databases were put. Nothing uses them, and nothing removes them.
    pub set_aside: Vec<PathBuf>,
}

impl Store {
    /// Rebuilds the store at `path` from what is intact in it. `None` if it is not damaged.
    ///
    /// Where a branch or tag has lost primes but no axiom, they are compiled again within `limits`.
    pub fn repair(path: impl AsRef<Path>, limits: &Limits) -> Result<Option<Repair>, Error> {
        let store = Store::at(path.as_ref())?;
        let folder = store.folder();
        // What is no store, or a newer one, must not even get a lock file.
        store.head_if_sound()?;
        let (lock, head) = (folder.wait_for_writers()?, store.head_if_sound()?);
        let databases = Vec::from_iter(folder.generations().iter().map(|&g| folder.database(g)));
        // Before sled has another chance to erase something.
        let survivors = store.lease.exclusively(|| salvage(store.path(), &databases))?;
        match store.verify() {
            Err(Error::Damaged { .. }) => {
                store.rebuild(&(Arc::new(survivors) as Shared), head, &lock, limits).map(Some)
            }
            verdict => verdict.map(|_| None),
        }
    }

    fn rebuild(
        &self,
        survivors: &Shared,
        head: Option<Head>,
        lock: &Lock,
        limits: &Limits,
    ) -> Result<Repair> {
        let last = head.and_then(|head| Names::load(&**survivors, head.root).ok());
        let certain = last.is_some();
        let records: Vec<Names> = last.into_iter().chain(records_of_names(survivors)?).collect();
        let mut mended = Mended::new(survivors, records.first(), limits)?;
        let (mut names, mut report) = put_names_back(&records, &mut mended)?;
        report.extend(name_the_strays(&mut names, &mended)?);
        names.sequence = records.iter().map(|r| r.sequence.saturating_add(1)).max().unwrap_or(0);
        let root = names.save(&mut mended.batch);
        let new = Successor { format: FORMAT, source: &mended.batch.over(&**survivors), root };
        let (old, as_read) = (head.map_or(Generation::FIRST, |h| h.generation), head);
        let (head, _) =
            self.start_afresh(old, new, || self.folder().check_unchanged(lock, as_read))?;
        let set_aside = self.folder().set_aside_all_but(head.generation)?;
        Ok(Repair { names: report, certain, set_aside })
    }

    fn head_if_sound(&self) -> Result<Option<Head>> {
        match self.read_head() {
            Err(Error::Damaged { .. }) => Ok(None),
            head => head.map(Some),
        }
    }
}

/// The objects that are, once put together, of this kind.
fn all_of_kind(source: &Shared, kind: Kind) -> Result<Vec<Address>> {
    let mut all = source.between(Address([0; 32]), Address([u8::MAX; 32]))?;
    all.retain(|&address| source.whole(address).is_ok_and(|bytes| kind.is_of(&bytes)));
    all.sort_unstable();
    Ok(all)
}

/// Every list of names that survives, latest first. Each change leaves one until a collection.
fn records_of_names(source: &Shared) -> Result<Vec<Names>> {
    let roots = all_of_kind(source, Kind::Names)?.into_iter();
    let mut records: Vec<Names> = roots.flat_map(|root| Names::load(&**source, root)).collect();
    records.sort_by_key(|names| std::cmp::Reverse(names.sequence));
    Ok(records)
}

type Report = Vec<(String, Recovery)>;

fn put_names_back(records: &[Names], mended: &mut Mended) -> Result<(Names, Report)> {
    let old = records.first().cloned().unwrap_or_else(|| Names::first(Address([0; 32])));
    let (mut names, mut report) = (old.clone(), Report::new());
    for name in old.iter() {
        let found = heir(name, records, mended);
        let fallback =
            || (name == old.current()).then(|| (mended.fallback(), Recovery::RolledBack));
        let recovery = match found.or_else(fallback) {
            Some((target, recovery)) => {
                names.set(Name { target, ..name.clone() });
                recovery
            }
            None => names.remove(name.as_str()).map(|_| Recovery::Lost)?,
        };
        report.push((name.as_str().into(), recovery));
    }
    Ok((names, report))
}

/// The sound snapshot for a name. A tag promises one version, so only a branch goes back.
fn heir(name: &Name, records: &[Names], mended: &Mended) -> Option<(Address, Recovery)> {
    let earlier = || {
        let mut targets = records.iter().filter_map(|record| record.get(name.as_str()));
        targets.find_map(|old| mended.get(old.target)).map(|heir| (heir.0, Recovery::RolledBack))
    };
    mended.get(name.target).or_else(earlier).filter(|h| !name.is_tag || h.1 != Recovery::RolledBack)
}

fn name_the_strays(names: &mut Names, mended: &Mended) -> Result<Report> {
    let taken = names.clone();
    let free = Names::spellings("rescued").filter(|text| taken.get(text).is_none());
    let name = |(target, text): (Address, Box<str>)| {
        names.create(&text, false, target).map(|_| (text.into(), Recovery::Rescued))
    };
    mended.strays(&taken).into_iter().zip(free).map(name).collect()
}
