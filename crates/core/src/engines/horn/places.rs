//! From a tuple to its row.
//!
//! Rules mostly derive a run of facts about one individual. So the rows with one first term have a
//! small table of their own, which stays in the cache meanwhile, where one table for all would
//! wait for memory at every row.

use std::collections::hash_map::Entry;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::relation::Row;
use crate::shelf::TermId;

#[derive(Default)]
pub(super) struct Places {
    groups: FxHashMap<u32, Group>,
    tables: Vec<HashTable<Place>>,
}

/// A row, after the second part of its [`key`].
type Place = (u32, Row);

/// The only row of a first term, or else [`MANY`] after the index of a table.
type Group = Place;
const MANY: Row = Row::MAX;

impl Places {
    /// The row of `tuple`. `is_it` is asked only where the key cannot tell.
    #[inline]
    pub fn find(&self, tuple: &[TermId], is_it: impl Fn(Row) -> bool) -> Option<Row> {
        let [first, rest] = key(tuple);
        let fits = |&(other, row): &Place| other == rest && (tuple.len() <= 2 || is_it(row));
        let place = match self.groups.get(&first)? {
            &(table, MANY) => self.tables[table as usize].find(hash(rest), fits),
            only => Some(only).filter(|place| fits(place)),
        };
        place.map(|&(_, row)| row)
    }

    /// Adds a tuple that it lacks.
    #[inline]
    pub fn insert(&mut self, tuple: &[TermId], row: Row) {
        let [first, rest] = key(tuple);
        let group = match self.groups.entry(first) {
            Entry::Vacant(entry) => {
                entry.insert((rest, row));
                return;
            }
            Entry::Occupied(entry) => entry.into_mut(),
        };
        let put = |table: &mut HashTable<Place>, place: Place| {
            table.insert_unique(hash(place.0), place, |place| hash(place.0));
        };
        if group.1 != MANY {
            let mut table = HashTable::new();
            put(&mut table, std::mem::replace(group, (self.tables.len() as u32, MANY)));
            self.tables.push(table);
        }
        put(&mut self.tables[group.0 as usize], (rest, row));
    }
}

/// The first term, and the second or else a hash of all the others.
#[inline]
fn key(tuple: &[TermId]) -> [u32; 2] {
    let mixed = |sum: u32, term: &TermId| sum.wrapping_mul(0x9e37_79b1).rotate_left(13) ^ term.0;
    tuple.split_first().map_or([0, 0], |(first, rest)| [first.0, rest.iter().fold(0, mixed)])
}

#[inline]
fn hash(rest: u32) -> u64 {
    let product = u64::from(rest).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 32
}
