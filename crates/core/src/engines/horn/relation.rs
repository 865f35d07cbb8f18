//! A relation: its rows on the shelf, and in memory those that have been read or changed.
//!
//! Evaluation sees only memory. Before it relies on a row or on all rows with some value, they are
//! read in, so an operation costs what it touches. Each column has an index, since a join picks
//! its way row by row.

use rustc_hash::FxHashMap;

use super::changes::{Changes, sorted};
use super::places::Places;
use crate::engines::horn::tuning::relation::{INDEXED, PEEK, SCATTER};
use crate::error::Result;
use crate::shelf::{Lexicon, Shelf, TermId, malformed};

/// The place of a row in memory.
pub(super) type Row = u32;

/// What is known of a row.
pub(super) mod mark {
    /// It is in the model.
    pub const HOLDS: u8 = 1;
    /// It is a fact of the user's, which needs no derivation.
    pub const TOLD: u8 = 2;
    /// The same two, as the shelf has them.
    pub const HELD: u8 = 4;
    pub const WAS_TOLD: u8 = 8;
    /// Joins see it. A row that holds and is not visible has yet to make its inferences.
    pub const VISIBLE: u8 = 16;
    /// It is in the indexes.
    pub const LINKED: u8 = 32;
    /// It holds only under the supposition that is being made.
    pub const SUPPOSED: u8 = 64;
}

/// How many rows a relation has, and how many of those are made of the user's symbols alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub all: u32,
    pub named: u32,
}

pub(super) struct Relation {
    /// What its rows on the shelf start with.
    prefix: [u32; 3],
    pub arity: usize,
    pub extent: Extent,
    pub stored: Extent,
    cells: Vec<TermId>,
    pub marks: Vec<u8>,
    rows: Places,
    /// Each is built when a join first wants it.
    columns: Vec<Option<Column>>,
    /// Whether the shelf may have rows that are not in memory.
    unread: bool,
    look_ups: u64,
    /// Whether the indexes may have rows that are not visible.
    has_hidden: bool,
}

#[derive(Default)]
struct Column {
    places: FxHashMap<TermId, u32>,
    buckets: Vec<Bucket>,
}

/// The rows with one value in one column.
#[derive(Default)]
struct Bucket {
    /// Each as its place and then its terms, so that a join reads them in one sweep.
    rows: Vec<TermId>,
    len: u32,
    read: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Reading {
    #[default]
    Nothing,
    /// The shelf has more than [`PEEK`].
    Many,
    All,
}

/// Where the rows of a relation are read from.
pub(super) struct Source {
    pub shelf: Shelf,
    pub lexicon: Lexicon,
}

impl Relation {
    pub fn new(prefix: [u32; 3], arity: usize, stored: Extent) -> Self {
        Relation {
            prefix,
            arity,
            extent: stored,
            stored,
            cells: Vec::new(),
            marks: Vec::new(),
            rows: Places::default(),
            columns: (0..arity).map(|_| None).collect(),
            unread: stored.all > 0,
            look_ups: 0,
            has_hidden: false,
        }
    }

    #[inline]
    pub fn tuple(&self, row: Row) -> &[TermId] {
        tuple_at(&self.cells, self.arity, row)
    }

    #[inline]
    pub fn is(&self, row: Row, mark: u8) -> bool {
        self.marks[row as usize] & mark != 0
    }

    /// The rows in memory that have `mark`.
    pub fn marked(&self, mark: u8) -> impl Iterator<Item = Row> {
        (0..self.marks.len() as Row).filter(move |&row| self.is(row, mark))
    }

    /// The row of `tuple`, if it holds or ever did.
    #[inline]
    pub fn find(&mut self, tuple: &[TermId], source: &Source) -> Result<Option<Row>> {
        let found = self.in_memory(tuple);
        if found.is_some() || !self.unread { Ok(found) } else { self.read_one(tuple, source) }
    }

    /// The row of `tuple`, which is made if there is none.
    #[inline]
    pub fn row(&mut self, tuple: &[TermId], source: &Source) -> Result<Row> {
        Ok(self.find(tuple, source)?.unwrap_or_else(|| self.push(tuple, 0)))
    }

    /// Puts a row into the model or takes it out, and says whether that changed it.
    #[inline]
    pub fn set(&mut self, row: Row, holds: bool) -> bool {
        let changed = self.is(row, mark::HOLDS) != holds;
        if changed {
            self.marks[row as usize] ^= mark::HOLDS;
            let (step, Extent { all, named }) = (if holds { 1 } else { -1 }, self.extent);
            let is_named = self.tuple(row).iter().all(|term| term.is_named());
            let named = if is_named { named.saturating_add_signed(step) } else { named };
            self.extent = Extent { all: all.saturating_add_signed(step), named };
        }
        changed
    }

