//! Results of earlier operations. A new result overwrites whatever shares its slot.

use super::unique::hash;
use crate::engines::ground::node::Set;

/// A memoised operation.
#[derive(Clone, Copy)]
pub(in crate::engines::ground) enum Op {
    Union = 1,
    Difference,
    Unsubsumed,
    Merge,
    Product,
    Holding,
    Minimal,
    Leap,
    Extended,
    And,
    Or,
}

/// An operation and its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engines::ground) struct Key([u32; 3]);

impl Key {
    #[inline]
    pub fn new(op: Op, set: Set, operand: u32) -> Self {
        Key([op as u32, set.0, operand])
    }

    #[inline]
    pub fn pair(op: Op, a: Set, b: Set) -> Self {
        Key::new(op, a, b.0)
    }

    /// For an operation whose operands may be swapped.
    #[inline]
    pub fn unordered(op: Op, a: Set, b: Set) -> Self {
        Key::pair(op, a.min(b), a.max(b))
    }
}

/// A direct-mapped cache.
pub(super) struct Memo {
    /// A key and then its result. No key is all zeros.
    entries: Vec<[u32; 4]>,
}

impl Memo {
    /// `entries` is a power of two.
    pub fn new(entries: usize) -> Self {
        Memo { entries: vec![[0; 4]; entries] }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<Set> {
        let [op, a, b, result] = self.entries[self.slot(key)];
        (Key([op, a, b]) == key).then_some(Set(result))
    }

    #[inline]
    pub fn put(&mut self, key: Key, result: Set) {
        let (slot, Key([op, a, b])) = (self.slot(key), key);
        self.entries[slot] = [op, a, b, result.0];
    }

    /// Changes its size and keeps what it can.
    pub fn resize(&mut self, entries: usize) {
        let old = std::mem::replace(self, Memo::new(entries));
        for [op, a, b, result] in old.entries.into_iter().filter(|entry| entry[0] != 0) {
            self.put(Key([op, a, b]), Set(result));
        }
    }

    #[inline]
    fn slot(&self, Key([op, a, b]): Key) -> usize {
        hash([a, op, b, 0]) as usize & (self.entries.len() - 1)
    }
}
