//! Giving space back. Deleting keys frees little in sled, so the live objects are copied.

use crate::disk::Head;
use crate::error::Error;
use crate::object::reachable;
use crate::writer::Writer;

/// What a collection of garbage did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collection {
    /// How many objects were kept.
    pub objects: u64,
    /// The size of the store before.
    pub bytes_before: u64,
    /// The size of the store after.
    pub bytes_after: u64,
}

impl Writer {
    /// Drops all that no branch or tag leads to, and packs the rest. It needs room for a copy of
    /// what it keeps. Readers go on meanwhile.
    pub fn collect_garbage(&mut self) -> Result<Collection, Error> {
        let (store, old) = (&self.store, self.state);
        let (folder, new) = (store.folder(), Head { generation: old.generation.next(), ..old });
        let live = reachable(&*store.lease, &[old.root])?;
        let bytes_before = folder.bytes();
        folder.remove_all_but(Some(old.generation))?;
        store.start_afresh(new, &*store.lease, &live)?;
        self.state = new;
        folder.remove_all_but(Some(new.generation))?;
        Ok(Collection { objects: live.len() as u64, bytes_before, bytes_after: folder.bytes() })
    }
}
