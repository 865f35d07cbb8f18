//! Telling an ontology from its start, which is never how a sensible file of statements starts.

use super::word::Word;

/// Bytes in which the first frame of an OBO file without `format-version` is looked for.
const OBO_HEADER: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Syntax {
    Functional,
    Obo,
    /// Or N-Triples, which is part of it.
    Turtle,
    /// RDF/XML or OWL/XML.
    Xml,
    /// Known only to be refused by name.
    Manchester,
}

impl Syntax {
    pub fn of(text: &str) -> Option<Self> {
        let start = after_comments(text, '#');
        let line = start.lines().next()?;
        let (word, rest) = split_word(start);
        let has_iri = line.split('<').skip(1).any(|rest| rest.starts_with(|c| !"=-~".contains(c)));
        let is_directive = ["prefix", "base"].iter().any(|it| word.eq_ignore_ascii_case(it));
        Some(match (word, rest.chars().next()?) {
            ("", '<') if is_xml(line) => Syntax::Xml,
            ("", '<') if has_iri => Syntax::Turtle,
            ("", '@') if matches!(split_word(&rest[1..]).0, "prefix" | "base") => Syntax::Turtle,
            ("Prefix" | "Ontology", '(') if is_functional(word, &rest[1..]) => Syntax::Functional,
            ("Prefix" | "Ontology", ':') if has_iri && !line.contains('\'') => Syntax::Manchester,
            _ if is_obo(after_comments(text, '!')) => Syntax::Obo,
            ("", '_' | '[') if has_iri && is_triple(line) => Syntax::Turtle,
            _ if is_directive && has_iri && is_triple(line) => Syntax::Turtle,
            _ => return None,
        })
    }
}

fn after_comments(mut text: &str, sign: char) -> &str {
    loop {
        text = text.trim_start();
        let Some(comment) = text.strip_prefix(sign) else { return text };
        text = comment.split_once('\n').map_or("", |(_, rest)| rest);
    }
}

fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    (word, rest.trim_start())
}

/// Whether the first `<` stands outside quotes and comments, where kb has none.
fn is_triple(line: &str) -> bool {
    !line.split('<').next().unwrap_or_default().contains(['\'', '"', '%', '#', '*'])
}

/// A tag starts with a name. One that has a colon needs attributes, or it is an IRI.
fn is_xml(line: &str) -> bool {
    let name = line[1..].split([' ', '\t', '>']).next().unwrap_or_default();
    let is_name = name.starts_with(char::is_alphabetic) && !name.contains(['/', '#']);
    let is_closed = line[1 + name.len()..].starts_with('>');
    name.starts_with(['?', '!']) || (is_name && !(is_closed && name.contains([':', '.'])))
}

fn is_functional(word: &str, inside: &str) -> bool {
    let inside = after_comments(inside, '#');
    let is_in_name = |c: char| c.is_alphanumeric() || "_-.".contains(c);
    let (first, rest) = inside.split_at(inside.find(|c| !is_in_name(c)).unwrap_or(inside.len()));
    let opens = Word::parse(first).is_some() && rest.trim_start().starts_with('(');
    rest.starts_with(':') || word == "Ontology" && (opens || inside.starts_with(['<', ')']))
}

fn is_obo(start: &str) -> bool {
    let is_frame = |line: &str| matches!(line.trim(), "[Term]" | "[Typedef]" | "[Instance]");
    let mut lines = start[..start.floor_char_boundary(OBO_HEADER)].lines();
    let first = lines.next().unwrap_or_default();
    let is_tag = |tag: &str| tag.bytes().all(|b| b.is_ascii_lowercase() || b"-_".contains(&b));
    match first.split_once(':') {
        Some(("format-version", _)) => true,
        Some((tag, _)) => is_tag(tag) && lines.any(is_frame),
        None => is_frame(first),
    }
}
