//! The shelf: one sorted set of rows of numbers, in pages that are read on demand.
//!
//! Whatever there may be millions of stands here: names, facts, and the relations of models. A row
//! starts with its [`Section`]. A look-up reads one page, and a change writes only those it touches.

mod lexicon;
mod page;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use lexicon::{Lexicon, TermId, checked_symbol};
use page::Packer;
pub use page::Page;

use crate::error::{Error, Result};
use crate::table::{Changed, Layered, Table};

/// The bytes of a full page. One that is written again may grow to twice that.
const PAGE: usize = 2800;

/// The key of a page: a row that is greater than all of its own, and than none of the next page.
pub type Bound = Arc<[u32]>;

/// The first number of a row. They are stored, so they may not change.
#[derive(Clone, Copy)]
pub(crate) enum Section {
    Terms = 0,
    TermsByHash = 1,
    Uses = 2,
    FactsById = 3,
    Facts = 4,
    Sources = 5,
    Retracted = 6,
    Models = 7,
}

/// Cheap to clone. A clone does not see later changes.
#[derive(Clone, Default)]
pub(crate) struct Shelf(Arc<Layered<Bound, Page>>);

impl Shelf {
    pub fn over(stored: Arc<dyn Table<Bound, Page>>) -> Self {
        Shelf(Arc::new(Layered::over(stored)))
    }

    pub fn changed(&self) -> &Changed<Bound, Page> {
        self.0.changed()
    }

    /// Shows `visit` the rest of each row that starts with `prefix`, until it returns false.
    pub fn scan(&self, prefix: &[u32], mut visit: impl FnMut(&[u32]) -> bool) -> Result<()> {
        let mut sound = true;
        self.0.scan(Some(&prefix.into()), |bound, page| {
            let Some(rows) = page.rows() else {
                sound = false;
                return false;
            };
            rows.from(prefix).all(|row| row.strip_prefix(prefix).is_some_and(&mut visit))
                && bound.starts_with(prefix)
        })?;
        if sound { Ok(()) } else { Err(malformed()) }
    }

    /// The rest of the first row that starts with `prefix`.
    pub fn first(&self, prefix: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut first = None;
        self.scan(prefix, |rest| {
            first = Some(rest.to_vec());
            false
        })?;
        Ok(first)
    }

    /// The rest of every row that starts with `prefix`.
    pub fn all(&self, prefix: &[u32]) -> Result<Vec<Vec<u32>>> {
        let mut rows = Vec::new();
        self.scan(prefix, |rest| {
            rows.push(rest.to_vec());
            true
        })?;
        Ok(rows)
    }

    /// Makes the changes that `edit` asks for, which must come in ascending order.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Editor<'_>) -> Result<()>) -> Result<()> {
        let mut editor =
            Editor { shelf: self, open: None, packer: Packer::default(), written: Vec::new() };
        edit(&mut editor)?;
        editor.close()?;
        let written = editor.written;
        if !written.is_empty() {
            let pages = Arc::make_mut(&mut self.0);
            for (bound, page) in written {
                match page {
                    Some(page) => pages.put(bound, page),
                    None => pages.delete(bound),
                }
            }
            pages.settle(true);
        }
        Ok(())
    }
}

/// Merges ascending changes into the pages.
pub(crate) struct Editor<'a> {
    shelf: &'a Shelf,
    open: Option<Open>,
    packer: Packer,
    written: Vec<(Bound, Option<Page>)>,
}

/// The page that the last change fell into.
struct Open {
    bound: Bound,
    page: Page,
    /// How many of its rows are dealt with.
    done: usize,
    /// The bytes at which the page being filled is full.
    room: usize,
}

impl Editor<'_> {
    /// Puts `row` in the place of all the rows that start with its first `key` numbers.
    pub fn put(&mut self, row: &[u32], key: usize) -> Result<()> {
        self.remove(&row[..key])?;
        self.insert(row)
    }

    /// Adds a row that is not there.
    pub fn insert(&mut self, row: &[u32]) -> Result<()> {
        self.seek(row)?;
        self.push(row);
        Ok(())
    }

    /// Removes the rows that start with `prefix`.
    pub fn remove(&mut self, prefix: &[u32]) -> Result<()> {
        self.seek(prefix)?;
        while let Some(Open { bound, page, done, .. }) = &mut self.open {
            let rows = page.rows().ok_or_else(malformed)?;
            while rows.get(*done).is_some_and(|row| row.starts_with(prefix)) {
                *done += 1;
            }
            if !bound.starts_with(prefix) {
                break;
            }
            // The next page takes over the range of this one, so that the search need not go back.
            let next = bound.clone();
            self.open_page(&next)?;
        }
        Ok(())
    }

    /// Keeps the rows that are less than `row`.
    fn seek(&mut self, row: &[u32]) -> Result<()> {
        if self.open.as_ref().is_none_or(|open| *open.bound <= *row) {
            self.close()?;
            self.open_page(row)?;
        }
        self.keep_while(|old| old < row)
    }

    fn open_page(&mut self, row: &[u32]) -> Result<()> {
        self.written.extend(self.open.take().map(|open| (open.bound, None)));
        let mut found = None;
        self.shelf.0.scan(Some(&row.into()), |bound, page| {
            found = (*bound > *row).then_some((bound, page));
            found.is_none()
        })?;
        let (bound, page) = found.unwrap_or_else(|| ([u32::MAX].into(), Page::new(&[])));
        let roomy = (1..PAGE * 3 / 2).contains(&page.bytes().len());
        self.open = Some(Open { bound, page, done: 0, room: if roomy { 2 * PAGE } else { PAGE } });
        Ok(())
    }

    fn keep_while(&mut self, wanted: impl Fn(&[u32]) -> bool) -> Result<()> {
        let Some(Open { page, done, .. }) = &self.open else { return Ok(()) };
        if !page.rows().ok_or_else(malformed)?.get(*done).is_some_and(&wanted) {
            return Ok(());
        }
        let (page, mut done) = (page.clone(), *done);
        while let Some(row) = page.rows().and_then(|rows| rows.get(done)).filter(|row| wanted(row))
        {
            self.push(row);
            done += 1;
        }
        self.open.iter_mut().for_each(|open| open.done = done);
        Ok(())
    }

    fn push(&mut self, row: &[u32]) {
        if let Some(open) = self.open.as_mut().filter(|open| self.packer.is_full(open.room)) {
            self.written.push((self.packer.bound_below(row).into(), self.packer.finish()));
            open.room = PAGE;
        }
        self.packer.push(row);
    }

    fn close(&mut self) -> Result<()> {
        self.keep_while(|_| true)?;
        self.written.extend(self.open.take().map(|open| (open.bound, self.packer.finish())));
        Ok(())
    }
}

/// The error for rows that no release wrote.
pub(crate) fn malformed() -> Error {
    Error::Storage("the stored knowledge base has a malformed row".into())
}