    /// Lets joins see a row.
    #[inline]
    pub fn show(&mut self, row: Row) {
        if !self.is(row, mark::LINKED) {
            let tuple = tuple_at(&self.cells, self.arity, row);
            for (column, &value) in self.columns.iter_mut().zip(tuple) {
                column.iter_mut().for_each(|column| column.bucket(value).1.push(row, tuple));
            }
        }
        self.marks[row as usize] |= mark::VISIBLE | mark::LINKED;
    }

    /// Whether joins see a row, which may be one from `anywhere` and is otherwise from an index.
    #[inline]
    pub fn is_visible(&self, row: Row, anywhere: bool) -> bool {
        !anywhere && !self.has_hidden || self.is(row, mark::VISIBLE)
    }

    pub fn hide(&mut self, row: Row) {
        self.has_hidden = true;
        self.marks[row as usize] &= !mark::VISIBLE;
    }

    /// Takes a row that was shown of late out of the model and the indexes.
    pub fn withdraw(&mut self, row: Row) {
        self.set(row, false);
        if self.is(row, mark::LINKED) {
            let tuple = tuple_at(&self.cells, self.arity, row);
            for (column, &value) in self.columns.iter_mut().zip(tuple) {
                let Some(column) = column else { continue };
                column.bucket(value).1.remove(row, tuple.len());
            }
        }
        self.marks[row as usize] &= !(mark::VISIBLE | mark::LINKED | mark::SUPPOSED);
    }

    /// The bucket of the rows with `value` in `column`, and about how many they are.
    #[inline]
    pub fn peek(&mut self, column: usize, value: TermId, source: &Source) -> Result<(u32, usize)> {
        if self.columns[column].is_none() {
            self.build(column);
        }
        if self.unread {
            return self.read_bucket(column, value, PEEK, source);
        }
        let Column { places, buckets } = self.columns[column].as_ref().expect("it was built");
        Ok(places
            .get(&value)
            .map_or((0, 0), |&place| (place, buckets[place as usize].len as usize)))
    }

    /// Reads all of a bucket.
    #[inline]
    pub fn open(&mut self, column: usize, value: TermId, source: &Source) -> Result<()> {
        if self.unread {
            self.peek(column, value, source)?;
            self.read_bucket(column, value, usize::MAX, source)?;
        }
        Ok(())
    }

    #[inline]
    pub fn bucket(&self, column: usize, place: u32) -> &[TermId] {
        self.columns[column].as_ref().map_or(&[], |column| &column.buckets[place as usize].rows)
    }

    pub fn read_all(&mut self, source: &Source) -> Result<()> {
        if self.unread {
            self.read(&[0], usize::MAX, source)?;
            self.unread = false;
        }
        Ok(())
    }

    /// The rows that differ from the shelf, as each of its indexes has them.
    pub fn changes(&self) -> impl Iterator<Item = Changes> {
        let differs = |&row: &Row| {
            self.is(row, mark::HOLDS) != self.is(row, mark::HELD)
                || self.is(row, mark::TOLD) != self.is(row, mark::WAS_TOLD)
        };
        let changed: Vec<Row> = (0..self.marks.len() as Row).filter(differs).collect();
        let columns = if changed.is_empty() { 0 } else { self.arity.clamp(1, INDEXED) };
        (0..columns).map(move |column| {
            let prefix = self.prefix.into_iter().chain([column as u32]).collect();
            let (width, led) = (self.arity + 1, |&row: &Row| {
                led_by(self.tuple(row), column).chain([self.marks[row as usize].into()])
            });
            Changes { prefix, width, cells: sorted(changed.iter().flat_map(led).collect(), width) }
        })
    }

    #[inline]
    fn in_memory(&self, tuple: &[TermId]) -> Option<Row> {
        self.rows.find(tuple, |row| self.tuple(row) == tuple)
    }

    fn push(&mut self, tuple: &[TermId], marks: u8) -> Row {
        let row = self.marks.len() as Row;
        self.cells.extend_from_slice(tuple);
        self.rows.insert(tuple, row);
        self.marks.push(marks);
        row
    }

