//! An ordered table that is stored elsewhere, with changes laid over it.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

use crate::error::Result;

/// A stored table, read on demand. It is [`Any`] so that the store can recognise its own.
pub trait Table<K, V>: Any + Send + Sync {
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
    /// What `changed` held under each key written since the last [`Layered::settle`].
    journal: Vec<(K, Option<Option<V>>)>,
}

impl<K, V> Default for Layered<K, V> {
    fn default() -> Self {
        Layered { stored: None, changed: BTreeMap::new(), journal: Vec::new() }
    }
}

impl<K: Ord + Clone + 'static, V: Clone + 'static> Layered<K, V> {
    pub fn over(stored: Arc<dyn Table<K, V>>) -> Self {
        Layered { stored: Some(stored), ..Layered::default() }
    }

    pub fn changed(&self) -> &Changed<K, V> {
        &self.changed
    }

    pub fn get(&self, key: &K) -> Result<Option<V>> {
        match (self.changed.get(key), &self.stored) {
            (Some(row), _) => Ok(row.clone()),
            (None, Some(stored)) => stored.get(key),
            (None, None) => Ok(None),
        }
    }

    /// Shows `visit` the rows from `start` on (or all), in order, until it returns false.
    pub fn scan(&self, start: Option<&K>, mut visit: impl FnMut(K, V) -> bool) -> Result<()> {
        let from = start.map_or(Bound::Unbounded, Bound::Included);
        let mut changes = self.changed.range((from, Bound::Unbounded)).peekable();
        let mut show = |key: &K, row: Option<V>| row.is_none_or(|row| visit(key.clone(), row));
        let mut going = true;
        if let Some(stored) = &self.stored {
            stored.scan(start, &mut |key, row| {
                while going && let Some((new, row)) = changes.next_if(|(new, _)| **new < key) {
                    going = show(new, row.clone());
                }
                let replaced = changes.next_if(|(new, _)| **new == key);
                going = going && show(&key, replaced.map_or(Some(row), |(_, row)| row.clone()));
                going
            })?;
        }
        while going && let Some((key, row)) = changes.next() {
            going = show(key, row.clone());
        }
        Ok(())
    }

    /// The rows from `start` on (or all) for as long as their keys are `within`.
    pub fn range(&self, start: Option<&K>, within: impl Fn(&K) -> bool) -> Result<Vec<(K, V)>> {
        let mut rows = Vec::new();
        self.scan(start, |key, row| {
            let inside = within(&key);
            rows.extend(inside.then_some((key, row)));
            inside
        })?;
        Ok(rows)
    }

    pub fn all(&self) -> Result<Vec<(K, V)>> {
        self.range(None, |_| true)
    }

    pub fn put(&mut self, key: K, row: V) {
        let before = self.changed.insert(key.clone(), Some(row));
        self.journal.push((key, before));
    }

    pub fn delete(&mut self, key: K) {
        let before = match self.stored {
            Some(_) => self.changed.insert(key.clone(), None),
            None => self.changed.remove(&key),
        };
        self.journal.push((key, before));
    }

    /// Keeps the writes since the last call, or takes them back.
    pub fn settle(&mut self, keep: bool) {
        let journal = std::mem::take(&mut self.journal);
        for (key, before) in journal.into_iter().rev().filter(|_| !keep) {
            match before {
                Some(row) => self.changed.insert(key, row),
                None => self.changed.remove(&key),
            };
        }
    }
}
