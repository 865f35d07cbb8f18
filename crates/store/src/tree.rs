//! An ordered table as a persistent B-tree of packed pages.
//!
//! A lookup reads one path and a change writes one; every other page stays shared with the earlier
//! version. A page is decoded once, and stays with the tree that read it.

use std::sync::OnceLock;

use crate::error::Result;
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Shared};

/// About how many bytes a full page has. Every change writes a page of each level again, while
/// every page costs sled something at each open.
const PAGE: usize = 2048;

/// The same for the pages that a change of at most [`FEW`] rows writes. Paths that small changes
/// take thus become cheap to write again, while a table that is loaded whole has few pages.
const SMALL_PAGE: usize = 768;
const FEW: usize = 64;

/// A full page has this many entries at least, however large they are, and at most.
const FEWEST: usize = 8;
const MOST: usize = 256;

/// How many entries of a run are encoded to learn their size.
const SAMPLE: usize = 16;

/// More levels than any table can need. It bounds the recursion on a forged one.
const TALLEST: u8 = 16;

/// The top page of a table that is not empty, and how many levels of inner pages there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Root {
    pub address: Address,
    height: u8,
}

impl Root {
    pub fn has_branches(self) -> bool {
        self.height > 0
    }
}

pub(crate) struct Tree<K, V> {
    source: Shared,
    root: Option<(Link<K, V>, u8)>,
}

struct Link<K, V> {
    address: Address,
    page: OnceLock<Page<K, V>>,
}

enum Page<K, V> {
    Leaf(Vec<(K, V)>),
    /// Each child with its first key.
    Branch(Vec<(K, Link<K, V>)>),
}

/// A page, and what its parent says of it.
struct Place<'a, K, V> {
    link: &'a Link<K, V>,
    height: u8,
    first: Option<&'a K>,
    /// The first key after it.
    end: Option<&'a K>,
}

/// Where new pages go, and about how many bytes a full one has.
struct Pager<'a> {
    batch: &'a mut Batch,
    size: usize,
}

/// Pages of one level, each with its first key.
type Level<K> = Vec<(K, Address)>;

impl<K: Record + Ord + Clone, V: Record> Tree<K, V> {
    pub fn open(source: &Shared, root: Option<Root>) -> Self {
        Tree { source: source.clone(), root: root.map(|r| (Link::to(r.address), r.height)) }
    }

    pub fn root(&self) -> Option<Root> {
        self.root.as_ref().map(|(link, height)| Root { address: link.address, height: *height })
    }

    pub fn get(&self, key: &K) -> Result<Option<&V>> {
        let Some(mut place) = self.top() else { return Ok(None) };
        loop {
            match self.page(&place)? {
                Page::Branch(children) => place = place.child(children, holder(children, key)),
                Page::Leaf(rows) => {
                    return Ok(rows
                        .binary_search_by(|row| row.0.cmp(key))
                        .ok()
                        .map(|i| &rows[i].1));
                }
            }
        }
    }

