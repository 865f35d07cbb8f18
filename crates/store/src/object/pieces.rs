//! Values too large for one object.
//!
//! sled moves large leaves into files that it never syncs, so such a value is stored as numbered
//! pieces and an object that lists them. That list may be cut in its turn.

use super::{Address, Batch, Decoder, Encoder, Kind, LARGEST, Source, distinct};
use crate::error::Result;

/// Leaves room for a piece's own header.
const PIECE: usize = LARGEST - 32;

/// Puts the pieces of `bytes` into `batch`, and gives the list of them.
pub(super) fn cut(bytes: &[u8], batch: &mut Batch) -> Vec<u8> {
    let put = |piece: (usize, &[u8])| batch.put(Kind::Piece, |out| out.plain(&piece));
    let pieces: Vec<Address> = bytes.chunks(PIECE).enumerate().map(put).collect();
    Encoder::run(Kind::Cut, |out| out.put(&pieces))
}

/// The value that `list` stands for, unless something is malformed.
pub(super) fn join(source: &dyn Source, list: &[u8]) -> Result<Option<Vec<u8>>> {
    let pieces = Decoder::run(list, Kind::Cut, |input| input.get::<Vec<Address>>());
    let Some(pieces) = pieces.filter(|pieces| distinct(pieces)) else { return Ok(None) };
    let mut bytes = Vec::new();
    for piece in pieces {
        let append = |input: &mut Decoder<'_>| {
            input.plain().map(|(_, piece): (usize, &[u8])| bytes.extend_from_slice(piece))
        };
        if Decoder::run(&source.get(piece)?, Kind::Piece, append).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(bytes))
}
