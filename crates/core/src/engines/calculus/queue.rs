//! A queue that gives the lightest entry first, and among equals the oldest.
//!
//! Few different weights occur, so a list for each is faster than a heap, and kinder to the cache.

use std::collections::{BTreeMap, VecDeque};

#[derive(Clone)]
pub(crate) struct LightestFirst<T>(BTreeMap<u64, VecDeque<T>>);

impl<T> Default for LightestFirst<T> {
    fn default() -> Self {
        LightestFirst(BTreeMap::new())
    }
}

impl<T: Copy> LightestFirst<T> {
    pub fn push(&mut self, weight: u64, entry: T) {
        self.0.entry(weight).or_default().push_back(entry);
    }

    /// Takes entries until `accept` gives something for one.
    pub fn pop<R>(&mut self, mut accept: impl FnMut(T) -> Option<R>) -> Option<R> {
        loop {
            let mut lightest = self.0.first_entry()?;
            match lightest.get_mut().pop_front().map(&mut accept) {
                Some(None) => {}
                Some(accepted) => return accepted,
                None => drop(lightest.remove()),
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.0.values().flatten().copied()
    }
}