    /// Shows `visit` the rows from `start` on (or all), in order, until it returns false.
    pub fn scan(
        &self,
        start: Option<&K>,
        mut visit: impl FnMut(&K, &V) -> Result<bool>,
    ) -> Result<()> {
        let mut pending = Vec::from_iter(self.top());
        while let Some(place) = pending.pop() {
            match self.page(&place)? {
                Page::Branch(children) => {
                    let from = start.map_or(0, |start| holder(children, start));
                    pending.extend((from..children.len()).rev().map(|i| place.child(children, i)));
                }
                Page::Leaf(rows) => {
                    let from = start.map_or(0, |start| rows.partition_point(|row| row.0 < *start));
                    for (key, row) in &rows[from..] {
                        if !visit(key, row)? {
                            return Ok(());
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The rows on the pages that can be read.
    pub fn survivors(&self) -> Vec<&(K, V)> {
        let (mut pending, mut survivors) = (Vec::from_iter(self.top()), Vec::new());
        while let Some(place) = pending.pop() {
            match self.page(&place) {
                Ok(Page::Branch(children)) => {
                    pending.extend((0..children.len()).rev().map(|i| place.child(children, i)));
                }
                Ok(Page::Leaf(rows)) => survivors.extend(rows),
                Err(_) => {}
            }
        }
        survivors
    }

    /// The table with rows written and, as `None`, deleted. `changes` ascend by key.
    ///
    /// A page that grows too large is split and one that empties is dropped. Small pages are not
    /// merged, which would make neighbours differ from their earlier versions.
    pub fn updated(&self, changes: &[(K, Option<V>)], batch: &mut Batch) -> Result<Option<Root>> {
        let size = if changes.len() <= FEW { SMALL_PAGE } else { PAGE };
        let pager = &mut Pager { batch, size };
        let (mut level, mut height) = match self.top() {
            _ if changes.is_empty() => return Ok(self.root()),
            Some(top) => (self.rewrite(&top, changes, pager)?, top.height),
            None => (leaves(&[], changes, pager), 0),
        };
        while level.len() > 1 {
            (level, height) = (branches(&level, pager), height + 1);
        }
        Ok(level.pop().map(|(_, address)| Root { address, height }))
    }

    fn rewrite(
        &self,
        place: &Place<'_, K, V>,
        mut changes: &[(K, Option<V>)],
        pager: &mut Pager<'_>,
    ) -> Result<Level<K>> {
        let children = match self.page(place)? {
            Page::Leaf(rows) => return Ok(leaves(rows, changes, pager)),
            Page::Branch(children) => children,
        };
        let mut level = Vec::new();
        for (index, (first, link)) in children.iter().enumerate() {
            let (child, own);
            child = place.child(children, index);
            let within = |change: &(K, _)| child.end.is_none_or(|end| change.0 < *end);
            (own, changes) = changes.split_at(changes.partition_point(within));
            match own {
                [] => level.push((first.clone(), link.address)),
                _ => level.extend(self.rewrite(&child, own, pager)?),
            }
        }
        Ok(branches(&level, pager))
    }

    fn top(&self) -> Option<Place<'_, K, V>> {
        let (link, height) = self.root.as_ref()?;
        Some(Place { link, height: *height, first: None, end: None })
    }

    fn page<'a>(&self, place: &Place<'a, K, V>) -> Result<&'a Page<K, V>> {
        if let Some(page) = place.link.page.get() {
            return Ok(page);
        }
        let page = match place.height {
            0 => Page::Leaf(self.entries(place, Kind::Leaf)?),
            _ => Page::Branch(self.entries(place, Kind::Branch)?),
        };
        Ok(place.link.page.get_or_init(|| page))
    }

    fn entries<T: Record>(&self, place: &Place<'_, K, V>, kind: Kind) -> Result<Vec<(K, T)>> {
        self.source.load(place.link.address, kind, |input| {
            let entries: Vec<(K, T)> = input.get()?;
            let (first, last) = (&entries.first()?.0, &entries.last()?.0);
            let fits = place.first.is_none_or(|k| k == first) && place.end.is_none_or(|k| last < k);
            (fits && entries.is_sorted_by(|a, b| a.0 < b.0)).then_some(entries)
        })
    }
}

impl<'a, K, V> Place<'a, K, V> {
    fn child(&self, children: &'a [(K, Link<K, V>)], index: usize) -> Self {
        let (first, link) = &children[index];
        let end = children.get(index + 1).map(|next| &next.0).or(self.end);
        Place { link, height: self.height - 1, first: Some(first), end }
    }
}

impl<K, V> Link<K, V> {
    fn to(address: Address) -> Self {
        Link { address, page: OnceLock::new() }
    }
}

/// The index of the child in which `key` is or would be.
fn holder<K: Ord, T>(children: &[(K, T)], key: &K) -> usize {
    children.partition_point(|child| child.0 <= *key).saturating_sub(1)
}

fn leaves<K: Record + Ord + Clone, V: Record>(
    rows: &[(K, V)],
    changes: &[(K, Option<V>)],
    pager: &mut Pager<'_>,
) -> Level<K> {
    let (mut rows, mut merged) = (rows.iter().map(|(k, v)| (k, v)).peekable(), Vec::new());
    for (key, change) in changes {
        merged.extend(std::iter::from_fn(|| rows.next_if(|row| row.0 < key)));
        rows.next_if(|row| row.0 == key);
        merged.extend(change.as_ref().map(|row| (key, row)));
    }
    merged.extend(rows);
    pages(&merged, Kind::Leaf, pager)
}

fn branches<K: Record + Clone>(level: &Level<K>, pager: &mut Pager<'_>) -> Level<K> {
    let children: Vec<_> = level.iter().map(|(first, address)| (first, address)).collect();
    pages(&children, Kind::Branch, pager)
}

/// Spreads `entries` evenly over as few pages as hold them.
fn pages<K: Record + Clone, T: Record>(
    entries: &[(&K, &T)],
    kind: Kind,
    pager: &mut Pager<'_>,
) -> Level<K> {
    let size = pager.size;
    let pages = evenly(entries, 8 * MOST).flat_map(|run| evenly(run, capacity(run, kind, size)));
    pages.map(|page| (page[0].0.clone(), pager.batch.put(kind, |out| write(page, out)))).collect()
}

/// How many entries like these fill a page of `size` bytes.
fn capacity<K: Record, T: Record>(entries: &[(&K, &T)], kind: Kind, size: usize) -> usize {
    let sample: Vec<_> = entries.iter().copied().step_by(entries.len().div_ceil(SAMPLE)).collect();
    (size * sample.len() / Encoder::run(kind, |out| write(&sample, out)).len()).clamp(FEWEST, MOST)
}

fn evenly<T>(items: &[T], most: usize) -> std::slice::Chunks<'_, T> {
    items.chunks(items.len().div_ceil(items.len().div_ceil(most).max(1)).max(1))
}

fn write<K: Record, T: Record>(entries: &[(&K, &T)], out: &mut Encoder) {
    out.plain(&entries.len());
    for &(key, entry) in entries {
        out.put(key);
        out.put(entry);
    }
}

impl Record for Root {
    fn write(&self, out: &mut Encoder) {
        out.put(&(self.address, self.height));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (address, height) = input.get()?;
        (height <= TALLEST).then_some(Root { address, height })
    }
}

impl<K, V> Record for Link<K, V> {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.address);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.get().map(Link::to)
    }
}
