//! An ordered table that is stored elsewhere, with changes laid over it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::error::Result;

/// A stored table, read on demand.
pub trait Table<K, V>: Send + Sync {
    /// The row with this key.
    fn get(&self, key: &K) -> Result<Option<V>>;

    /// Shows `visit` the rows from `start` on (or all), in order, until it returns false.
    fn scan(&self, start: Option<&K>, visit: &mut dyn FnMut(K, V) -> bool) -> Result<()>;
}

/// Rows that were written, and as `None` rows that were deleted.
pub type Changed<K, V> = BTreeMap<K, Option<V>>;

#[derive(Clone)]
pub(crate) struct Layered<K, V> {
    stored: Option<Arc<dyn Table<K, V>>>,
    changed: Changed<K, V>,
}

impl<K, V> Default for Layered<K, V> {
    fn default() -> Self {
        Layered { stored: None, changed: BTreeMap::new() }
    }
}

impl<K: Ord + Clone, V: Clone> Layered<K, V> {
    pub fn over(stored: Arc<dyn Table<K, V>>) -> Self {
        Layered { stored: Some(stored), changed: BTreeMap::new() }
    }

    pub fn changed(&self) -> &Changed<K, V> {
        &self.changed
    }
}
