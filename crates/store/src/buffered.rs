//! A table whose latest changes wait in the snapshot itself.
//!
//! One changed row costs a [`Tree`] a page on every level, and the database a key for each. Rows
//! that wait until there are a few share the upper pages, and appended ones share all.

use std::sync::Arc;

use crate::error::Result;
use crate::object::{Batch, Decoder, Encoder, Kind, Record, Shared};
use crate::tree::{Root, Tree};

/// The waiting rows of a table take at most so many bytes. Each snapshot has them again.
const MOST_BYTES: usize = 512;

/// No more changes than this can fit, so more are not encoded to find that out.
const MOST_ROWS: usize = 64;

/// Rows that are written or, as `None`, deleted, and that the tree does not show yet. They ascend.
pub(crate) struct Recent<K, V>(Arc<[(K, Option<V>)]>);

pub(crate) struct Buffered<K, V> {
    tree: Tree<K, V>,
    recent: Recent<K, V>,
}

impl<K: Record + Ord + Clone, V: Record + Clone> Buffered<K, V> {
    pub fn open(source: &Shared, root: Option<Root>, recent: &Recent<K, V>) -> Self {
        Buffered { tree: Tree::open(source, root), recent: recent.clone() }
    }

    pub fn get(&self, key: &K) -> Result<Option<&V>> {
        self.recent.get(key).map_or_else(|| self.tree.get(key), Ok)
    }

    /// Shows `visit` the rows from `start` on (or all), in order, until it returns false.
    pub fn scan(
        &self,
        start: Option<&K>,
        mut visit: impl FnMut(&K, &V) -> Result<bool>,
    ) -> Result<()> {
        let mut waiting = self.recent.written().skip_while(|row| Some(row.0) < start).peekable();
        let mut goes_on = true;
        self.tree.scan(start, |key, row| {
            while goes_on && let Some((key, row)) = waiting.next_if(|row| row.0 <= key) {
                goes_on = visit(key, row)?;
            }
            goes_on = goes_on && (self.recent.get(key).is_some() || visit(key, row)?);
            Ok(goes_on)
        })?;
        while goes_on && let Some((key, row)) = waiting.next() {
            goes_on = visit(key, row)?;
        }
        Ok(())
    }

    /// The rows that can be read, in no order.
    pub fn survivors(&self) -> impl Iterator<Item = (&K, &V)> {
        let settled = self.tree.survivors().into_iter().map(|(key, row)| (key, row));
        settled.filter(|row| self.recent.get(row.0).is_none()).chain(self.recent.written())
    }

    /// The table after `changes`, which ascend by key. Unless they `may_wait`, none is left recent.
    pub fn updated(
        &self,
        mut changes: Vec<(K, Option<V>)>,
        may_wait: bool,
        batch: &mut Batch,
    ) -> Result<(Option<Root>, Recent<K, V>)> {
        let is_kept = |row: &&(K, _)| changes.binary_search_by(|new| new.0.cmp(&row.0)).is_err();
        let kept = Vec::from_iter(self.recent.0.iter().filter(is_kept).cloned());
        if !kept.is_empty() {
            changes.extend(kept);
            changes.sort_by(|a, b| a.0.cmp(&b.0));
        }
        let root = self.tree.root();
        let wait = may_wait
            && root.is_some_and(Root::has_branches)
            && changes.len() <= MOST_ROWS
            && Encoder::run(Kind::Leaf, |out| out.slice(&changes)).len() <= MOST_BYTES;
        Ok(match wait {
            true => (root, Recent(changes.into())),
            false => (self.tree.updated(&changes, batch)?, Recent::default()),
        })
    }
}

impl<K: Ord, V> Recent<K, V> {
    /// What has become of the row with this key, if anything.
    fn get(&self, key: &K) -> Option<Option<&V>> {
        let index = self.0.binary_search_by(|row| row.0.cmp(key)).ok()?;
        Some(self.0[index].1.as_ref())
    }

    fn written(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.iter().filter_map(|(key, row)| Some((key, row.as_ref()?)))
    }
}

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Recent(Arc::new([]))
    }
}

impl<K, V> Clone for Recent<K, V> {
    fn clone(&self) -> Self {
        Recent(self.0.clone())
    }
}

impl<K: Record + Ord, V: Record> Record for Recent<K, V> {
    fn write(&self, out: &mut Encoder) {
        out.slice(&self.0);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let rows: Vec<(K, Option<V>)> = input.get()?;
        rows.is_sorted_by(|a, b| a.0 < b.0).then(|| Recent(rows.into()))
    }
}
