//! Cuts kb or TPTP text into tokens.
//!
//! It works on bytes and allocates nothing. It never fails: what is wrong becomes a token that no
//! grammar accepts, so the usual path carries no error.

use super::kb::Hash;
use super::token::{Tag, Token};
use super::{Dialect, names, number};

/// The directives that were passed over.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub count: u32,
    /// The line of the first.
    pub first: u32,
}

impl Passed {
    pub const NONE: Passed = Passed { count: 0, first: u32::MAX };

    pub fn add(&mut self, line: u32) {
        *self = Passed { count: self.count + 1, first: self.first.min(line) };
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    line: u32,
    pub passed: Passed,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Lexer { text, dialect, at: 0, line: 1, passed: Passed::NONE }
    }

    #[inline]
    pub fn next(&mut self) -> Token {
        let line_before = self.line;
        self.skip_layout();
        let (start, line) = (self.at, self.line);
        let (tag, length) = self.token();
        self.at += length;
        Token {
            tag,
            starts_line: line > line_before,
            line,
            start: start as u32,
            end: self.at as u32,
        }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn skip_layout(&mut self) {
        loop {
            match self.rest() {
                [b' ' | b'\t' | 0x0b | 0x0c, ..] => self.at += 1,
                [b'\n', ..] => (self.at, self.line) = (self.at + 1, self.line + 1),
                [b'#', b'a'..=b'z', ..] if self.stops_at_hash() => return,
                [b'/', b'/', ..] if !self.slashes_start_comment() => return,
                rest @ ([b'%' | b'#', ..] | [b'/', b'/', ..]) => {
                    self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
                }
                [b'/', b'*', ..] if self.skip_block_comment() => {}
                _ => return,
            }
        }
    }

    #[cold]
    fn stops_at_hash(&mut self) -> bool {
        let kb = self.dialect == Dialect::Kb;
        match if kb { Hash::of(&self.text[self.at + 1..]) } else { Hash::Comment } {
            Hash::Harmless => self.passed.add(self.line),
            Hash::Refused(_) => return true,
            Hash::Comment => {}
        }
        false
    }

    /// They do not within a name such as `http://a`, nor in Prolog's division `X // 2.`
    #[cold]
    fn slashes_start_comment(&self) -> bool {
        let (before, after) =
            (&self.text[..self.at], self.text[self.at + 2..].trim_start_matches(' '));
        let (operand, rest) = after.split_at(names::ascii_word_length(after.as_bytes()));
        let is_operand =
            operand.starts_with(|c: char| c.is_ascii_digit()) || names::is_variable(operand);
        let follows_term =
            before.trim_end_matches(' ').ends_with(|c| c == ')' || names::continues_word(c));
        let divides = follows_term
            && is_operand
            && rest.trim_start_matches(' ').starts_with(['.', ',', ')', ';']);
        self.dialect == Dialect::Kb
            && !divides
            && !before.ends_with(|c| c == ':' || names::continues_word(c))
    }

    #[cold]
    fn skip_block_comment(&mut self) -> bool {
        let inside = &self.rest()[2..];
        let Some(length) = memchr::memmem::find(inside, b"*/") else { return false };
        self.line += memchr::memchr_iter(b'\n', &inside[..length]).count() as u32;
        self.at += length + 4;
        true
    }

    #[inline]
    fn token(&self) -> (Tag, usize) {
        match self.rest() {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Tag::Word, self.word_length(0)),
            [b'(', ..] => (Tag::Open, 1),
            [b')', ..] => (Tag::Close, 1),
            [b',', ..] => (Tag::Comma, 1),
            [b'.', ..] => (Tag::Period, 1),
            [b'|', b'|', ..] if self.dialect == Dialect::Kb => (Tag::Or, 2),
            [b'|', ..] => (Tag::Or, 1),
            [b'~', b'|', ..] => (Tag::Nor, 2),
            [b'~', b'&', ..] => (Tag::Nand, 2),
            [b'~', ..] => (Tag::Not, 1),
            _ => self.rarer_token(),
        }
    }

