//! What the XML formats share: events, attributes and entities.
//!
//! Entities are expanded here, within a limit, and the XML parsers never see a declaration. So
//! none can make them run out of memory, or read another file.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::diagnostic::clipped;
use super::text::Text;
use super::{Result, limits};

/// No entity has a longer name.
const NAME_LENGTH: usize = 256;

pub(super) const NEVER_CLOSED: &str = "this element is never closed";

/// The events of a text, with a start and an end for every element.
pub(super) struct Events<'a> {
    pub text: &'a Text<'a>,
    reader: quick_xml::Reader<&'a [u8]>,
}

impl<'a> Events<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        let mut reader = quick_xml::Reader::from_str(&text.content);
        reader.config_mut().expand_empty_elements = true;
        Events { text, reader }
    }

    pub fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    pub fn next(&mut self) -> Result<Event<'a>> {
        self.reader.read_event().map_err(|error| {
            let at = self.text.content.floor_char_boundary(self.reader.error_position() as usize);
            self.text.diagnostic(at..at, error.to_string())
        })
    }
}

/// The name of the first element, if the text starts as XML does.
pub(super) fn root_name(content: &str) -> Option<&str> {
    let tag = prolog(content)?.1.strip_prefix('<')?;
    tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()
}

/// The value of the attribute with this local name.
pub(super) fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, String> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        if attribute.key.local_name().as_ref() == name.as_bytes()
            && attribute.key.as_namespace_binding().is_none()
        {
            let value = attribute.unescape_value().map_err(|error| error.to_string())?;
            return Ok(Some(value.into_owned()));
        }
    }
    Ok(None)
}

/// The text from its root on, with the entities that it declares expanded. Every line keeps its
/// number. The XML declaration goes too, since the encoding that it names has been dealt with.
pub(super) fn without_entities<'a>(text: &'a Text) -> Result<Text<'a>> {
    let content = &*text.content;
    let unclosed = || text.diagnostic(0..0, "a declaration or comment here is never closed");
    let (entities, body) = prolog(content).ok_or_else(unclosed)?;
    let start = content.len() - body.len();
    let mut out = String::with_capacity(content.len());
    out.extend(content[..start].matches('\n'));
    let fuel = (limits::ENTITY_GROWTH * content.len() + (1 << 20)).min(limits::BYTES);
    let mut expansion = Expansion { entities: &entities, out, fuel };
    expansion
        .push(body, 0)
        .map_err(|(at, cause)| text.diagnostic(start + at..start + at + 1, cause))?;
    Ok(Text { file: text.file.clone(), content: Cow::Owned(expansion.out) })
}

/// `None` for one that stands for another file.
type Entities<'a> = FxHashMap<&'a str, Option<String>>;

/// The entities that are declared before the root, and the text from there on.
fn prolog(mut rest: &str) -> Option<(Entities<'_>, &str)> {
    let mut entities = Entities::default();
    loop {
        rest = rest.trim_start();
        rest = match rest.as_bytes() {
            [b'<', b'!', b'-', b'-', ..] => rest.split_once("-->")?.1,
            [b'<', b'?', ..] => rest.split_once("?>")?.1,
            [b'<', b'!', ..] => {
                let (declaration, after) = rest.split_at(declaration_length(rest)?);
                if let Some((name, value)) = entity(declaration) {
                    entities.entry(name).or_insert(value);
                }
                after
            }
            [b']' | b'%', ..] => rest.split_once(['>', ';'])?.1,
            _ => return Some((entities, rest)),
        };
    }
}

/// Up to its `>`, or for a document type to the `[` after which its declarations follow.
fn declaration_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let last = text.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'[')
    });
    last.map(|last| last + 1)
}

fn entity(declaration: &str) -> Option<(&str, Option<String>)> {
    let inside = declaration.strip_prefix("<!ENTITY")?.strip_suffix('>')?.trim();
    let (name, value) = inside.split_once(char::is_whitespace)?;
    let quoted = |quote| value.trim_start().strip_prefix(quote)?.strip_suffix(quote);
    let value = quoted('"').or_else(|| quoted('\'')).map(|value| value.replace('\n', " "));
    // A quote must not end the attribute that the value lands in.
    let is_markup = value.as_ref().is_some_and(|value| value.contains('<'));
    let escaped = |value: String| value.replace('"', "&quot;").replace('\'', "&apos;");
    Some((name, if is_markup { value } else { value.map(escaped) }))
}

struct Expansion<'a> {
    entities: &'a Entities<'a>,
    out: String,
    /// Bytes of entities that may still be read.
    fuel: usize,
}

impl Expansion<'_> {
    /// An error has the offset of the reference in `text` that led to it.
    fn push(&mut self, text: &str, depth: usize) -> Result<(), (usize, String)> {
        let (mut copied, mut at) = (0, 0);
        while let Some(found) = memchr::memchr2(b'&', b'!', &text.as_bytes()[at..]) {
            let (sign, rest) = (at + found, &text[at + found..]);
            let through = |end| sign + rest.find(end).unwrap_or(rest.len());
            at = sign + 1;
            if text[..sign].ends_with('<') && rest.starts_with("!--") {
                at = through("-->");
            } else if text[..sign].ends_with('<') && rest.starts_with("![CDATA[") {
                at = through("]]>");
            } else if text[..sign].ends_with('<') && rest.starts_with('!') {
                return Err((sign, "a declaration cannot stand here".to_owned()));
            } else if let Some((name, value)) =
                reference(rest).and_then(|it| self.entities.get_key_value(it))
            {
                self.out.push_str(&text[copied..sign]);
                self.push_entity(name, value.as_deref(), depth).map_err(|cause| (sign, cause))?;
                at += name.len() + 1;
                copied = at;
            }
        }
        self.out.push_str(&text[copied..]);
        Ok(())
    }

    fn push_entity(&mut self, name: &str, value: Option<&str>, depth: usize) -> Result<(), String> {
        let external =
            || format!("the entity `{}` is another file, which is never read", clipped(name));
        let value = value.ok_or_else(external)?;
        let fuel = self.fuel.checked_sub(value.len()).filter(|_| depth < limits::INCLUDE_DEPTH);
        self.fuel = fuel.ok_or("this passes the limit on the expansion of entities")?;
        self.push(value, depth + 1).map_err(|(_, cause)| cause)
    }
}

/// The name in the `&name;` that `text` starts with, unless XML itself defines it.
fn reference(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    let name = &rest[..rest.bytes().take(NAME_LENGTH).position(|byte| byte == b';')?];
    (!matches!(name, "amp" | "lt" | "gt" | "quot" | "apos")).then_some(name)
}
