//! Checking a store, and making its database anew: to collect garbage, to repair, to migrate.
//!
//! None of them writes to the database in use. Each fills a new one, reads it back, and then
//! replaces the head, so an interruption leaves the store as it was.

mod audit;
mod collect;
mod migrate;
mod repair;
mod verify;

pub use audit::Audit;
pub use collect::Collection;
pub use repair::{Recovery, Repair};
pub use verify::Inventory;

use crate::disk::{Database, Head};
use crate::error::Result;
use crate::object::{Address, Source};
use crate::store::Store;

impl Store {
    /// Makes `head` the head, with a new database of the objects in `order`. The caller holds the
    /// writer's lock.
    fn start_afresh(&self, head: Head, source: &dyn Source, order: &[Address]) -> Result<()> {
        let path = self.folder().database(head.generation);
        Database::create(&path, source, order)?;
        self.lease.exclusively(|| self.folder().set_head(head))
    }
}
