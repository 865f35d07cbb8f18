//! Many growing lists in one flat table.

use crate::first_order::term::bytes_of;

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
    links: Vec<(T, u32)>,
}

impl<T> Default for Postings<T> {
    fn default() -> Self {
        Postings { links: Vec::new() }
    }
}

impl<T: Copy> Postings<T> {
    pub fn push(&mut self, list: &mut List, entry: T) {
        self.links.push((entry, list.head));
        *list = List { head: self.links.len() as u32 - 1, len: list.len + 1 };
    }

    pub fn iter(&self, list: List) -> impl Iterator<Item = T> {
        (0..list.len).scan(list.head, |at, _| {
            let (entry, next) = self.links[*at as usize];
            *at = next;
            Some(entry)
        })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.links)
    }
}
