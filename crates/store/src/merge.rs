//! What one line of history has done to the axioms since it parted from another.

use kbctl_core::{Axiom, Change, Id};
use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::object::Address;
use crate::snapshot::{History, Snapshot};

type Ids = FxHashSet<Id>;

/// How many levels of common ancestors are merged with each other before the first of them is
/// taken as it is. It bounds the recursion.
const DEEPEST: usize = 64;

impl Snapshot {
    /// Whether `other` is this snapshot or one of its ancestors.
    pub fn descends_from(&self, other: &Snapshot) -> Result<bool, Error> {
        for ancestor in self.history() {
            let ancestor = ancestor?;
            if ancestor.address == other.address || ancestor.header.depth < other.header.depth {
                return Ok(ancestor.address == other.address);
            }
        }
        Ok(false)
    }

    /// The three-way merge of `other` into this snapshot: adds the axioms that `other` has added
    /// since their histories parted, and retracts those that it has retracted.
    pub fn merging<'a>(&self, other: &Snapshot) -> Result<Change<'a>, Error> {
        let base = base_ids(std::slice::from_ref(self), other, DEEPEST)?;
        let (theirs, ours) = (other.axiom_ids()?, self.axiom_ids()?);
        let mut added = other.axioms()?;
        added.retain(|axiom| [&base, &ours].iter().all(|ids| !ids.contains(&axiom.id())));
        let mut retracted: Vec<Id> = base.difference(&theirs).copied().collect();
        retracted.sort_unstable();
        Ok(Change::default().adding(&added).retracting(retracted))
    }

    pub(crate) fn axioms(&self) -> Result<Vec<Axiom>> {
        self.version.own(self.knowledge_base().axioms())
    }

    fn axiom_ids(&self) -> Result<Ids> {
        Ok(self.axioms()?.iter().map(Axiom::id).collect())
    }
}

/// The axioms from which `ours` and `theirs` set out. After merges in both directions there are
/// several latest common ancestors, and none will do alone: those are merged with each other.
fn base_ids(ours: &[Snapshot], theirs: &Snapshot, depth: usize) -> Result<Ids> {
    let bases = latest_common(ours, theirs)?;
    let mut ids = bases.first().map_or(Ok(Ids::default()), Snapshot::axiom_ids)?;
    for index in (1..bases.len()).filter(|_| depth > 0) {
        let before = base_ids(&bases[..index], &bases[index], depth - 1)?;
        let after = bases[index].axiom_ids()?;
        ids.retain(|id| after.contains(id) || !before.contains(id));
        ids.extend(after.difference(&before));
    }
    Ok(ids)
}

/// The common ancestors from which no other common ancestor descends.
fn latest_common(ours: &[Snapshot], theirs: &Snapshot) -> Result<Vec<Snapshot>> {
    let own = History::of(ours.iter().cloned()).map(|snapshot| Ok(snapshot?.address));
    let own: FxHashSet<Address> = own.collect::<Result<_>>()?;
    let (mut latest, mut covered) = (Vec::new(), FxHashSet::<Address>::default());
    for snapshot in theirs.history() {
        let snapshot = snapshot?;
        if own.contains(&snapshot.address) {
            covered.extend(&snapshot.header.parents);
            latest.extend((!covered.contains(&snapshot.address)).then_some(snapshot));
        }
    }
    Ok(latest)
}
