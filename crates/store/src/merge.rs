//! What one line of history has done to the axioms since it parted from another.

use kbctl_core::{Axiom, Change, Id};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::object::Address;
use crate::snapshot::{History, Snapshot};

/// Some axioms, by id, each with its label.
type Labels = FxHashMap<Id, Option<Box<str>>>;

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

    /// The three-way merge of `other` into this snapshot: adds, retracts and relabels the axioms
    /// that `other` has since their histories parted. Where both relabelled one, this side wins.
    pub fn merging<'a>(&self, other: &Snapshot) -> Result<Change<'a>, Error> {
        let (base, ours) = (base(std::slice::from_ref(self), other, DEEPEST)?, self.labels()?);
        let mut axioms = other.axioms()?;
        let theirs = labels_of(&axioms);
        axioms.retain(|axiom| is_news(axiom.id(), &base, &ours, &theirs));
        let mut retracted = Vec::from_iter(base.into_keys().filter(|id| !theirs.contains_key(id)));
        retracted.sort_unstable();
        Ok(Change::restating(&axioms).retracting(retracted))
    }

    pub(crate) fn axioms(&self) -> Result<Vec<Axiom>> {
        self.version.own(self.knowledge_base().axioms())
    }

    fn labels(&self) -> Result<Labels> {
        Ok(labels_of(&self.axioms()?))
    }
}

fn labels_of(axioms: &[Axiom]) -> Labels {
    axioms.iter().map(|axiom| (axiom.id(), axiom.label().map(Into::into))).collect()
}

/// Whether they have done something to this axiom, and we have not.
fn is_news(id: Id, base: &Labels, ours: &Labels, theirs: &Labels) -> bool {
    theirs.get(&id) != base.get(&id) && ours.get(&id) == base.get(&id)
}

/// The axioms from which `ours` and `theirs` set out. After merges in both directions there are
/// several latest common ancestors, and none will do alone: those are merged with each other.
fn base(ours: &[Snapshot], theirs: &Snapshot, depth: usize) -> Result<Labels> {
    let bases = latest_common(ours, theirs)?;
    let mut merged = bases.first().map_or(Ok(Labels::default()), Snapshot::labels)?;
    for index in (1..bases.len()).filter(|_| depth > 0) {
        let (before, after) =
            (base(&bases[..index], &bases[index], depth - 1)?, bases[index].labels()?);
        let mut news = after.clone();
        news.retain(|&id, _| is_news(id, &before, &merged, &after));
        merged.retain(|id, _| after.contains_key(id) || !before.contains_key(id));
        merged.extend(news);
    }
    Ok(merged)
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
