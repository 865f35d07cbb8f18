//! Checking hashes and references.

use crate::bundle::Bundle;
use crate::error::{Error, Result};
use crate::names::Names;
use crate::object::{Address, Shared, reachable};
use crate::snapshot::History;
use crate::store::Store;

/// What a store or bundle was found to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inventory {
    /// How many snapshots the branches and tags lead to.
    pub snapshots: u64,
    /// How many objects those are made of.
    pub objects: u64,
}

impl Store {
    /// Checks that every object that a branch or tag leads to is there and has its hash.
    pub fn verify(&self) -> Result<Inventory, Error> {
        let (head, names) = self.state()?;
        verify(&self.source(), head.root, &names)
    }
}

impl Bundle {
    /// As [`Store::verify`].
    pub fn verify(&self) -> Result<Inventory, Error> {
        verify(&self.source, self.root, self.names())
    }
}

fn verify(source: &Shared, root: Address, names: &Names) -> Result<Inventory> {
    let objects = reachable(&**source, &[root])?.len() as u64;
    let snapshots = History::of_names(source, names)?.try_fold(0, |n, next| next.map(|_| n + 1))?;
    Ok(Inventory { snapshots, objects })
}
