//! Immutable objects, named by the blake3 hash of their bytes.
//!
//! Every object starts with its kind and the objects it links to. So copying, collecting and
//! checking need not know what an object means.

mod codec;
mod pieces;
mod pool;
mod walk;

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use codec::{Decoder, Encoder, Kind, Record, plain_records};
pub(crate) use pool::Pool;
pub(crate) use walk::{intact, reachable};

use crate::error::{Error, Result};

/// No stored object is larger. A value that would be is cut into pieces.
pub(crate) const LARGEST: usize = 6 << 10;

/// The name of an object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address(pub [u8; 32]);

impl Address {
    pub fn of(bytes: &[u8]) -> Self {
        Address(blake3::hash(bytes).into())
    }

    pub fn from_hex(digits: &str) -> Option<Self> {
        blake3::Hash::from_hex(digits).ok().map(|hash| Address(hash.into()))
    }

    /// The least and the greatest address that start with these hexadecimal digits.
    pub fn range(digits: &str) -> Option<(Self, Self)> {
        Self::from_hex(&format!("{digits:0<64}")).zip(Self::from_hex(&format!("{digits:f<64}")))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:.12}")
    }
}

/// Somewhere that objects are kept.
pub(crate) trait Source: Send + Sync {
    /// The bytes that hash to `address`, if they are here.
    fn find(&self, address: Address) -> Result<Option<Vec<u8>>>;

    /// The addresses here from `first` to `last`.
    fn between(&self, first: Address, last: Address) -> Result<Vec<Address>>;

    /// The error for something that is wrong with the objects here.
    fn fault(&self, cause: String) -> Error;

    /// The error for an object that should be here and is not.
    fn lacks(&self, address: Address) -> Error {
        self.fault(format!("object {address:?} is missing"))
    }

    fn get(&self, address: Address) -> Result<Vec<u8>> {
        self.find(address)?.ok_or_else(|| self.lacks(address))
    }
}

pub(crate) type Shared = Arc<dyn Source>;

impl dyn Source + '_ {
    /// The value at `address`, put together if it was cut.
    pub fn whole(&self, address: Address) -> Result<Vec<u8>> {
        let mut bytes = self.get(address)?;
        while Kind::Cut.is_of(&bytes) {
            bytes = pieces::join(self, &bytes)?.ok_or_else(|| self.malformed(address))?;
        }
        Ok(bytes)
    }

    /// What `read` makes of the value at `address`, which it must use up.
    pub fn load<T>(
        &self,
        address: Address,
        kind: Kind,
        read: impl FnOnce(&mut Decoder<'_>) -> Option<T>,
    ) -> Result<T> {
        Decoder::run(&self.whole(address)?, kind, read).ok_or_else(|| self.malformed(address))
    }

    pub fn malformed(&self, address: Address) -> Error {
        self.fault(format!("object {address:?} is malformed"))
    }
}

/// New objects, each after those it links to.
#[derive(Default)]
pub(crate) struct Batch {
    order: Vec<Address>,
    objects: FxHashMap<Address, Vec<u8>>,
}

impl Batch {
    /// Adds the value that `write` encodes.
    pub fn put(&mut self, kind: Kind, write: impl FnOnce(&mut Encoder)) -> Address {
        let mut bytes = Encoder::run(kind, write);
        while bytes.len() > LARGEST {
            bytes = pieces::cut(&bytes, self);
        }
        let address = Address::of(&bytes);
        if self.objects.insert(address, bytes).is_none() {
            self.order.push(address);
        }
        address
    }

    pub fn order(&self) -> &[Address] {
        &self.order
    }

    /// These objects, and behind them those of `rest`.
    pub fn over<'a>(&'a self, rest: &'a dyn Source) -> Overlay<'a> {
        Overlay { batch: self, rest }
    }
}

pub(crate) struct Overlay<'a> {
    batch: &'a Batch,
    rest: &'a dyn Source,
}

impl Source for Overlay<'_> {
    fn find(&self, address: Address) -> Result<Option<Vec<u8>>> {
        match self.batch.objects.get(&address) {
            Some(bytes) => Ok(Some(bytes.clone())),
            None => self.rest.find(address),
        }
    }

    fn between(&self, first: Address, last: Address) -> Result<Vec<Address>> {
        let own = self.batch.order.iter().copied().filter(|a| (first..=last).contains(a));
        Ok(own.chain(self.rest.between(first, last)?).collect())
    }

    fn fault(&self, cause: String) -> Error {
        self.rest.fault(cause)
    }

    fn lacks(&self, address: Address) -> Error {
        self.rest.lacks(address)
    }
}

/// Whether no address comes twice. Asking this of the pieces or pages of a value keeps a small
/// forged file from unfolding into a huge one.
pub(crate) fn distinct(addresses: &[Address]) -> bool {
    addresses.iter().collect::<FxHashSet<_>>().len() == addresses.len()
}
