//! A hash table keyed by names, made to touch little memory.
//!
//! With a large vocabulary, reading spends most of its time waiting for the cache. An entry
//! therefore holds its hash and the first bytes of its name, and the rest of all names lie side by
//! side: a look-up follows no pointer to an allocation of its own.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

const HEAD: usize = 8;

struct Entry<T> {
    /// The first bytes as a number. No name holds a zero byte, so this also tells a short length.
    head: u64,
    hash: u32,
    /// Where the rest of the name starts among the tails.
    tail: u32,
    value: T,
}

/// It may hold several values under one name.
pub(super) struct NameTable<T> {
    entries: HashTable<Entry<T>>,
    /// Each ends with a zero byte.
    tails: Vec<u8>,
}

impl<T> Default for NameTable<T> {
    fn default() -> Self {
        NameTable { entries: HashTable::new(), tails: Vec::new() }
    }
}

impl<T> NameTable<T> {
    #[inline]
    pub fn get(&self, name: &str) -> impl Iterator<Item = &T> {
        let (hash, head, tail) = parts(name);
        let has_tail = move |entry: &Entry<T>| {
            let rest = self.tails[entry.tail as usize..].strip_prefix(tail);
            rest.is_some_and(|rest| rest[0] == 0)
        };
        let is_it =
            move |entry: &&Entry<T>| entry.head == head && (name.len() < HEAD || has_tail(entry));
        self.entries.iter_hash(widened(hash)).filter(is_it).map(|entry| &entry.value)
    }

    pub fn insert(&mut self, name: &str, value: T) {
        let (hash, head, tail) = parts(name);
        let entry = Entry { head, hash, tail: self.tails.len() as u32, value };
        self.tails.extend(tail.iter().chain(&[0]));
        self.entries.insert_unique(widened(hash), entry, |entry| widened(entry.hash));
    }
}

#[inline]
fn parts(name: &str) -> (u32, u64, &[u8]) {
    let bytes = name.as_bytes();
    let (start, tail) = bytes.split_at(bytes.len().min(HEAD));
    let head = start.iter().fold(0u64, |head, &byte| head << 8 | u64::from(byte));
    (FxBuildHasher.hash_one(bytes) as u32, head, tail)
}

/// The table takes its position from the low bits of a hash, and its tag from the high ones.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_start_alike_stay_apart() {
        let numbered = (0..5000).map(|number| format!("{}{number}", "a".repeat(number % 12)));
        let names: Vec<String> =
            (0..2000).map(|length| "a".repeat(length)).chain(numbered).collect();
        let mut table = NameTable::default();
        names.iter().for_each(|name| table.insert(name, name));
        assert!(names.iter().all(|name| table.get(name).eq([&name])));
        assert_eq!(table.get("aaaaaaaab").count(), 0);
    }
}
