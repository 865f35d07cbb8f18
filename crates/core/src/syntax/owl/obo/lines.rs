//! The lines of an OBO file: `tag: words {qualifiers} ! comment`, under `[Frame]` headings.

use std::borrow::Cow;

use crate::syntax::Result;
use crate::syntax::text::Text;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FrameKind {
    Header,
    Term,
    Typedef,
    Instance,
}

pub(super) struct Frame<'a> {
    pub kind: FrameKind,
    pub start: u32,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Frame<'a> {
    pub fn tagged(&self, tag: &str) -> impl Iterator<Item = &Line<'a>> {
        self.lines.iter().filter(move |line| line.tag == tag)
    }

    /// The first word of the first line with this tag.
    pub fn word(&self, tag: &str) -> Option<Cow<'a, str>> {
        self.tagged(tag).next()?.words().into_iter().next()
    }

    pub fn says(&self, tag: &str) -> bool {
        self.word(tag).is_some_and(|word| word == "true")
    }
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub tag: &'a str,
    /// All after the colon.
    pub value: &'a str,
    pub number: u32,
}

/// The header and then the frames.
pub(super) fn frames<'a>(text: &'a Text) -> Result<Vec<Frame<'a>>> {
    let mut frames = Vec::new();
    let mut frame = Frame { kind: FrameKind::Header, start: 1, lines: Vec::new() };
    for (line, number) in text.content.lines().map(str::trim_ascii).zip(1..) {
        let error = |cause| text.diagnostic_of_line(number, cause);
        if let Some(heading) = line.strip_prefix('[') {
            let kind = match heading.split('!').next().unwrap_or_default().trim_end() {
                "Term]" => FrameKind::Term,
                "Typedef]" => FrameKind::Typedef,
                "Instance]" => FrameKind::Instance,
                _ => return Err(error("expected `[Term]`, `[Typedef]` or `[Instance]`")),
            };
            let next = Frame { kind, start: number, lines: Vec::with_capacity(8) };
            frames.push(std::mem::replace(&mut frame, next));
        } else if !line.is_empty() && !line.starts_with('!') {
            let tagged = line.split_once(':').map(|(tag, value)| (tag.trim_ascii_end(), value));
            let (tag, value) = tagged
                .filter(|(tag, _)| !tag.is_empty() && !tag.contains(' '))
                .ok_or_else(|| error("expected a tag, a colon and a value"))?;
            frame.lines.push(Line { tag, value: value.trim_ascii_start(), number });
        }
    }
    frames.push(frame);
    Ok(frames)
}

impl<'a> Line<'a> {
    /// What stands before any qualifiers and comment.
    pub fn words(&self) -> Vec<Cow<'a, str>> {
        let end = find_bare(self.value, b"{!").unwrap_or(self.value.len());
        self.value[..end].split_ascii_whitespace().map(unescaped).collect()
    }

    /// The same as one text, in which quotes mean nothing and braces only at the end.
    pub fn text(&self) -> Cow<'a, str> {
        let text = self.value.split(" !").next().unwrap_or_default().trim_ascii_end();
        let qualified =
            text.rsplit_once(" {").filter(|(_, end)| end.contains('=') && end.ends_with('}'));
        unescaped(qualified.map_or(text, |(text, _)| text))
    }

    pub fn qualifiers(&self) -> Result<Qualifiers<'a>, String> {
        let start = find_bare(self.value, b"{!").map_or("", |at| &self.value[at..]);
        let Some(mut rest) = start.strip_prefix('{') else { return Ok(Qualifiers::default()) };
        let mut pairs = Vec::new();
        loop {
            let end = find_bare(rest, b",}").ok_or("this `{` is never closed")?;
            if let Some((key, value)) = rest[..end].split_once('=') {
                pairs.push((key.trim(), value.trim().trim_matches('"')));
            }
            if rest[end..].starts_with('}') {
                return Ok(Qualifiers(pairs));
            }
            rest = &rest[end + 1..];
        }
    }
}

#[derive(Default)]
pub(super) struct Qualifiers<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Qualifiers<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(its, _)| *its == key).map(|(_, value)| *value)
    }
}

/// The first of these signs that is neither escaped nor in quotes.
fn find_bare(text: &str, signs: &[u8]) -> Option<usize> {
    let (mut escaped, mut quoted) = (false, false);
    text.bytes().position(|byte| {
        let is_bare = !escaped && !quoted;
        quoted ^= byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        is_bare && signs.contains(&byte)
    })
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut chars = text.chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|sign| match sign {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            _ => sign,
        }),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}