    #[cold]
    fn build(&mut self, index: usize) {
        let mut column = Column::default();
        for row in self.marked(mark::LINKED) {
            column.bucket(self.tuple(row)[index]).1.push(row, self.tuple(row));
        }
        self.columns[index] = Some(column);
    }

    fn read_one(&mut self, tuple: &[TermId], source: &Source) -> Result<Option<Row>> {
        if !tuple.iter().any(|&term| source.lexicon.is_fresh(term)) {
            let key = Vec::from_iter([0].into_iter().chain(led_by(tuple, 0)));
            self.look_up(&key, 1, source)?;
        }
        Ok(self.in_memory(tuple))
    }

    fn read_bucket(
        &mut self,
        column: usize,
        value: TermId,
        most: usize,
        source: &Source,
    ) -> Result<(u32, usize)> {
        let (place, bucket) = self.columns[column].get_or_insert_default().bucket(value);
        let read = match bucket.read {
            _ if !self.unread || source.lexicon.is_fresh(value) => Reading::All,
            Reading::All => Reading::All,
            read if most == PEEK && (read == Reading::Many || column >= INDEXED) => Reading::Many,
            _ if column >= INDEXED => self.read_all(source).map(|()| Reading::All)?,
            _ => self.look_up(&[column as u32, value.0], most, source)?,
        };
        let bucket = &mut self.columns[column].get_or_insert_default().buckets[place as usize];
        bucket.read = read;
        let unseen =
            if read == Reading::Many { PEEK + self.stored.all.isqrt() as usize } else { 0 };
        Ok((place, bucket.len as usize + unseen))
    }

    fn look_up(&mut self, key: &[u32], most: usize, source: &Source) -> Result<Reading> {
        self.look_ups += 1;
        if self.look_ups * SCATTER > u64::from(self.stored.all) {
            return self.read_all(source).map(|()| Reading::All);
        }
        self.read(key, most, source)
    }

    /// Reads up to `most` of the rows that start with `key`: a column, and values.
    fn read(&mut self, key: &[u32], most: usize, source: &Source) -> Result<Reading> {
        let (mut tuple, mut count, mut sound) = (Vec::with_capacity(self.arity), 0, true);
        source.shelf.scan(&[&self.prefix, key].concat(), |rest| {
            tuple.clear();
            tuple.extend(key[1..].iter().chain(rest).copied().map(TermId));
            let told = tuple.pop() == Some(TermId(1));
            sound = tuple.len() == self.arity;
            if sound {
                tuple.get_mut(..=key[0] as usize).into_iter().for_each(|led| led.rotate_left(1));
                self.admit(&tuple, told);
            }
            count += 1;
            sound && count < most
        })?;
        let reading = if count < most { Reading::All } else { Reading::Many };
        if sound { Ok(reading) } else { Err(malformed()) }
    }

    fn admit(&mut self, tuple: &[TermId], told: bool) {
        if self.in_memory(tuple).is_none() {
            let told = if told { mark::TOLD | mark::WAS_TOLD } else { 0 };
            let row = self.push(tuple, mark::HOLDS | mark::HELD | told);
            self.show(row);
        }
    }
}

impl Bucket {
    #[inline]
    fn push(&mut self, row: Row, tuple: &[TermId]) {
        self.rows.reserve(1 + tuple.len());
        self.rows.push(TermId(row));
        tuple.iter().for_each(|&term| self.rows.push(term));
        self.len += 1;
    }

    fn remove(&mut self, row: Row, arity: usize) {
        if let Some(place) = self.rows.chunks_exact(1 + arity).rposition(|entry| entry[0].0 == row)
        {
            self.rows.drain(place * (1 + arity)..(place + 1) * (1 + arity));
            self.len -= 1;
        }
    }
}

impl Column {
    #[inline]
    fn bucket(&mut self, value: TermId) -> (u32, &mut Bucket) {
        let place = *self.places.entry(value).or_insert(self.buckets.len() as u32);
        if place as usize == self.buckets.len() {
            self.buckets.push(Bucket::default());
        }
        (place, &mut self.buckets[place as usize])
    }
}

#[inline]
fn tuple_at(cells: &[TermId], arity: usize, row: Row) -> &[TermId] {
    &cells[row as usize * arity..][..arity]
}

/// The numbers of `tuple`, with that of `column` moved to the front.
fn led_by(tuple: &[TermId], column: usize) -> impl Iterator<Item = u32> {
    let place = move |index| if index == 0 { column } else { index - usize::from(index <= column) };
    (0..tuple.len()).map(move |index| tuple[place(index)].0)
}
