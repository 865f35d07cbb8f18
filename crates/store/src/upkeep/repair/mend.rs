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
    /// Each after its parents.
    sound: Vec<Sound>,
}

struct Sound {
    address: Address,
    parents: Vec<Address>,
    axioms: u64,
}

impl Mended {
    pub fn new(source: &Shared, names: Option<&Names>, limits: &Limits) -> Result<Self> {
        let addresses = all_of_kind(source, Kind::Snapshot)?;
        let intact = intact(&**source, &addresses)?;
        let mut snapshots =
            Vec::from_iter(addresses.iter().flat_map(|&a| Snapshot::load(source, a)));
        snapshots.sort_by_key(|snapshot| (snapshot.header.depth, snapshot.header.seconds));
        let (wanted, mut mended) = (worth_compiling(&snapshots, names), Mended::default());
        for snapshot in snapshots {
            let (old, contents) = (snapshot.address, &snapshot.version.contents);
            let header = mended.regrafted(&snapshot.header);
            let heir = if contents.links().iter().all(|link| intact.contains(link)) {
                let new = mended.keep(&header, contents);
                Some((new, if new == old { Recovery::Intact } else { Recovery::Rewritten }))
            } else if wanted.contains(&old) {
                mended.recompile(&snapshot, header, limits)?
            } else {
                rolled_back(&header)
            };
            mended.heirs.extend(heir.map(|heir| (old, heir)));
        }
        Ok(mended)
    }

    /// The sound snapshot that stands for this old one, and how well.
    pub fn get(&self, old: Address) -> Option<(Address, Recovery)> {
        self.heirs.get(&old).copied()
    }

    /// For a current branch that has nothing of its own left: the newest whole version, if any.
    pub fn fallback(&mut self) -> Address {
        let whole: FxHashSet<Address> = self.heirs.values().map(|heir| heir.0).collect();
        let newest = self.sound.iter().map(|sound| sound.address).rfind(|a| whole.contains(a));
        newest.unwrap_or_else(|| self.keep(&Header::new(&[], "init"), &Contents::default()))
    }

    /// The sound snapshots that have no name and no child, newest first. An empty root is none.
    pub fn strays(&self, names: &Names) -> Vec<Address> {
        let parents = self.sound.iter().flat_map(|sound| sound.parents.iter().copied());
        let mut held: FxHashSet<Address> = parents.chain(names.iter().map(|n| n.target)).collect();
        let useful =
            self.sound.iter().rev().filter(|sound| sound.axioms > 0 || !sound.parents.is_empty());
        useful.map(|sound| sound.address).filter(|&address| held.insert(address)).collect()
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
        self.sound.push(Sound {
            address,
            parents: header.parents.clone(),
            axioms: contents.totals.axioms,
        });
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
        // The lost page may be one of theirs, and the axioms are worth having without them.
        _ = kb.adopt_labels(&snapshot.knowledge_base());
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

/// The named ones among `snapshots`. If a name or its snapshot is lost, also the newest.
fn worth_compiling(snapshots: &[Snapshot], names: Option<&Names>) -> FxHashSet<Address> {
    let present: FxHashSet<Address> = snapshots.iter().map(|snapshot| snapshot.address).collect();
    let mut wanted =
        FxHashSet::from_iter(names.into_iter().flat_map(Names::iter).map(|n| n.target));
    if names.is_none() || !wanted.is_subset(&present) {
        wanted.extend(snapshots.last().map(|snapshot| snapshot.address));
    }
    wanted
}

fn rolled_back(header: &Header) -> Option<(Address, Recovery)> {
    header.parents.first().map(|&parent| (parent, Recovery::RolledBack))
}
