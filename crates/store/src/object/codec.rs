//! The bytes of an object: its kind, its links, a dictionary of symbols and atoms, and a body.
//!
//! All of it is bincode. No type is recursive, text is borrowed rather than allocated, and no
//! stated length sizes an allocation, so that hostile bytes cost no more than honest ones.

use std::sync::Arc;

use bincode::config::{self, Configuration, Limit, LittleEndian, Varint};
use kbctl_core::storage::{Dictionary, Entries, Glossary};
use kbctl_core::{Clause, Literal, Symbol};
use serde::{Deserialize, Serialize};

use super::Address;

const BINCODE: Configuration<LittleEndian, Varint, Limit<{ 1 << 30 }>> =
    config::standard().with_limit();

/// What an object is. The numbers are part of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Names = 0,
    Snapshot = 1,
    /// An inner page of a table.
    Branch = 2,
    /// Rows of a table.
    Leaf = 3,
    Part = 4,
    /// Items of a list.
    Page = 5,
    /// The list of the pieces of a large value.
    Cut = 6,
    Piece = 7,
    /// A page of the shelf.
    Rows = 8,
}

impl Kind {
    pub fn is_of(self, object: &[u8]) -> bool {
        object.first() == Some(&(self as u8))
    }
}

/// Something that can stand in the body of an object.
pub(crate) trait Record: Sized {
    fn write(&self, out: &mut Encoder);

    /// `None` if the bytes are malformed.
    fn read(input: &mut Decoder<'_>) -> Option<Self>;
}

#[derive(Default)]
pub(crate) struct Encoder {
    links: Vec<[u8; 32]>,
    dictionary: Dictionary,
    last_name: Option<Arc<str>>,
    body: Vec<u8>,
}

impl Encoder {
    pub fn run(kind: Kind, write: impl FnOnce(&mut Encoder)) -> Vec<u8> {
        let mut out = Encoder::default();
        write(&mut out);
        let mut bytes = Vec::new();
        append(&mut bytes, &(kind as u8, &out.links, out.dictionary.entries()));
        [bytes, out.body].concat()
    }

    pub fn put(&mut self, record: &impl Record) {
        record.write(self);
    }

    pub fn plain(&mut self, value: &impl Serialize) {
        append(&mut self.body, value);
    }

    /// Writes what reads back as `&[u8]`.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.plain(&bytes.len());
        self.body.extend_from_slice(bytes);
    }

    /// Writes what reads back as a `Vec`.
    pub fn slice(&mut self, records: &[impl Record]) {
        self.plain(&records.len());
        records.iter().for_each(|record| record.write(self));
    }

    /// Writes a file name, or only a mark if it is the same as the last.
    pub fn file_name(&mut self, name: &Arc<str>) {
        let repeated = self.last_name.replace(name.clone()).as_ref() == Some(name);
        self.plain(&(!repeated).then_some(&**name));
    }
}

fn append(bytes: &mut Vec<u8>, value: &impl Serialize) {
    bincode::serde::encode_into_std_write(value, bytes, BINCODE).expect("plain data, in memory");
}

pub(crate) struct Decoder<'a> {
    links: std::vec::IntoIter<[u8; 32]>,
    glossary: Glossary,
    last_name: Option<Arc<str>>,
    body: &'a [u8],
}

impl<'a> Decoder<'a> {
    /// What `read` makes of an object of this kind, if it uses up the body and the links.
    pub fn run<T>(
        mut object: &'a [u8],
        kind: Kind,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let (found, links, entries): (u8, Vec<[u8; 32]>, Entries<'_>) = take(&mut object)?;
        let glossary = Glossary::new(&entries).filter(|_| found == kind as u8)?;
        let mut input =
            Decoder { links: links.into_iter(), glossary, last_name: None, body: object };
        read(&mut input).filter(|_| input.body.is_empty() && input.links.len() == 0)
    }

    /// The links of an object of any kind.
    pub fn links(mut object: &[u8]) -> Option<impl Iterator<Item = Address> + use<>> {
        let (_, links): (u8, Vec<[u8; 32]>) = take(&mut object)?;
        Some(links.into_iter().map(Address))
    }

    /// Whether the body is used up. Format 2 adds to the ends of some bodies.
    pub fn is_done(&self) -> bool {
        self.body.is_empty()
    }

    pub fn get<T: Record>(&mut self) -> Option<T> {
        T::read(self)
    }

    pub fn plain<T: Deserialize<'a>>(&mut self) -> Option<T> {
        take(&mut self.body)
    }

    /// See [`Encoder::file_name`].
    pub fn file_name(&mut self) -> Option<Arc<str>> {
        if let Some(name) = self.plain::<Option<&str>>()? {
            self.last_name = Some(name.into());
        }
        self.last_name.clone()
    }
}

fn take<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Option<T> {
    let (value, length) = bincode::serde::borrow_decode_from_slice(bytes, BINCODE).ok()?;
    *bytes = &bytes[length..];
    Some(value)
}

/// Makes a [`Record`] of each type that serde handles and that holds no link, symbol or text.
macro_rules! plain_records {
    ($($type:ty),*) => {$(
        impl $crate::object::Record for $type {
            fn write(&self, out: &mut $crate::object::Encoder) {
                out.plain(self);
            }

            fn read(input: &mut $crate::object::Decoder<'_>) -> Option<Self> {
                input.plain()
            }
        }
    )*};
}
pub(crate) use plain_records;

plain_records!(bool, u8, u32, u64);

/// A link takes no room in the body: each is the next in the object's list.
impl Record for Address {
    fn write(&self, out: &mut Encoder) {
        out.links.push(self.0);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.links.next().map(Address)
    }
}

impl Record for Box<str> {
    fn write(&self, out: &mut Encoder) {
        out.plain(self);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.plain::<&str>().map(Into::into)
    }
}

impl Record for Symbol {
    fn write(&self, out: &mut Encoder) {
        let number = out.dictionary.symbol(self);
        out.put(&number);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.get().and_then(|number| input.glossary.symbol(number))
    }
}

impl Record for Literal {
    fn write(&self, out: &mut Encoder) {
        let code = out.dictionary.literal(self);
        out.put(&code);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.get().and_then(|code| input.glossary.literal(code))
    }
}

impl Record for Clause {
    fn write(&self, out: &mut Encoder) {
        out.slice(self.literals());
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.get().map(Glossary::clause)
    }
}

impl<T: Record> Record for Vec<T> {
    fn write(&self, out: &mut Encoder) {
        out.slice(self);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let length: usize = input.plain()?;
        let mut records = Vec::with_capacity(length.min(1 << 10));
        for _ in 0..length {
            records.push(input.get()?);
        }
        Some(records)
    }
}

impl<T: Record> Record for Option<T> {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.is_some());
        self.iter().for_each(|record| record.write(out));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        if input.get()? { input.get().map(Some) } else { Some(None) }
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.0);
        out.put(&self.1);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Some((input.get()?, input.get()?))
    }
}
