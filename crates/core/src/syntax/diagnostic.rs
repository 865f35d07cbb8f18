//! Errors and warnings about a place in the input.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Characters shown on each side of the start of a mark, and of a name within a message.
const SHOWN: usize = 60;

/// An error or a warning about a place in the input. It displays over several lines, without a
/// leading "error": the cause, then file, line and column, the text with a mark, and any hint.
///
/// ```
/// let error = kbctl_core::Reader::default().read_str("a\nb & & c").unwrap_err();
/// assert_eq!((error.line(), error.column()), (Some(2), Some(5)));
/// assert_eq!(error.cause(), "expected a formula, found `&`");
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Data>);

#[derive(Clone, Debug)]
struct Data {
    cause: String,
    file: Option<String>,
    place: Option<Place>,
    hint: Option<String>,
}

#[derive(Clone, Debug)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    /// The bytes of `excerpt` to point at.
    mark: Range<usize>,
}

impl Diagnostic {
    /// About a file as a whole.
    pub(super) fn new(file: Option<&str>, cause: &str) -> Self {
        let (cause, file) = (harmless(cause.chars()), file.map(str::to_owned));
        Diagnostic(Box::new(Data { cause, file, place: None, hint: None }))
    }

    pub(super) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.0.place = Some(Place::new(text, span));
        self
    }

    pub(super) fn with_hint(mut self, hint: impl AsRef<str>) -> Self {
        self.0.hint = Some(harmless(hint.as_ref().chars()));
        self
    }

    /// What is wrong, on one line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The file, if the text came from one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1, unless it is about the whole file.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The character within the line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// The text of the line, clipped if it is long, and without control characters.
    pub fn excerpt(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| &*place.excerpt)
    }

    /// What might mend it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

impl Place {
    fn new(text: &str, span: Range<usize>) -> Self {
        let (before, after) = text.split_at(span.start);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let hidden = (column - 1).saturating_sub(SHOWN);
        let mut excerpt = String::from(if hidden > 0 { "…" } else { "" });
        excerpt += &harmless(before.chars().skip(hidden));
        let (start, shown) = (excerpt.len(), clipped(after));
        let marked = after[..span.len().min(after.len())].chars().take(SHOWN);
        excerpt += &harmless(shown.chars());
        Place { line, column, excerpt, mark: start..start + harmless(marked).len() }
    }
}

/// The start of a text that may be too long for a message.
pub(super) fn clipped(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Text that cannot steer a terminal.
pub(super) fn harmless(text: impl Iterator<Item = char>) -> String {
    let shown = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}') => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.map(shown).collect()
}

impl std::error::Error for Diagnostic {}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.cause())?;
        let file = self.file().map(|file| harmless(file.chars()));
        let gutter = " ".repeat(self.line().map_or(1, |line| line.to_string().len()));
        if let Some(Place { line, column, excerpt, mark }) = &self.0.place {
            match file {
                Some(file) => write!(f, "\n{gutter}--> {file}:{line}:{column}")?,
                None => write!(f, "\n{gutter}--> line {line}, column {column}")?,
            }
            let indent = " ".repeat(excerpt[..mark.start].width());
            let carets = "^".repeat(excerpt[mark.clone()].width().max(1));
            write!(f, "\n{line} | {excerpt}\n{gutter} | {indent}{carets}")?;
        } else if let Some(file) = file {
            write!(f, "\n{gutter}--> {file}")?;
        }
        self.hint().map_or(Ok(()), |hint| write!(f, "\n{gutter} = hint: {hint}"))
    }
}
