//! Merging ascending changes into the pages that they fall in.

use super::page::Packer;
use super::{Bound, Page, Pages, malformed};
use crate::error::Result;

/// The bytes of a full page. One that is written again may grow to twice that.
const PAGE: usize = 1300;

#[derive(Default)]
pub(super) struct Merger {
    open: Option<Open>,
    packer: Packer,
    written: Vec<(Bound, Option<Page>)>,
}

/// The page that the last change fell into.
struct Open {
    bound: Bound,
    page: Page,
    /// How many of its rows are dealt with, and whether any are not.
    done: usize,
    has_more: bool,
    /// The bytes at which the page being filled is full.
    room: usize,
}

impl Merger {
    #[inline]
    pub fn insert(&mut self, row: &[u32], pages: &Pages) -> Result<()> {
        self.seek(row, pages)?;
        self.push(row);
        Ok(())
    }

    pub fn remove_row(&mut self, row: &[u32], pages: &Pages) -> Result<()> {
        self.seek(row, pages)?;
        if let Some(Open { page, done, .. }) = &mut self.open {
            *done += usize::from(page.rows().and_then(|rows| rows.get(*done)) == Some(row));
        }
        Ok(())
    }

    /// Removes the rows that start with `prefix`.
    pub fn remove(&mut self, prefix: &[u32], pages: &Pages) -> Result<()> {
        self.seek(prefix, pages)?;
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
            self.open_page(&next, pages)?;
        }
        Ok(())
    }

    pub fn finish(mut self, pages: &mut Pages) -> Result<()> {
        self.close()?;
        for (bound, page) in self.written {
            match page {
                Some(page) => pages.put(bound, page),
                None => pages.delete(bound),
            }
        }
        pages.settle(true);
        Ok(())
    }

    /// Keeps the rows that are less than `row`.
    #[inline]
    fn seek(&mut self, row: &[u32], pages: &Pages) -> Result<()> {
        if self.open.as_ref().is_none_or(|open| *open.bound <= *row) {
            self.close()?;
            self.open_page(row, pages)?;
        }
        self.keep_while(|old| old < row)
    }

    fn open_page(&mut self, row: &[u32], pages: &Pages) -> Result<()> {
        self.written.extend(self.open.take().map(|open| (open.bound, None)));
        let mut found = None;
        pages.scan(Some(&row.into()), |bound, page| {
            found = (*bound > *row).then_some((bound, page));
            found.is_none()
        })?;
        let (bound, page) = found.unwrap_or_else(|| ([u32::MAX].into(), Page::new(&[])));
        let room = if (1..PAGE * 3 / 2).contains(&page.bytes().len()) { 2 * PAGE } else { PAGE };
        self.open = Some(Open { bound, page, done: 0, has_more: true, room });
        Ok(())
    }

    #[inline]
    fn keep_while(&mut self, wanted: impl Fn(&[u32]) -> bool) -> Result<()> {
        let Some(Open { page, done, has_more: true, .. }) = &self.open else { return Ok(()) };
        let (page, mut done) = (page.clone(), *done);
        let rows = page.rows().ok_or_else(malformed)?;
        while let Some(row) = rows.get(done).filter(|row| wanted(row)) {
            self.push(row);
            done += 1;
        }
        let has_more = rows.get(done).is_some();
        self.open.iter_mut().for_each(|open| (open.done, open.has_more) = (done, has_more));
        Ok(())
    }

    #[inline]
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