    fn rarer_token(&self) -> (Tag, usize) {
        let kb = self.dialect == Dialect::Kb;
        match self.rest() {
            [] => (Tag::End, 0),
            [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => self.number(),
            [b'$', ..] => self.defined_word(),
            [b'[', ..] => (Tag::OpenSquare, 1),
            [b']', ..] => (Tag::CloseSquare, 1),
            [b';', ..] => (Tag::Semicolon, 1),
            [b':', b'-', ..] if kb => (Tag::If, 2),
            [b':', ..] => (Tag::Colon, 1),
            [b'&', b'&', ..] if kb => (Tag::And, 2),
            [b'&', ..] => (Tag::And, 1),
            [b'=', b'>', ..] => (Tag::Implies, 2),
            [b'-', b'>', ..] if kb => (Tag::Implies, 2),
            [b'<', b'=', b'>', ..] => (Tag::Iff, 3),
            [b'<', b'-', b'>', ..] if kb => (Tag::Iff, 3),
            [b'<', b'-', ..] if kb => (Tag::If, 2),
            [b'#', ..] => (Tag::Hashed, self.word_length(1)),
            [b'<', b'~', b'>', ..] => (Tag::Xor, 3),
            [b'<', b'>', ..] => (Tag::Stray, 2),
            [b'=', b'\\', b'=', ..] => (Tag::Stray, 3),
            [b'\\', b'=', b'=', ..] if kb => (Tag::Test, 3),
            [b'\\' | b'<' | b'>', b'=', ..] | [b'=', b'<', ..] if kb => (Tag::Test, 2),
            [b'<' | b'>', ..] if kb => (Tag::Test, 1),
            [b'<', b'=', ..] => (Tag::ImpliedBy, 2),
            [b'=', ..] => (Tag::Equals, 1),
            [b'!', b'=', ..] => (Tag::NotEquals, 2),
            [b'!', ..] => (Tag::Bang, 1),
            [b'?', ..] => (Tag::Question, 1),
            [b'/', b'*', ..] => (Tag::UnclosedComment, 2),
            _ => self.token_by_character(),
        }
    }

    fn token_by_character(&self) -> (Tag, usize) {
        let first = self.text[self.at..].chars().next().unwrap_or_default();
        let tag = match first {
            _ if names::straight(first) == '\'' => return self.quoted(first, Tag::Quoted),
            _ if names::straight(first) == '"' => return self.quoted(first, Tag::DoubleQuoted),
            _ if names::starts_word(first) => return (Tag::Word, self.word_length(0)),
            _ if self.dialect == Dialect::Tptp => Tag::Stray,
            '¬' => Tag::Not,
            '∧' => Tag::And,
            '∨' => Tag::Or,
            '→' | '⇒' | '⟶' | '⟹' => Tag::Implies,
            '↔' | '⇔' | '⟷' | '⟺' => Tag::Iff,
            '≠' => Tag::NotEquals,
            '≤' | '≥' => Tag::Test,
            '∀' => Tag::ForAll,
            '∃' => Tag::Exists,
            '⊤' => Tag::True,
            '⊥' => Tag::False,
            _ => Tag::Stray,
        };
        (tag, first.len_utf8())
    }

    /// The length up to the end of the word that continues after `skipped` bytes.
    #[inline]
    fn word_length(&self, skipped: usize) -> usize {
        let rest = self.rest();
        let ascii = skipped + names::ascii_word_length(&rest[skipped..]);
        if rest.get(ascii).is_none_or(u8::is_ascii) {
            return ascii;
        }
        let beyond = &self.text[self.at + ascii..];
        ascii + beyond.find(|c| !names::continues_word(c)).unwrap_or(beyond.len())
    }

    /// A number, or in kb a name such as `3D`.
    fn number(&self) -> (Tag, usize) {
        let length = number::length(self.rest());
        match self.word_length(0) {
            word if word > length && self.dialect == Dialect::Kb => (Tag::Word, word),
            _ => (Tag::Number, length),
        }
    }

    fn defined_word(&self) -> (Tag, usize) {
        let length = self.word_length(if self.rest().starts_with(b"$$") { 2 } else { 1 });
        match &self.rest()[..length] {
            b"$true" => (Tag::True, length),
            b"$false" => (Tag::False, length),
            _ => (Tag::Defined, length),
        }
    }

    /// A straight quote is closed by a straight one, a typographic quote by any of its kind.
    /// In kb, a straight one that is doubled stands for itself.
    fn quoted(&self, opening: char, tag: Tag) -> (Tag, usize) {
        let closes = |c| {
            c == opening || (!opening.is_ascii() && names::straight(c) == names::straight(opening))
        };
        let may_double = self.dialect == Dialect::Kb && opening.is_ascii();
        let mut escaped = false;
        for (offset, c) in self.text[self.at..].char_indices().skip(1) {
            if c == '\n' {
                break;
            } else if may_double
                && c == opening
                && !escaped
                && self.rest().get(offset + 1) == Some(&(c as u8))
            {
                escaped = true;
                continue;
            } else if closes(c) && !escaped {
                return (tag, offset + c.len_utf8());
            }
            escaped = c == '\\' && !escaped;
        }
        (Tag::UnclosedQuote, opening.len_utf8())
    }
}
