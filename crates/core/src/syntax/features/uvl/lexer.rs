//! The tokens of UVL. Line ends count only outside brackets, and then tell the next indentation.

use crate::syntax::names;

/// A tab goes to the next multiple of this.
const TAB: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, a bare name or a number.
    Word,
    /// In double quotes.
    Name,
    /// In single quotes.
    String,
    /// A connective, a bracket, or any other character.
    Sign,
    /// The end of a line, before one that is indented so far.
    Line(usize),
    End,
    /// A quote or comment without its end.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    pub line: u32,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    content: &'a str,
    at: usize,
    line: u32,
    brackets: usize,
}

impl<'a> Lexer<'a> {
    /// With the indentation of the first line that has a token.
    pub fn new(content: &'a str) -> (Self, usize) {
        let mut lexer = Lexer { content, at: 0, line: 1, brackets: 0 };
        let indent = lexer.next_line();
        (lexer, indent)
    }

    pub fn next(&mut self) -> Token<'a> {
        self.skip_blanks();
        while self.brackets > 0 && self.rest().starts_with('\n') {
            self.next_line();
        }
        let (start, line, rest) = (self.at, self.line, self.rest());
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('\n') => {
                let indent = self.next_line();
                (if self.rest().is_empty() { Kind::End } else { Kind::Line(indent) }, 0)
            }
            Some('"') => quoted(rest, Kind::Name, |c| c == '"'),
            Some('\'') => quoted(rest, Kind::String, |c| c == '\''),
            Some(c) if names::straight(c) == '"' => {
                quoted(rest, Kind::Name, |c| names::straight(c) == '"')
            }
            Some(c) if names::straight(c) == '\'' => {
                quoted(rest, Kind::String, |c| names::straight(c) == '\'')
            }
            Some(c) if names::continues_word(c) => (Kind::Word, word_length(rest)),
            Some('/') if rest.starts_with("/*") => (Kind::Unclosed, 2),
            Some(c) => (Kind::Sign, self.sign_length(c)),
        };
        self.at += length;
        Token { kind, text: &rest[..length], start, line }
    }

    fn rest(&self) -> &'a str {
        &self.content[self.at..]
    }

    fn sign_length(&mut self, first: char) -> usize {
        const LONG: [&str; 9] = ["<=>", "=>", "==", "<=", ">=", "!=", "..", "->", "<->"];
        match first {
            '(' | '[' | '{' => self.brackets += 1,
            ')' | ']' | '}' => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        let long = LONG.iter().find(|sign| self.rest().starts_with(**sign));
        long.map_or(first.len_utf8(), |sign| sign.len())
    }

    /// Goes past the lines that have no token, and tells the indentation of the next.
    fn next_line(&mut self) -> usize {
        loop {
            let blanks = self.rest().bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
            let step =
                |column, byte| if byte == b' ' { column + 1 } else { (column / TAB + 1) * TAB };
            let indent = blanks.fold(0, step);
            self.skip_blanks();
            if !self.rest().starts_with('\n') {
                return indent;
            }
            (self.at, self.line) = (self.at + 1, self.line + 1);
        }
    }

    /// Spaces and comments, up to the end of the line.
    fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b' ' | b'\t' | b'\x0c', ..] => 1,
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    let Some((comment, _)) = rest[2..].split_once("*/") else { return };
                    self.line += comment.matches('\n').count() as u32;
                    comment.len() + 4
                }
                _ => return,
            };
        }
    }
}

fn quoted(text: &str, kind: Kind, closes: impl Fn(char) -> bool) -> (Kind, usize) {
    match text.char_indices().skip(1).find(|&(_, c)| c == '\n' || closes(c)) {
        Some((end, quote)) if quote != '\n' => (kind, end + quote.len_utf8()),
        _ => (Kind::Unclosed, text.ceil_char_boundary(1)),
    }
}

fn word_length(text: &str) -> usize {
    let ascii = names::ascii_word_length(text.as_bytes());
    let continues = |c| names::continues_word(c) || "#§%?\\'’;".contains(c);
    text[ascii..].find(|c| !continues(c)).map_or(text.len(), |more| ascii + more)
}
