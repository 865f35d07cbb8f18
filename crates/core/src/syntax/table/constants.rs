//! From a cell to its constant, of which there is one copy however many tables mention it.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::logic::{Kind, Symbol};
use crate::syntax::{names, number};

/// Enough that threads seldom wait for one another.
const SHARDS: usize = 32;

/// With their hashes, so that a table grows without visiting the symbols.
#[derive(Default)]
pub(in crate::syntax) struct Constants([Mutex<HashTable<(u64, Symbol)>>; SHARDS]);

impl Constants {
    /// `None` if the cell holds a control character.
    pub fn get(&self, cell: &str) -> Option<Symbol> {
        let (name, kind) = match numeral(cell) {
            Some(number) => (number, Kind::Number),
            None => (names::as_if_quoted(cell)?, Kind::Function),
        };
        let hash = FxBuildHasher.hash_one(name.as_bytes());
        let shard = &self.0[(hash >> 32) as usize % SHARDS];
        let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |(its, symbol): &(u64, Symbol)| {
            *its == hash && symbol.kind() == kind && symbol.name() == name
        };
        let entry = table.entry(hash, is_it, |entry| entry.0);
        Some(entry.or_insert_with(|| (hash, Symbol::new(&name, 0, kind))).get().1.clone())
    }
}

impl fmt::Debug for Constants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Constants")
    }
}

/// The number that a cell is written as. Leading zeros mark a code, such as `007`.
pub(super) fn numeral(cell: &str) -> Option<Cow<'_, str>> {
    let unsigned = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let is_padded = |part: &str| matches!(part.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_numeral = unsigned.starts_with(|c: char| c.is_ascii_digit())
        && number::length(cell.as_bytes()) == cell.len()
        && !unsigned.split('/').any(is_padded);
    is_numeral.then(|| number::normal(cell).ok()).flatten()
}
