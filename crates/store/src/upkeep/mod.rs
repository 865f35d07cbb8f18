//! Checking a store, and making its database anew: to collect garbage, or to repair.
//!
//! Neither writes to the database in use. Each fills a new one, reads it back, and then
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

use crate::disk::{Database, Generation, Head};
use crate::error::Result;
use crate::object::{Address, Source, reachable};
use crate::store::Store;

/// What a new database is to hold.
struct Successor<'a> {
    format: u32,
    source: &'a dyn Source,
    root: Address,
}

impl Store {
    /// Makes `new` the content of the store, in a database that comes after `old`. Gives the head,
    /// and how many objects it leads to. The caller holds the writer's lock, and can `check` that
    /// the store is still the one that it read.
    fn start_afresh(
        &self,
        old: Generation,
        new: Successor<'_>,
        check: impl Fn() -> Result<()>,
    ) -> Result<(Head, u64)> {
        let (Successor { format, source, root }, folder) = (new, self.folder());
        let (generation, order) = (folder.generation_after(old), reachable(source, &[root])?);
        check()?;
        let (draft, synced) = Database::create(&folder.database(generation), source, &order)?;
        let head = Head { format, generation, synced, root };
        self.lease.exclusively(|| {
            check()?;
            draft.keep();
            folder.set_head(head)
        })?;
        Ok((head, order.len() as u64))
    }
}
