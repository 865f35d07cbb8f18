//! A place among the tokens of a file, which is cheap to copy and come back to.

use std::borrow::Cow;

use super::lexer::{Kind, Lexer, Token};
use crate::syntax::diagnostic::clipped;
use crate::syntax::features::model::Place;
use crate::syntax::text::Text;
use crate::syntax::{Diagnostic, Result, names};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a Text<'a>,
    lexer: Lexer<'a>,
    pub token: Token<'a>,
    /// Where the token before it ends.
    end: usize,
    /// Of the line that it is in, and `None` past the last.
    pub indent: Option<usize>,
}

/// A name, with the aliases or folders before it.
pub(super) struct Reference<'a> {
    pub parts: Vec<Cow<'a, str>>,
    pub place: Place<'a>,
}

impl Reference<'_> {
    pub fn name(&self) -> String {
        self.parts.join(".")
    }
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        let (mut lexer, indent) = Lexer::new(&text.content);
        let token = lexer.next();
        Cursor { text, lexer, token, end: 0, indent: (token.kind != Kind::End).then_some(indent) }
    }

    pub fn advance(&mut self) {
        self.end = self.token.start + self.token.text.len();
        self.token = self.lexer.next();
    }

    pub fn peek(&self) -> Token<'a> {
        self.lexer.clone().next()
    }

    /// Whether it is at this keyword or sign. Nothing in quotes is one.
    pub fn is(&self, text: &str) -> bool {
        self.token.text == text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.is(text).then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, text: &str, wanted: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// Whether no space stands before the token.
    pub fn is_attached(&self) -> bool {
        self.end == self.token.start
    }

    pub fn is_at_line_end(&self) -> bool {
        matches!(self.token.kind, Kind::Line(_) | Kind::End)
    }

    pub fn end_line(&mut self, wanted: &str) -> Result<()> {
        self.indent = match self.token.kind {
            Kind::Line(indent) => Some(indent),
            Kind::End => None,
            _ => return Err(self.expected(wanted)),
        };
        self.advance();
        Ok(())
    }

    /// Whether the line is indented further than `outer`.
    pub fn is_within(&self, outer: usize) -> bool {
        self.indent.is_some_and(|indent| indent > outer)
    }

    pub fn place(&self) -> Place<'a> {
        let Token { start, text, line, .. } = self.token;
        Place { text: self.text, span: start..start + text.len(), line }
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        self.place().error(match self.token.kind {
            Kind::Unclosed if self.is("/*") => "this comment is never closed".into(),
            Kind::Unclosed => "this quote is not closed on its line".into(),
            Kind::Line(_) => format!("expected {wanted}, found the end of the line"),
            Kind::End => format!("expected {wanted}, found the end of the file"),
            _ => format!("expected {wanted}, found `{}`", clipped(self.token.text)),
        })
    }

    pub fn reference(&mut self, wanted: &str) -> Result<Reference<'a>> {
        let (mut place, mut parts) = (self.place(), vec![self.name(wanted)?]);
        while self.eat(".") {
            parts.push(self.name("a name")?);
        }
        place.span.end = self.end;
        Ok(Reference { parts, place })
    }

    pub fn name(&mut self, wanted: &str) -> Result<Cow<'a, str>> {
        let mut name = self.token.text.chars();
        match self.token.kind {
            Kind::Word => {}
            Kind::Name => _ = (name.next(), name.next_back()),
            _ => return Err(self.expected(wanted)),
        }
        let unfit = || self.place().error("a name cannot hold a control character");
        let name = names::as_if_quoted(name.as_str()).ok_or_else(unfit)?;
        self.advance();
        Ok(name)
    }
}

/// For what UVL has beyond its Boolean level.
pub(super) fn beyond_logic(what: &str, place: &Place) -> Diagnostic {
    let error = place.error(format!("{what} beyond Boolean logic"));
    error.with_hint("only UVL's Boolean level is read, with group cardinalities")
}
