//! Bringing a store of an older format up to date.
//!
//! Format 2 only adds to format 1, so every object and snapshot id stays, and a store of format 1 is
//! read as it is. Migrating changes the number in its head, as its next commit would.

use std::path::Path;

use crate::FORMAT;
use crate::disk::Head;
use crate::error::Error;
use crate::store::Store;

impl Store {
    /// Brings the store at `path` to [`FORMAT`], and gives the format that it had.
    ///
    /// Older releases then refuse it. A store from a newer release is refused untouched.
    pub fn migrate(path: impl AsRef<Path>) -> Result<u32, Error> {
        let store = Store::open(path)?;
        let _lock = store.folder().wait_for_writers()?;
        let head = store.read_head()?;
        if head.format != FORMAT {
            store.folder().set_head(Head { format: FORMAT, ..head })?;
        }
        Ok(head.format)
    }
}
