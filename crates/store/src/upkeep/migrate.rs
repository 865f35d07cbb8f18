//! Bringing a store of an older format up to date.
//!
//! Each format after the first comes with a [`Step`] that leads to it. A step reads the objects of
//! the format before and adds new ones; those that it leaves alone keep their addresses.

use std::path::Path;

use super::Successor;
use crate::FORMAT;
use crate::disk::Head;
use crate::error::{Error, Result};
use crate::object::{Address, Batch, Source};
use crate::store::Store;

/// Rewrites what a root leads to, and gives the new root.
type Rewrite = fn(&dyn Source, Address, &mut Batch) -> Result<Address>;

struct Step {
    /// The format that it starts from. It leads to the next.
    from: u32,
    rewrite: Rewrite,
}

/// Format 1 is the first, so nothing leads to it.
const STEPS: &[Step] = &[];

impl Store {
    /// Brings the store at `path` to [`FORMAT`], and gives the format that it had.
    ///
    /// This works on a copy, and keeps the old database until garbage is next collected. A store
    /// from a newer release is refused untouched.
    pub fn migrate(path: impl AsRef<Path>) -> Result<u32, Error> {
        migrate(path.as_ref(), STEPS)
    }
}

fn migrate(path: &Path, steps: &[Step]) -> Result<u32> {
    let store = Store::at(path)?;
    let found = store.folder().head()?.format;
    let _lock = store.folder().writer_lock()?.take()?;
    loop {
        let old = store.folder().head()?;
        match steps.iter().find(|step| step.from == old.format) {
            _ if old.format == FORMAT => return Ok(found),
            Some(step) => take(step, &store, old)?,
            None => {
                return Err(Error::damaged(path, format!("there was no format {}", old.format)));
            }
        }
    }
}

fn take(step: &Step, store: &Store, old: Head) -> Result<()> {
    let mut batch = Batch::default();
    let root = (step.rewrite)(&*store.lease, old.root, &mut batch)?;
    let new = Successor { format: old.format + 1, source: &batch.over(&*store.lease), root };
    store.start_afresh(old.generation, new).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::names::Names;
    use crate::tests::{Scratch, add};

    /// A store that claims the format before this one.
    fn older() -> Scratch {
        let scratch = Scratch::new();
        add(&scratch.store, "a => b. b => c.");
        let folder = scratch.store.folder();
        folder.set_head(Head { format: FORMAT - 1, ..folder.head().unwrap() }).unwrap();
        scratch
    }

    fn tag_the_head(source: &dyn Source, root: Address, batch: &mut Batch) -> Result<Address> {
        let mut names = Names::load(source, root)?;
        names.create("migrated", true, names.current().target)?;
        Ok(names.save(batch))
    }

    #[test]
    fn a_step_makes_a_copy_of_the_current_format() {
        let scratch = older();
        let (path, folder) = (scratch.store.path(), scratch.store.folder());
        assert!(matches!(Store::open(path), Err(Error::TooOld { .. })));
        let steps = [Step { from: FORMAT - 1, rewrite: tag_the_head }];
        assert_eq!(migrate(path, &steps).unwrap(), FORMAT - 1);
        assert_eq!(migrate(path, &steps).unwrap(), FORMAT);
        let store = Store::open(path).unwrap();
        assert_eq!(store.resolve("migrated").unwrap().summary().primes().to_u64(), Some(3));
        assert_eq!(store.verify().unwrap().snapshots, 2);
        assert_eq!(folder.generations().len(), 2);
        store.writer().unwrap().collect_garbage().unwrap();
        assert_eq!(folder.generations().len(), 1);
    }

    #[test]
    fn a_step_that_fails_or_loses_an_object_changes_nothing() {
        let scratch = older();
        let before = scratch.store.folder().head().unwrap();
        let failing: Rewrite = |_, _, _| Err(Error::Interrupted);
        let lossy: Rewrite = |_, _, batch| Ok(Names::first(Address::of(b"lost")).save(batch));
        for rewrite in [failing, lossy] {
            assert!(migrate(scratch.store.path(), &[Step { from: FORMAT - 1, rewrite }]).is_err());
            assert_eq!(scratch.store.folder().head().unwrap(), before);
        }
        migrate(scratch.store.path(), &[Step { from: FORMAT - 1, rewrite: tag_the_head }]).unwrap();
        assert_eq!(scratch.store.head().unwrap().summary().axioms(), 2);
    }
}
