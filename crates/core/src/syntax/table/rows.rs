//! Cutting a table into rows and cells.

use std::io::{Chain, Read};
use std::ops::Range;

use csv::{ReaderBuilder, StringRecord};

use super::Extension;

/// Rows that are looked at to find the separator.
const SAMPLE: usize = 64;

/// How a text holds its rows.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    separator: u8,
    /// Whether it opens with Excel's line `sep=;`.
    declared: bool,
}

impl Layout {
    pub fn of(text: &str, extension: Option<Extension>) -> Self {
        let with = |separator| Layout { separator, declared: false };
        if let [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] = *text.as_bytes() {
            return Layout { separator, declared: true };
        } else if matches!(extension, Some(Extension::Tsv | Extension::Facts)) {
            return with(b'\t');
        }
        // The last wins a tie: cells hold commas more often than semicolons, and tabs hardly ever.
        let scored = [b',', b';', b'\t'].map(with).map(|layout| (layout.agreement(text), layout));
        let best = scored.into_iter().filter(|(rows, _)| *rows > 0).max_by_key(|(rows, _)| *rows);
        best.map_or(with(b','), |(_, layout)| layout)
    }

    /// Whether another separator would cut rows that this one leaves whole.
    pub fn misses_columns(self, text: &str) -> bool {
        let best = Layout::of(text, None);
        best.separator != self.separator && best.agreement(text) > 0
    }

    /// How many of the first rows it cuts into the same number of cells, if it cuts half at all.
    fn agreement(self, text: &str) -> usize {
        // Setting up a parser costs as much as hundreds of rows.
        if memchr::memchr(self.separator, text.as_bytes()).is_none() {
            return 0;
        }
        let sample = Rows::new(text, self).first(SAMPLE);
        let widths = sample.iter().map(|row| row.width(0));
        let cut: Vec<usize> = widths.filter(|&width| width > 1).collect();
        let alike = cut.iter().map(|width| cut.iter().filter(|&other| other == width).count());
        alike.max().filter(|_| 2 * cut.len() >= sample.len()).unwrap_or(0)
    }
}

#[derive(Clone, Default)]
pub(super) struct Row {
    record: StringRecord,
    span: Range<usize>,
    line: u32,
    spans_lines: bool,
}

impl Row {
    /// Its cells, without the spaces around them.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(|cell| {
            let trimmed = cell.trim_ascii();
            // After `, ` the parser takes a quote for text.
            let quoted = || trimmed.strip_prefix('"')?.strip_suffix('"').map(str::trim_ascii);
            if cell.starts_with(' ') { quoted().unwrap_or(trimmed) } else { trimmed }
        })
    }

    /// How many cells it has, but for empty ones at its end beyond the first `kept`.
    pub fn width(&self, kept: usize) -> usize {
        if self.record.len() <= kept {
            return self.record.len();
        }
        let filled = self.cells().zip(1..).filter(|(cell, _)| !cell.is_empty());
        filled.last().map_or(0, |(_, column)| column).max(kept)
    }

    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn spans_lines(&self) -> bool {
        self.spans_lines
    }
}

/// The rows that are not blank.
pub(super) struct Rows<'a> {
    text: &'a [u8],
    /// With a line end after the text, so that a quote left open shows as a line break in a cell.
    reader: csv::Reader<Chain<&'a [u8], &'static [u8]>>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, layout: Layout) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(layout.separator).has_headers(false).flexible(true);
        let text = text.as_bytes();
        let mut rows = Rows { text, reader: builder.from_reader(text.chain(&b"\n"[..])) };
        if layout.declared {
            rows.read(&mut Row::default());
        }
        rows
    }

    /// Puts the next row into `row`, unless there is none.
    pub fn read(&mut self, row: &mut Row) -> bool {
        loop {
            let from = self.reader.position().clone();
            // Valid text that is cut at ASCII characters, into any number of cells, gives no error.
            if !self.reader.read_record(&mut row.record).unwrap_or(false) {
                return false;
            } else if row.cells().all(str::is_empty) {
                continue;
            }
            let start = (from.byte() as usize).min(self.text.len());
            let blank = self.text[start..].iter().take_while(|&&byte| byte == b'\n').count();
            row.span = start + blank..(self.reader.position().byte() as usize).min(self.text.len());
            row.line = from.line() as u32 + blank as u32;
            row.spans_lines = memchr::memchr(b'\n', row.record.as_slice().as_bytes()).is_some();
            return true;
        }
    }

    pub fn first(mut self, count: usize) -> Vec<Row> {
        let mut row = Row::default();
        std::iter::from_fn(|| self.read(&mut row).then(|| row.clone())).take(count).collect()
    }
}
