//! Checking the end of sled's log before sled sees it.
//!
//! sled takes the first bad message near the end of its log for a write that a crash cut off, and
//! erases all that follows. After one flipped bit, a mere query would destroy up to a segment of
//! sound objects. So the head records how far the log was when it was synced, and sled is opened
//! only if the stretch that it will read is whole that far. This reads the framing of sled 0.34.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use crate::object::LARGEST;

/// Every open reads a segment and writes its free end, so they are as small as they can be. That
/// size cannot be changed once a database exists.
pub(super) const SEGMENT: u64 = 512 << 10;

// A leaf, of up to 17 objects, must stay under a quarter of a segment. sled puts a larger one in a
// file that it never syncs.
const _: () = assert!(20 * LARGEST < SEGMENT as usize / 4);

const SEGMENT_HEADER: usize = 20;
/// With fewer bytes than this left, a segment is full.
const MESSAGE_HEADER: usize = 32;
/// The kinds of message that mean unwritten space, and the end of a segment.
const BLANK: u8 = 0;
const CAP: u8 = 2;

/// A place in the log: how many bytes were ever written before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lsn(pub u64);

/// The log of a database, as its file has it.
///
/// Keep it until sled has started. If its buffer is freed before that, glibc's allocator stops
/// mapping blocks of that size afresh, and zeroes megabytes that sled allocates and never touches.
pub(super) struct Log {
    file: File,
    buffer: Vec<u8>,
    /// Where in the file the segment with each number is. Space is reused, so in any order.
    offsets: BTreeMap<u64, u64>,
    /// sled needs every segment from this one on. An earlier one may have been reused.
    unsettled: u64,
}

impl Log {
    /// `None` if the header of a segment is neither sound nor blank.
    pub fn open(database: &Path) -> io::Result<Option<Self>> {
        let file = File::open(database.join("db"))?;
        let mut log = Log { file, buffer: Vec::new(), offsets: BTreeMap::new(), unsettled: 0 };
        for offset in (0..log.file.metadata()?.len()).step_by(SEGMENT as usize) {
            let header = log.read(offset, SEGMENT_HEADER)?;
            if let Some((start, stable)) = segment_header(header) {
                log.offsets.insert(start.0 / SEGMENT, offset);
                log.unsettled = log.unsettled.max(stable.0 / SEGMENT);
            } else if header.len() == SEGMENT_HEADER && header != [BLANK; SEGMENT_HEADER] {
                return Ok(None);
            }
        }
        Ok(Some(log))
    }

    /// Whether all is well from the start of the segment of `from`, up to there and to `synced`.
    pub fn is_whole(&mut self, from: Lsn, synced: Lsn) -> io::Result<bool> {
        let end = synced.max(from).0;
        for number in (from.0 / SEGMENT)..end.div_ceil(SEGMENT) {
            let length = SEGMENT.min(end - number * SEGMENT) as usize;
            let whole = match self.offsets.get(&number) {
                Some(&offset) => whole_length(self.read(offset, length)?, number) >= length,
                None => number < self.unsettled,
            };
            if !whole {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What comes before `end` in its segment, unless the space has been reused.
    pub fn end_before(&mut self, end: Lsn) -> io::Result<&[u8]> {
        let number = end.0.saturating_sub(1) / SEGMENT;
        match self.offsets.get(&number) {
            Some(&offset) => self.read(offset, (end.0 - number * SEGMENT) as usize),
            None => Ok(&[]),
        }
    }

    fn read(&mut self, offset: u64, most: usize) -> io::Result<&[u8]> {
        self.buffer.clear();
        self.buffer.reserve_exact(most);
        self.file.seek(SeekFrom::Start(offset))?;
        (&self.file).take(most as u64).read_to_end(&mut self.buffer)?;
        Ok(&self.buffer)
    }
}

/// How many of the first bytes of the segment with this number are whole messages.
fn whole_length(segment: &[u8], number: u64) -> usize {
    let mut end = SEGMENT_HEADER;
    while let Some((kind, length)) = segment.get(end..).and_then(|rest| message(rest, number)) {
        end += length;
        if kind == CAP || end + MESSAGE_HEADER > SEGMENT as usize {
            return SEGMENT as usize;
        }
    }
    end
}

/// Where the segment starts in the log, and how much of the log was stable then.
fn segment_header(bytes: &[u8]) -> Option<(Lsn, Lsn)> {
    let (check, fields) = bytes.split_first_chunk()?;
    let lsn = |bytes: &[u8; 8]| Lsn((i64::from_le_bytes(*bytes) ^ i64::MAX).max(0) as u64);
    let sound = u32::from_le_bytes(*check) == !crc32fast::hash(fields) && fields.len() == 16;
    Some((lsn(fields.first_chunk()?), lsn(fields.last_chunk()?))).filter(|_| sound)
}

/// The kind and length of the message at the start of `bytes`, if it is whole and of this segment.
fn message(bytes: &[u8], segment: u64) -> Option<(u8, usize)> {
    let (check, fields) = bytes.split_first_chunk()?;
    let (&kind, mut rest) = fields.split_first().filter(|(kind, _)| **kind != BLANK)?;
    let (length, number, _page) = (varint(&mut rest)?, varint(&mut rest)?, varint(&mut rest)?);
    let header = &fields[..fields.len() - rest.len()];
    let body = rest.get(..usize::try_from(length).ok()?)?;
    let mut crc = crc32fast::Hasher::new();
    crc.update(body);
    crc.update(header);
    let sound = u32::from_le_bytes(*check) == !crc.finalize() && number == segment;
    sound.then_some((kind, check.len() + header.len() + body.len()))
}

fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let first = *bytes.split_off_first()?;
    let mut next = || bytes.split_off_first().map(|&byte| u64::from(byte));
    Some(match first {
        0..=240 => first.into(),
        241..=248 => 240 + 256 * u64::from(first - 241) + next()?,
        249 => 2288 + 256 * next()? + next()?,
        _ => (0..first - 247).try_fold(0, |sum, place| Some(sum | next()? << (8 * place)))?,
    })
}
