//! OWL's functional syntax, which is the model written out.

use std::borrow::Cow;
use std::ops::Range;

use super::model::{Form, Name, Names, Ontology, Place, Prefixes, Value};
use super::word::Word;
use crate::syntax::diagnostic::clipped;
use crate::syntax::text::{Lines, Text};
use crate::syntax::{Diagnostic, Result, limits};

pub(super) fn read(text: &Text, file: u32, ontology: &mut Ontology) -> Result<()> {
    let mut lines = Lines::new(&text.content);
    read_placed(text, ontology, |at| Place { file, line: lines.at(at) })
}

/// `place` tells where an axiom that starts at an offset counts as standing.
pub(super) fn read_placed(
    text: &Text,
    ontology: &mut Ontology,
    mut place: impl FnMut(usize) -> Place,
) -> Result<()> {
    let (prefixes, anonymous) = (Prefixes::standard(), Names::default());
    let mut parser = Parser { text, token: 0..0, ontology, prefixes, anonymous };
    parser.advance()?;
    while parser.eat("Prefix")? {
        parser.prefix()?;
    }
    parser.expect("Ontology")?;
    parser.expect("(")?;
    while !parser.eat(")")? {
        let place = place(parser.token.start);
        match parser.form(0)? {
            Form::Name(title) if parser.ontology.is_at_start(place) => {
                _ = parser.ontology.titles.insert(title)
            }
            form => parser.ontology.state(form, place),
        }
    }
    if parser.token.is_empty() { Ok(()) } else { Err(parser.unexpected("the end of the text")) }
}

impl Ontology {
    fn is_at_start(&self, place: Place) -> bool {
        self.axioms.last().is_none_or(|(_, last)| last.file != place.file)
    }
}

struct Parser<'a> {
    text: &'a Text<'a>,
    /// The next to be read. It is empty at the end.
    token: Range<usize>,
    ontology: &'a mut Ontology,
    prefixes: Prefixes,
    anonymous: Names,
}

impl<'a> Parser<'a> {
    fn next(&self) -> &'a str {
        &self.text.content[self.token.clone()]
    }

    fn advance(&mut self) -> Result<&'a str> {
        let (passed, content) = (self.next(), &*self.text.content);
        let mut rest = content[self.token.end..].trim_ascii_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, rest)| rest).trim_ascii_start();
        }
        let start = content.len() - rest.len();
        let unclosed = || self.text.diagnostic(start..start + 1, "this is never closed");
        self.token = start..start + token_length(rest.as_bytes()).ok_or_else(unclosed)?;
        Ok(passed)
    }

    fn eat(&mut self, token: &str) -> Result<bool> {
        if self.next() == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    fn error(&self, cause: String) -> Diagnostic {
        self.text.diagnostic(self.token.clone(), cause)
    }

    fn unexpected(&self, expected: &str) -> Diagnostic {
        self.error(match self.next() {
            "" => format!("expected {expected}, but the text ends"),
            found => format!("expected {expected}, found `{}`", clipped(found)),
        })
    }

    fn prefix(&mut self) -> Result<()> {
        self.expect("(")?;
        let prefix = self.next().strip_suffix(':').ok_or_else(|| self.unexpected("a prefix"))?;
        self.advance()?;
        self.expect("=")?;
        let iri = full_iri(self.next()).ok_or_else(|| self.unexpected("an IRI"))?;
        self.prefixes.declare(prefix, iri);
        self.advance()?;
        self.expect(")")
    }

    fn form(&mut self, depth: usize) -> Result<Form> {
        let token = self.next();
        let form = match token.as_bytes() {
            [b'(', ..] => return self.arguments(Word::List, depth),
            [b'"', ..] => return self.literal(),
            [] | [b')' | b'=', ..] => return Err(self.unexpected("an expression or `)`")),
            [b'_', b':', ..] => Form::Anonymous(self.anonymous.intern(token).0),
            [b'<', ..] => Form::Name(self.name()?),
            _ if token.contains(':') => Form::Name(self.name()?),
            digits if digits.iter().all(u8::is_ascii_digit) => {
                Form::Cardinality(token.parse().unwrap_or(u64::MAX))
            }
            _ => {
                let unknown = || self.error(format!("`{}` is not a word of OWL 2", clipped(token)));
                let word = Word::parse(token).ok_or_else(unknown)?;
                self.advance()?;
                return self.arguments(word, depth);
            }
        };
        self.advance().map(|_| form)
    }

    fn arguments(&mut self, word: Word, depth: usize) -> Result<Form> {
        limits::check_expression_depth(depth).map_err(|cause| self.error(cause))?;
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.eat(")")? {
            match self.form(depth + 1)? {
                Form::Apply(Word::Annotation, _) => {}
                argument => arguments.push(argument),
            }
        }
        Ok(word.of(arguments))
    }

    /// The name that the next token is.
    fn name(&mut self) -> Result<Name> {
        let token = self.next();
        let iri =
            full_iri(token).map(Cow::from).or_else(|| self.prefixes.expand(token).map(Cow::from));
        let unknown = || self.error(format!("the prefix of `{}` is not declared", clipped(token)));
        let iri = iri.ok_or_else(unknown)?;
        Ok(self.ontology.names.intern(&iri))
    }

    fn literal(&mut self) -> Result<Form> {
        let quoted = self.advance()?;
        let mut value = Value::string(&unescaped(&quoted[1..quoted.len() - 1]), "");
        if let Some(language) = self.next().strip_prefix('@') {
            value.language = language.into();
            self.advance()?;
        } else if self.eat("^^")? {
            value.datatype = self.name()?;
            self.advance()?;
        }
        Ok(Form::Literal(Box::new(value)))
    }
}

/// `None` for a string or an IRI without an end.
fn token_length(rest: &[u8]) -> Option<usize> {
    match rest {
        [b'(' | b')' | b'=', ..] => Some(1),
        [b'^', b'^', ..] => Some(2),
        [b'<', ..] => {
            memchr::memchr2(b'>', b'\n', rest).filter(|&at| rest[at] == b'>').map(|at| at + 1)
        }
        [b'"', ..] => {
            let mut at = 1;
            loop {
                at += memchr::memchr2(b'"', b'\\', rest.get(at..)?)? + 1;
                if rest[at - 1] == b'"' {
                    return Some(at);
                }
                at += 1;
            }
        }
        _ => {
            let ends = |byte: &u8| byte.is_ascii_whitespace() || b"()=<\"".contains(byte);
            Some(rest.iter().position(ends).unwrap_or(rest.len()))
        }
    }
}

fn full_iri(token: &str) -> Option<&str> {
    token.strip_prefix('<')?.strip_suffix('>')
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut chars = text.chars().peekable();
    let next = || match chars.next()? {
        '\\' => chars.next_if(|next| matches!(next, '\\' | '"')).or(Some('\\')),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}
