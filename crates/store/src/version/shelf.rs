//! The pages of the shelf. Each is an object of its own, whose bytes only the core understands.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use kbctl_core::storage::{Bound, Page, Table};

use super::Lent;
use crate::error::Result;
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source};

pub(crate) struct PageRow {
    address: Address,
    loaded: OnceLock<Page>,
}

impl PageRow {
    pub fn save(page: &Page, batch: &mut Batch) -> Self {
        PageRow {
            address: batch.put(Kind::Rows, |out| out.bytes(page.bytes())),
            loaded: OnceLock::new(),
        }
    }

    pub fn page(&self, source: &dyn Source) -> Result<Page> {
        if let Some(page) = self.loaded.get() {
            return Ok(page.clone());
        }
        let page = source.load(self.address, Kind::Rows, |input| input.plain().map(Page::new))?;
        Ok(self.loaded.get_or_init(|| page).clone())
    }
}

/// The pages that can be read of a damaged shelf.
pub(super) struct Survivors(pub BTreeMap<Bound, Page>);

impl Table<Bound, Page> for Survivors {
    fn get(&self, bound: &Bound) -> Lent<Option<Page>> {
        Ok(self.0.get(bound).cloned())
    }

    fn scan(&self, start: Option<&Bound>, visit: &mut dyn FnMut(Bound, Page) -> bool) -> Lent<()> {
        let mut pages = self.0.range(start.cloned().unwrap_or_default()..);
        pages.all(|(bound, page)| visit(bound.clone(), page.clone()));
        Ok(())
    }
}

impl Record for PageRow {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.address);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Some(PageRow { address: input.get()?, loaded: OnceLock::new() })
    }
}

impl Record for Bound {
    fn write(&self, out: &mut Encoder) {
        out.slice(self);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.get::<Vec<u32>>().map(Into::into)
    }
}
