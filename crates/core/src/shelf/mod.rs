//! The shelf: one sorted set of rows of numbers, in pages that are read on demand.
//!
//! Whatever there may be millions of stands here: names, facts, and the relations of models. A row
//! starts with its [`Section`]. A look-up reads one page. One fact changes rows on dozens of pages,
//! so small changes are first gathered on one page of their own, and merged into the others together.

mod lexicon;
mod merge;
mod page;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};
use std::sync::{Arc, OnceLock};

pub(crate) use lexicon::{Lexicon, TermId, checked_symbol};
use merge::Merger;
use page::Packer;
pub use page::Page;

use crate::error::{Error, Result};
use crate::table::{Changed, Layered, Table};

/// A change of more rows than this goes straight into the pages.
const MOST_GATHERED: usize = 256;
/// So do the recent changes, once they have more numbers than this.
const MOST_RECENT: usize = 8000;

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
    Labels = 8,
}

type Pages = Layered<Bound, Page>;

/// The rows that the pages lack, as true, and those that they still have but should not.
type Recent = BTreeMap<Box<[u32]>, bool>;

/// Cheap to clone. A clone does not see later changes.
#[derive(Clone, Default)]
pub(crate) struct Shelf {
    pages: Arc<Pages>,
    /// They are on the page whose bound is empty, each after a 1 or a 0.
    recent: Arc<OnceLock<Recent>>,
}

impl Shelf {
    pub fn over(stored: Arc<dyn Table<Bound, Page>>) -> Self {
        Shelf { pages: Arc::new(Layered::over(stored)), recent: Arc::default() }
    }

    pub fn changed(&self) -> &Changed<Bound, Page> {
        self.pages.changed()
    }

    /// Shows `visit` the rest of each row that starts with `prefix`, until it returns false.
    /// `prefix` is not empty.
    pub fn scan(&self, prefix: &[u32], mut visit: impl FnMut(&[u32]) -> bool) -> Result<()> {
        let recent = self.recent()?.range::<[u32], _>((Included(prefix), Unbounded));
        let mut recent = recent.take_while(|(row, _)| row.starts_with(prefix)).peekable();
        let mut show = |row: &[u32], is_there: bool| !is_there || visit(&row[prefix.len()..]);
        let (mut sound, mut going) = (true, true);
        self.pages.scan(Some(&prefix.into()), |bound, page| {
            let Some(rows) = page.rows() else {
                sound = false;
                return false;
            };
            for row in rows.from(prefix).take_while(|row| row.starts_with(prefix)) {
                while going && let Some((new, &is_there)) = recent.next_if(|(new, _)| ***new < *row)
                {
                    going = show(new, is_there);
                }
                going = going && show(row, recent.next_if(|(gone, _)| ***gone == *row).is_none());
                if !going {
                    break;
                }
            }
            going && bound.starts_with(prefix)
        })?;
        if going && sound {
            recent.all(|(row, &is_there)| show(row, is_there));
        }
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
        let mut editor = Editor { shelf: self, gathered: Vec::new(), merger: None };
        edit(&mut editor)?;
        match editor {
            Editor { merger: Some(merger), .. } => merger.finish(Arc::make_mut(&mut self.pages)),
            Editor { gathered, .. } if gathered.is_empty() => Ok(()),
            Editor { gathered, .. } => self.note(gathered),
        }
    }

    fn recent(&self) -> Result<&Recent> {
        if let Some(recent) = self.recent.get() {
            return Ok(recent);
        }
        let page = self.pages.get(&Bound::default())?.unwrap_or_else(|| Page::new(&[]));
        let rows = page.rows().ok_or_else(malformed)?.from(&[]).filter_map(<[u32]>::split_first);
        let recent = rows.map(|(&flag, row)| (row.into(), flag == 1)).collect();
        Ok(self.recent.get_or_init(|| recent))
    }

    /// Adds to the recent changes.
    fn note(&mut self, changes: Vec<(Box<[u32]>, bool)>) -> Result<()> {
        self.recent()?;
        let mut recent = Arc::make_mut(&mut self.recent).take().unwrap_or_default();
        for (row, is_there) in changes {
            if recent.remove(&row).is_none() {
                recent.insert(row, is_there);
            }
        }
        self.recent = Arc::new(recent.into());
        let (recent, mut packer) = (self.recent()?, Packer::default());
        if recent.keys().map(|row| row.len() + 1).sum::<usize>() > MOST_RECENT {
            return self.merge_recent();
        }
        for flag in [false, true] {
            let rows = recent.iter().filter(|(_, is_there)| **is_there == flag);
            rows.for_each(|(row, _)| packer.push(&[&[u32::from(flag)], &**row].concat()));
        }
        self.put_recent(packer.finish());
        Ok(())
    }

    fn merge_recent(&mut self) -> Result<()> {
        if self.recent()?.is_empty() {
            return Ok(());
        }
        let mut merger = Merger::default();
        for (row, &is_there) in self.recent()? {
            if is_there {
                merger.insert(row, &self.pages)
            } else {
                merger.remove_row(row, &self.pages)
            }?;
        }
        merger.finish(Arc::make_mut(&mut self.pages))?;
        self.recent = Arc::new(Recent::new().into());
        self.put_recent(None);
        Ok(())
    }

    fn put_recent(&mut self, page: Option<Page>) {
        let pages = Arc::make_mut(&mut self.pages);
        match page {
            Some(page) => pages.put(Bound::default(), page),
            None => pages.delete(Bound::default()),
        }
        pages.settle(true);
    }
}

/// Takes the changes of [`Shelf::edit`]: gathers them while they are few, and then merges them.
pub(crate) struct Editor<'a> {
    shelf: &'a mut Shelf,
    gathered: Vec<(Box<[u32]>, bool)>,
    merger: Option<Merger>,
}

impl Editor<'_> {
    /// Puts `row` in the place of all the rows that start with its first `key` numbers.
    pub fn put(&mut self, row: &[u32], key: usize) -> Result<()> {
        self.remove(&row[..key])?;
        self.insert(row)
    }

    /// Adds a row that is not there.
    #[inline]
    pub fn insert(&mut self, row: &[u32]) -> Result<()> {
        if let Some(merger) = &mut self.merger {
            return merger.insert(row, &self.shelf.pages);
        }
        self.gathered.push((row.into(), true));
        if self.gathered.len() > MOST_GATHERED { self.start_merging() } else { Ok(()) }
    }

    /// Removes the rows that start with `prefix`.
    pub fn remove(&mut self, prefix: &[u32]) -> Result<()> {
        if self.merger.is_none() {
            let before = self.gathered.len();
            self.shelf.scan(prefix, |rest| {
                self.gathered.push(([prefix, rest].concat().into(), false));
                self.gathered.len() <= MOST_GATHERED
            })?;
            if self.gathered.len() > MOST_GATHERED {
                self.gathered.truncate(before);
                self.start_merging()?;
            }
        }
        self.merger.as_mut().map_or(Ok(()), |merger| merger.remove(prefix, &self.shelf.pages))
    }

    fn start_merging(&mut self) -> Result<()> {
        self.shelf.note(std::mem::take(&mut self.gathered))?;
        self.shelf.merge_recent()?;
        self.merger = Some(Merger::default());
        Ok(())
    }
}

/// The error for rows that no release wrote.
pub(crate) fn malformed() -> Error {
    Error::Storage("the stored knowledge base has a malformed row".into())
}
