//! Making a sound history of the snapshots that survive.
//!
//! A snapshot that has lost a page is left out, and its children take its parent. But pages are
//! shared, so one lost page can spoil every version: of a snapshot that has a name, whatever axioms
//! can be read are compiled again.

use kbctl_core::{KnowledgeBase, Limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Recovery, all_of_kind};
use crate::error::Result;
use crate::names::Names;
use crate::object::{Address, Batch, Kind, Shared, intact};
use crate::snapshot::{Header, Snapshot};
use crate::version::{Contents, Version};

#[derive(Default)]
pub(super) struct Mended {
    /// The objects of the snapshots that were made anew.
    pub batch: Batch,
    /// What stands for each old snapshot.
    heirs: FxHashMap<Address, (Address, Recovery)>,
    /// The sound snapshots with their parents, each after those.
    sound: Vec<(Address, Vec<Address>)>,
}

impl Mended {
    pub fn new(source: &Shared, names: Option<&Names>, limits: &Limits) -> Result<Self> {
        let addresses = all_of_kind(source, Kind::Snapshot)?;
        let intact = intact(&**source, &addresses)?;
        let mut snapshots: Vec<_> =
            addresses.iter().flat_map(|&a| Snapshot::load(source, a)).collect();
        snapshots.sort_by_key(|snapshot| (snapshot.header.depth, snapshot.header.seconds));
        let mut wanted: FxHashSet<Address> = match names {
            Some(names) => names.iter().map(|name| name.target).collect(),
            None => FxHashSet::default(),
        };
        // If names or their snapshots are lost, the newest that is left may be all there is.
        if wanted.is_empty() || wanted.iter().any(|a| addresses.binary_search(a).is_err()) {
            wanted.extend(snapshots.last().map(|snapshot| snapshot.address));
        }
        let mut mended = Mended::default();
        for snapshot in snapshots {
            let (header, contents) =
                (mended.regrafted(&snapshot.header), &snapshot.version.contents);
            let heir = if contents.links().iter().all(|link| intact.contains(link)) {
                let heir = mended.keep(&header, contents);
                Some((
                    heir,
                    if heir == snapshot.address { Recovery::Intact } else { Recovery::Rewritten },
                ))
            } else if wanted.contains(&snapshot.address) {
                mended.recompile(&snapshot, header, limits)?
            } else {
                rolled_back(&header)
            };
            mended.heirs.extend(heir.map(|heir| (snapshot.address, heir)));
        }
        Ok(mended)
    }

    /// The sound snapshot that stands for this old one, and how well.
    pub fn get(&self, old: Address) -> Option<(Address, Recovery)> {
        self.heirs.get(&old).copied()
    }

    /// Something for the current branch, if it has nothing of its own left.
    pub fn fallback(&mut self) -> Address {
        let newest = self.heirs.values().filter(|heir| heir.1 != Recovery::RolledBack);
        let newest: FxHashSet<Address> = newest.map(|heir| heir.0).collect();
        let found = self.sound.iter().rev().map(|s| s.0).find(|address| newest.contains(address));
        found.unwrap_or_else(|| self.keep(&Header::new(&[], "init"), &Contents::default()))
    }

    /// The sound snapshots that are nobody's parent and have no name.
    pub fn strays(&self, names: &Names) -> Vec<Address> {
        let parents = self.sound.iter().flat_map(|(_, parents)| parents.iter().copied());
        let mut held: FxHashSet<Address> = parents.chain(names.iter().map(|n| n.target)).collect();
        self.sound.iter().rev().map(|s| s.0).filter(|&address| held.insert(address)).collect()
    }

    /// `header` with sound parents. Its depth may stay: that need only exceed theirs.
    fn regrafted(&self, header: &Header) -> Header {
        let mut parents: Vec<_> =
            header.parents.iter().filter_map(|&p| Some(self.get(p)?.0)).collect();
        parents.dedup();
        Header { parents, ..header.clone() }
    }

    fn keep(&mut self, header: &Header, contents: &Contents) -> Address {
        let address = header.save(contents, &mut self.batch);
        self.sound.push((address, header.parents.clone()));
        address
    }

    /// If only some of its axioms survive, they make a snapshot that stands for no old one.
    fn recompile(
        &mut self,
        snapshot: &Snapshot,
        mut header: Header,
        limits: &Limits,
    ) -> Result<Option<(Address, Recovery)>> {
        let (axioms, all) = (snapshot.version.surviving_axioms(), snapshot.summary().axioms());
        let (mut kb, empty) = (KnowledgeBase::default(), Version::empty());
        empty.own(kb.add(&axioms, limits))?;
        let contents = empty.save(&kb, &empty, &mut self.batch)?;
        if axioms.len() as u64 == all {
            return Ok(Some((self.keep(&header, &contents), Recovery::Recompiled)));
        }
        if !axioms.is_empty() {
            let (some, id) = (axioms.len(), snapshot.id());
            header.message = format!("{some} of the {all} axioms of {id:.12}").into();
            self.keep(&header, &contents);
        }
        Ok(rolled_back(&header))
    }
}

fn rolled_back(header: &Header) -> Option<(Address, Recovery)> {
    header.parents.first().map(|&parent| (parent, Recovery::RolledBack))
}
