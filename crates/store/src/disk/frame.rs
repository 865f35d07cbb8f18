//! An object as a value in sled: behind a mark and its length, so that it can be found without sled.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::object::Pool;

/// No text in UTF-8 holds the first byte.
const MARK: [u8; 4] = *b"\xf7kbo";

pub(super) fn frame(object: &[u8]) -> Vec<u8> {
    [&MARK[..], &Pool::length_of(object), object].concat()
}

pub(super) fn unframe(value: &[u8]) -> Option<&[u8]> {
    let (length, object) = value.strip_prefix(&MARK)?.split_first_chunk()?;
    (usize::from(u16::from_le_bytes(*length)) == object.len()).then_some(object)
}

/// Every object that is intact in the files of these databases of `store`.
///
/// This does not go through sled, which stops at the first damage and erases what follows it.
pub(crate) fn salvage(store: &Path, databases: &[PathBuf]) -> Result<Pool> {
    let mut bytes = Vec::new();
    for path in databases.iter().map(|path| path.join("db")).filter(|path| path.exists()) {
        let read = File::open(&path).and_then(|mut file| io::copy(&mut file, &mut bytes));
        read.map_err(Error::io(&path))?;
    }
    let marks = bytes.windows(MARK.len()).enumerate().filter(|(_, window)| *window == MARK);
    let starts: Vec<usize> = marks.map(|(index, _)| index + MARK.len()).collect();
    let mut pool = Pool::new(bytes, store, Error::damaged);
    for start in starts {
        pool.admit(start);
    }
    Ok(pool)
}
