//! Objects held in memory, as stretches of the file they were found in.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Address, Source};
use crate::error::{Error, Result};

pub(crate) struct Pool {
    bytes: Vec<u8>,
    places: FxHashMap<Address, Range<usize>>,
    path: PathBuf,
    error: fn(&Path, String) -> Error,
}

impl Pool {
    /// No objects yet. `error` words what is later found wrong with them.
    pub fn new(bytes: Vec<u8>, path: &Path, error: fn(&Path, String) -> Error) -> Self {
        Pool { bytes, places: FxHashMap::default(), path: path.into(), error }
    }

    pub fn empty() -> Self {
        Pool::new(Vec::new(), Path::new(""), Error::damaged)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes in the object whose length stands at `start` in two bytes, with the object behind it.
    /// Gives its address and where it ends, unless the file ends first.
    pub fn admit(&mut self, start: usize) -> Option<(Address, usize)> {
        let length = u16::from_le_bytes(*self.bytes.get(start..)?.first_chunk()?);
        let place = start + 2..start + 2 + usize::from(length);
        let (address, end) = (Address::of(self.bytes.get(place.clone())?), place.end);
        self.places.insert(address, place);
        Some((address, end))
    }

    /// The two bytes that [`Pool::admit`] expects before `object`.
    pub fn length_of(object: &[u8]) -> [u8; 2] {
        u16::try_from(object.len()).expect("objects are small").to_le_bytes()
    }
}

impl Source for Pool {
    fn find(&self, address: Address) -> Result<Option<Vec<u8>>> {
        Ok(self.places.get(&address).map(|place| self.bytes[place.clone()].to_vec()))
    }

    fn between(&self, first: Address, last: Address) -> Result<Vec<Address>> {
        Ok(self.places.keys().copied().filter(|a| (first..=last).contains(a)).collect())
    }

    fn fault(&self, cause: String) -> Error {
        (self.error)(&self.path, cause)
    }
}
