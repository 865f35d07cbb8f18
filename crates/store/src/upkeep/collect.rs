//! Giving space back. Deleting keys frees little in sled, so the live objects are copied.

use super::Successor;
use crate::error::Error;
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
        let (folder, bytes_before) = (store.folder(), store.folder().bytes());
        self.check_unchanged()?;
        // Copies that were never finished may be what fills the disk.
        folder.remove(|&generation| generation > old.generation)?;
        let copy = Successor { format: old.format, source: &*store.lease, root: old.root };
        let (new, objects) = store.start_afresh(old.generation, copy, || self.check_unchanged())?;
        self.state = new;
        folder.remove(|&generation| generation != new.generation)?;
        Ok(Collection { objects, bytes_before, bytes_after: folder.bytes() })
    }
}
