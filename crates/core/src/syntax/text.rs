//! Decoded text, and where it came from.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::Diagnostic;
use crate::logic::Source;

/// Text in the form that [`decode`](super::decode) leaves: composed, with `\n` for line ends.
pub(super) struct Text<'a> {
    pub file: Option<Arc<str>>,
    pub content: Cow<'a, str>,
}

impl Text<'_> {
    /// Takes time in proportion to the text before `span`.
    pub fn diagnostic(&self, span: Range<usize>, cause: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(self.file.as_deref(), cause.as_ref()).at(&self.content, span)
    }

    /// About a whole line, counted from 1.
    pub fn diagnostic_of_line(&self, line: u32, cause: impl AsRef<str>) -> Diagnostic {
        let before = self.content.split_inclusive('\n').take(line as usize - 1);
        let rest = self.content[before.map(str::len).sum()..].trim_start_matches([' ', '\t']);
        self.diagnostic(self.content.len() - rest.len()..self.content.len(), cause)
    }

    pub fn source(&self, line: u32) -> Option<Source> {
        self.file.clone().map(|file| Source { file, line })
    }
}

/// Tells the lines of offsets that never decrease.
pub(super) struct Lines<'a> {
    text: &'a [u8],
    counted: usize,
    line: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Lines { text: text.as_bytes(), counted: 0, line: 1 }
    }

    pub fn at(&mut self, offset: usize) -> u32 {
        let offset = offset.clamp(self.counted, self.text.len());
        self.line += memchr::memchr_iter(b'\n', &self.text[self.counted..offset]).count() as u32;
        self.counted = offset;
        self.line
    }
}
