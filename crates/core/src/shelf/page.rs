//! A run of ascending rows, packed.
//!
//! Neighbouring rows are alike, so each is written as its differences from the one before.
//! `migrations/2/README.md` gives the bytes.

use std::sync::{Arc, OnceLock};

/// A page takes no further row once it unpacks to this many cells, so that a forged one cannot
/// unpack to much more than an honest one.
const MOST_CELLS: usize = 1 << 15;

/// Rows as they are stored. Cheap to clone; its clones share the unpacked rows.
#[derive(Clone)]
pub struct Page(Arc<Packed>);

struct Packed {
    bytes: Box<[u8]>,
    rows: OnceLock<Option<Unpacked>>,
}

#[derive(Default)]
pub(super) struct Unpacked {
    cells: Vec<u32>,
    /// Where each row starts and ends.
    spans: Vec<(u32, u32)>,
}

impl Page {
    /// The page with these bytes, which are checked when it is first read.
    pub fn new(bytes: &[u8]) -> Self {
        Page(Arc::new(Packed { bytes: bytes.into(), rows: OnceLock::new() }))
    }

    /// What a store keeps of it.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// `None` if it is malformed.
    pub(super) fn rows(&self) -> Option<&Unpacked> {
        self.0.rows.get_or_init(|| unpack(self.bytes())).as_ref()
    }
}

impl Unpacked {
    pub fn get(&self, index: usize) -> Option<&[u32]> {
        self.spans.get(index).map(|&span| self.row(span))
    }

    /// The rows that are not less than `start`.
    pub fn from(&self, start: &[u32]) -> impl Iterator<Item = &[u32]> {
        let first = self.spans.partition_point(|&span| self.row(span) < start);
        self.spans[first..].iter().map(|&span| self.row(span))
    }

    fn row(&self, (start, end): (u32, u32)) -> &[u32] {
        &self.cells[start as usize..end as usize]
    }
}

fn unpack(mut bytes: &[u8]) -> Option<Unpacked> {
    let (mut page, mut last) = (Unpacked::default(), (0, 0));
    while !bytes.is_empty() {
        let (cells, start) = (&mut page.cells, last.1);
        let header = usize::try_from(take(&mut bytes)?).ok()?;
        let length = if header % 2 == 1 { take(&mut bytes)? as usize } else { last.1 - last.0 };
        let mut same = header / 2;
        loop {
            let from = (last.0 + cells.len()) - start;
            let to = from.checked_add(same).filter(|&to| same == 0 || to <= last.1)?;
            if same > 0 {
                cells.extend_from_within(from..to);
            }
            if cells.len() - start >= length {
                break;
            }
            let token = take(&mut bytes)?;
            same = if token % 2 == 1 { usize::try_from(token / 2).ok()? } else { 0 };
            if token % 2 == 0 {
                let (above, zigzag) = (if to < last.1 { cells[to] } else { 0 }, (token / 2) as u32);
                cells.push(above.wrapping_add((zigzag >> 1) ^ (zigzag & 1).wrapping_neg()));
            }
        }
        let ascends = cells[last.0..last.1] < cells[start..];
        (ascends && start <= MOST_CELLS && cells.len() - start == length).then_some(())?;
        last = (start, cells.len());
        page.spans.push((start as u32, u32::try_from(last.1).ok()?));
    }
    Some(page)
}

/// A page that is being filled.
#[derive(Default)]
pub(super) struct Packer {
    bytes: Vec<u8>,
    last: Vec<u32>,
    cells: usize,
}

impl Packer {
    pub fn is_full(&self, bytes: usize) -> bool {
        self.bytes.len() >= bytes || self.cells > MOST_CELLS
    }

    /// The shortest start of `next` that is greater than all its rows.
    pub fn bound_below<'a>(&self, next: &'a [u32]) -> &'a [u32] {
        &next[..=common(&self.last, next)]
    }

    pub fn push(&mut self, row: &[u32]) {
        let Packer { bytes, last, .. } = self;
        let (mut column, resized) = (common(last, row), last.len() != row.len());
        put(bytes, 2 * column as u64 + u64::from(resized));
        if resized {
            put(bytes, row.len() as u64);
        }
        while column < row.len() {
            let above = last.get(column..).unwrap_or_default();
            let same = common(above, &row[column..]);
            let step = row[column].wrapping_sub(above.first().copied().unwrap_or(0)) as i32;
            let zigzag = ((step << 1) ^ (step >> 31)) as u32;
            put(bytes, if same > 0 { 2 * same as u64 + 1 } else { 2 * u64::from(zigzag) });
            column += same.max(1);
        }
        last.clear();
        last.extend_from_slice(row);
        self.cells += row.len();
    }

    /// The page, unless it is empty. The packer starts another.
    pub fn finish(&mut self) -> Option<Page> {
        let page = (!self.bytes.is_empty()).then(|| Page::new(&self.bytes));
        self.bytes.clear();
        self.last.clear();
        self.cells = 0;
        page
    }
}

fn common(a: &[u32], b: &[u32]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..42).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
