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

    pub fn source(&self, line: u32) -> Option<Source> {
        self.file.clone().map(|file| Source { file, line })
    }
}
