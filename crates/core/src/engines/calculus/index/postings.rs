//! Many growing lists in one flat table.

use crate::engines::calculus::growing::Growing;
use crate::engines::calculus::term::bytes_of;

/// A list in some [`Postings`], newest entry first. The default is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct List {
    head: u32,
    len: u32,
}

impl List {
    pub fn len(self) -> usize {
        self.len as usize
    }
}

#[derive(Clone)]
pub(super) struct Postings<T> {
    /// Each entry with the index of the next in its list.
    links: Growing<(T, u32)>,
}

impl<T> Default for Postings<T> {
    fn default() -> Self {
        Postings { links: Growing(Vec::new()) }
    }
}

impl<T: Copy> Postings<T> {
    pub fn push(&mut self, list: &mut List, entry: T) {
        self.links.push((entry, list.head));
        *list = List { head: self.links.len() as u32 - 1, len: list.len + 1 };
    }

    pub fn iter(&self, list: List) -> Entries<'_, T> {
        Entries { links: &self.links, rest: list }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.links)
    }
}

pub(crate) struct Entries<'a, T> {
    links: &'a [(T, u32)],
    rest: List,
}

impl<T: Copy> Iterator for Entries<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let len = self.rest.len.checked_sub(1)?;
        let (entry, head) = self.links[self.rest.head as usize];
        self.rest = List { head, len };
        Some(entry)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rest.len(), Some(self.rest.len()))
    }
}

impl<T: Copy> ExactSizeIterator for Entries<'_, T> {}
