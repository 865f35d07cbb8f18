//! A long list as pages that its later versions share.
//!
//! A page ends where the hash of an item says so, not at a fixed count. An insertion therefore
//! changes the page it falls in and leaves the others as the same objects.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source, distinct};

/// Up to this many items after the last page stand in the list itself.
const LONGEST_TAIL: usize = 24;

pub(crate) trait Item: Record + Clone {
    /// About how many make a page of two kilobytes.
    const PER_PAGE: usize;

    /// A number that tells it from most other items, the same on every machine.
    fn digest(&self) -> u64;
}

/// Pages, then the items after the last of them. A short list needs no object of its own.
pub(crate) struct List<T> {
    pages: Vec<Address>,
    tail: Vec<T>,
}

impl<T: Item> List<T> {
    pub fn save(mut items: &[T], batch: &mut Batch) -> Self {
        let (mut pages, mut repeats) = (Vec::new(), FxHashMap::<Address, u64>::default());
        while let Some(end) = page_end(items) {
            let mut put = |repeat: u64| {
                batch.put(Kind::Page, |out| {
                    out.put(&repeat);
                    out.slice(&items[..end]);
                })
            };
            // Equal pages are numbered apart, so that `distinct` holds of every honest list.
            let first = put(0);
            let repeat = *repeats.entry(first).and_modify(|count| *count += 1).or_default();
            pages.push(if repeat == 0 { first } else { put(repeat) });
            items = &items[end..];
        }
        List { pages, tail: items.to_vec() }
    }

    pub fn load(&self, source: &dyn Source) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for &page in &self.pages {
            items.extend(source.load(page, Kind::Page, |input| input.get::<(u64, Vec<T>)>())?.1);
        }
        items.extend_from_slice(&self.tail);
        Ok(items)
    }
}

/// How many of `items` make the first page, unless they are too few for one.
fn page_end<T: Item>(items: &[T]) -> Option<usize> {
    let (least, most) = (T::PER_PAGE / 2, T::PER_PAGE * 3);
    let ends_page = |item: &T| {
        let mixed = item.digest().wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        mixed.is_multiple_of(least as u64)
    };
    let end = (least..items.len()).find(|&end| end == most || ends_page(&items[end - 1]));
    end.or((items.len() > LONGEST_TAIL).then_some(items.len()))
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
