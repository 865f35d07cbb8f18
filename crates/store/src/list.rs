//! A long list as pages that its later versions share.
//!
//! A page ends where the hash of an item says so, not at a fixed count. An insertion therefore
//! changes the page it falls in and leaves the others as the same objects.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source, distinct};

/// Up to this many items after the last page stand in the list itself.
const LONGEST_TAIL: usize = 24;

pub(crate) trait Item: Record + Clone {
    /// About how many make a page of two kilobytes.
    const PER_PAGE: usize;

    /// Whether such lists mostly grow at the end. Their last page then grows in steps, so that an
    /// appended item seldom changes more than the tail.
    const IS_APPENDED: bool = false;

    /// A number that tells it from most other items, the same on every machine.
    fn digest(&self) -> u64;
}

/// Pages, then the items after the last of them. A short list needs no object of its own.
pub(crate) struct List<T> {
    pages: Vec<Address>,
    tail: Vec<T>,
}

/// A list in memory that knows its pages, so that appending need not encode them again.
pub(crate) struct Loaded<T> {
    pub items: Vec<T>,
    /// All the pages, without the last if that is less than half full, and how many items they hold.
    settled: (Vec<Address>, usize),
}

impl<T: Item> List<T> {
    pub fn save(items: &[T], batch: &mut Batch) -> Self {
        List::save_after(Vec::new(), items, batch)
    }

    fn save_after(mut pages: Vec<Address>, mut items: &[T], batch: &mut Batch) -> Self {
        let mut used: FxHashSet<Address> = pages.iter().copied().collect();
        let mut repeats = FxHashMap::<Address, u64>::default();
        while let Some(end) = page_end(items) {
            let page = items.split_off(..end).unwrap_or_default();
            let mut address = put_page(page, 0, batch);
            // Equal pages are numbered apart, so that `distinct` holds of every honest list.
            let repeat = repeats.entry(address).or_default();
            while !used.insert(address) {
                *repeat += 1;
                address = put_page(page, *repeat, batch);
            }
            pages.push(address);
        }
        List { pages, tail: items.to_vec() }
    }

    pub fn load(&self, source: &dyn Source) -> Result<Loaded<T>> {
        let (mut items, mut last_start) = (Vec::new(), 0);
        for &page in &self.pages {
            last_start = items.len();
            items.extend(source.load(page, Kind::Page, |input| input.get::<(u64, Vec<T>)>())?.1);
        }
        let mut settled = (self.pages.clone(), items.len());
        if items.len() - last_start < T::PER_PAGE / 2 {
            settled.0.pop();
            settled.1 = last_start;
        }
        items.extend_from_slice(&self.tail);
        Ok(Loaded { items, settled })
    }
}

impl<T: Item> Loaded<T> {
    /// This list with `more` behind it. It links to pages of this one, which are not in `batch`.
    pub fn save_with(&self, more: &[T], batch: &mut Batch) -> List<T> {
        let (pages, length) = self.settled.clone();
        List::save_after(pages, &[&self.items[length..], more].concat(), batch)
    }
}

impl<T> Default for Loaded<T> {
    fn default() -> Self {
        Loaded { items: Vec::new(), settled: (Vec::new(), 0) }
    }
}

fn put_page<T: Item>(items: &[T], repeat: u64, batch: &mut Batch) -> Address {
    batch.put(Kind::Page, |out| {
        out.put(&repeat);
        out.slice(items);
    })
}

/// How many of `items` make the first page, unless they are too few for one.
fn page_end<T: Item>(items: &[T]) -> Option<usize> {
    let (least, most) = (T::PER_PAGE / 2, T::PER_PAGE * 3);
    let ends_page = |item: &T| {
        let mixed = item.digest().wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        mixed.is_multiple_of(least as u64)
    };
    let end = (least..items.len()).find(|&end| end == most || ends_page(&items[end - 1]));
    let rest = if T::IS_APPENDED { items.len() % LONGEST_TAIL } else { 0 };
    end.or((items.len() > LONGEST_TAIL).then_some(items.len() - rest))
}

impl<T: Record> Record for List<T> {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.pages);
        out.put(&self.tail);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Some(List { pages: input.get()?, tail: input.get()? }).filter(|list| distinct(&list.pages))
    }
}
