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
use crate::disk::{Generation, Head, salvage};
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
        store.head_if_sound()?;
        let _lock = folder.writer_lock()?.take()?;
        let head = store.head_if_sound()?;
        let databases: Vec<_> = folder.generations().iter().map(|&g| folder.database(g)).collect();
        let source: Shared =
            Arc::new(store.lease.exclusively(|| salvage(store.path(), &databases))?);
        match store.verify() {
            Ok(_) => return Ok(None),
            Err(Error::Damaged { .. }) => {}
            Err(other) => return Err(other),
        }
        let last = head.and_then(|head| Names::load(&*source, head.root).ok());
        let certain = last.is_some();
        let records: Vec<Names> = last.into_iter().chain(records_of_names(&source)?).collect();
        let mut mended = Mended::new(&source, records.first(), limits)?;
        let (names, report) = put_names_back(&records, &mut mended)?;
        let root = names.save(&mut mended.batch);
        let new = Successor { format: FORMAT, source: &mended.batch.over(&*source), root };
        let (head, _) =
            store.start_afresh(head.map_or(Generation::FIRST, |h| h.generation), new)?;
        let set_aside = folder.set_aside_all_but(head.generation)?;
        Ok(Some(Repair { names: report, certain, set_aside }))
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

fn put_names_back(
    records: &[Names],
    mended: &mut Mended,
) -> Result<(Names, Vec<(String, Recovery)>)> {
    let nowhere = || Names::first(Address([0; 32]));
    let mut names = records.first().cloned().unwrap_or_else(nowhere);
    let mut report = Vec::new();
    for name in names.clone().iter() {
        let earlier = || {
            let targets = records.iter().filter_map(|record| record.get(name.as_str()));
            let mut targets = targets.filter(|_| !name.is_tag).filter_map(|n| mended.get(n.target));
            targets.next().map(|(target, _)| (target, Recovery::RolledBack))
        };
        let found = mended.get(name.target).or_else(earlier);
        // A tag promises one version, so it does not go to another.
        let recovery = match found.filter(|found| !name.is_tag || found.1 != Recovery::RolledBack) {
            Some((target, recovery)) => {
                names.set(Name { target, ..name.clone() });
                recovery
            }
            None if name == names.current() => {
                names.move_current(mended.fallback());
                Recovery::RolledBack
            }
            None => names.remove(name.as_str()).map(|_| Recovery::Lost)?,
        };
        report.push((name.as_str().into(), recovery));
    }
    let mut spellings = Names::spellings("rescued");
    for target in mended.strays(&names) {
        let text =
            spellings.find(|text| names.get(text).is_none()).expect("there is no end to them");
        names.create(&text, false, target)?;
        report.push((text.into(), Recovery::Rescued));
    }
    names.sequence = records.iter().map(|r| r.sequence.saturating_add(1)).max().unwrap_or(0);
    Ok((names, report))
}
