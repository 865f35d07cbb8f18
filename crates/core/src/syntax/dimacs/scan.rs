//! The first pass over DIMACS text: the header, the clauses as numbers, and the comments.

use std::ops::Range;

use crate::syntax::diagnostic::clipped;
use crate::syntax::slips::{Slip, Warnings};
use crate::syntax::text::Text;
use crate::syntax::{Diagnostic, Result, collector, limits};

/// What `p cnf ATOMS CLAUSES` declares. Neither count sizes an allocation.
struct Header {
    span: Range<usize>,
    atoms: u64,
    clauses: u64,
}

/// Where a clause starts in the text, and where it ends among the literals.
struct Row {
    line: u32,
    end: u32,
}

#[derive(Default)]
pub(super) struct File {
    /// What follows the `c` of each comment line.
    pub comments: Vec<Range<usize>>,
    /// The highest atom in any clause.
    pub highest: u32,
    /// Those of all clauses, in order.
    pub literals: Vec<i32>,
    header: Option<Header>,
    rows: Vec<Row>,
}

impl File {
    /// How many atoms there are, used or not.
    pub fn atom_count(&self) -> u64 {
        self.header.as_ref().map_or(0, |header| header.atoms).max(self.highest.into())
    }

    /// Each clause, with its line.
    pub fn clauses(&self) -> impl Iterator<Item = (u32, &[i32])> {
        let mut start = 0;
        self.rows.iter().map(move |row| {
            let end = row.end as usize;
            (row.line, &self.literals[std::mem::replace(&mut start, end)..end])
        })
    }
}

struct Scanner<'a> {
    text: &'a Text<'a>,
    bytes: &'a [u8],
    at: usize,
    line: u32,
    file: File,
    /// The line on which the unfinished clause started.
    open: Option<u32>,
    last_literal: Range<usize>,
    /// Whether no clause has followed SATLIB's closing `%`.
    closed: bool,
    /// How many lines end within a clause, and where the first of them ends.
    broken_lines: (u64, Option<u32>),
}

pub(super) fn scan(text: &Text, warnings: &mut Warnings) -> Result<File> {
    let mut scanner = Scanner {
        text,
        bytes: text.content.as_bytes(),
        at: 0,
        line: 1,
        file: File::default(),
        open: None,
        last_literal: 0..0,
        closed: false,
        broken_lines: (0, None),
    };
    scanner.run()?;
    scanner.finish_last_clause()?;
    scanner.check_counts(warnings);
    Ok(scanner.file)
}

impl Scanner<'_> {
    fn run(&mut self) -> Result<()> {
        while let Some(byte) = self.bytes.get(self.at) {
            match byte {
                b' ' | b'\t' | 0x0b | 0x0c => self.at += 1,
                b'0'..=b'9' | b'-' | b'+' => self.number()?,
                b'\n' => self.end_line(),
                b'c' | b'C' => self.comment(),
                b'%' | b'#' => self.foreign_comment(),
                b'p' | b'P' => self.header()?,
                _ => return Err(self.not_a_number(self.at)),
            }
        }
        Ok(())
    }

    fn end_line(&mut self) {
        if self.open.is_some() {
            let (count, first) = self.broken_lines;
            self.broken_lines = (count + 1, first.or(Some(self.line)));
        }
        self.at += 1;
        self.line += 1;
    }

    fn rest_of_line(&mut self) -> Range<usize> {
        let (start, rest) = (self.at, &self.bytes[self.at..]);
        self.at += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        start..self.at
    }

    /// A comment after a clause is about that clause, and names nothing.
    fn comment(&mut self) {
        let before = self.bytes[..self.at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        let line = self.rest_of_line();
        if before.is_none_or(|&byte| byte == b'\n') && self.file.comments.len() < limits::STATEMENTS
        {
            self.file.comments.push(line.start + 1..line.end);
        }
    }

    fn foreign_comment(&mut self) {
        let line = self.rest_of_line();
        self.closed |= self.text.content[line].trim_end() == "%" && !self.file.rows.is_empty();
    }

    fn header(&mut self) -> Result<()> {
        let span = self.rest_of_line();
        let error = |cause: &str| self.text.diagnostic(span.clone(), cause);
        if self.file.header.is_some() {
            return Err(
                error("this is a second header").with_hint("give each formula a file of its own")
            );
        }
        let words = self.text.content[span.clone()].split_whitespace();
        let words: Vec<&str> =
            words.take_while(|w| !matches!(*w, "c" | "%" | "#")).take(5).collect();
        let (atoms, clauses) = match words[1..] {
            [kind, ..] if !kind.eq_ignore_ascii_case("cnf") => {
                return Err(error(&format!(
                    "`p {}` is not supported: only `p cnf` is",
                    clipped(kind)
                )));
            }
            [_, atoms, clauses] => count(atoms).zip(count(clauses)),
            _ => None,
        }
        .ok_or_else(|| error("expected `p cnf`, the number of atoms and the number of clauses"))?;
        self.file.header = Some(Header { span, atoms, clauses });
        Ok(())
    }

    #[inline]
    fn number(&mut self) -> Result<()> {
        let (start, sign) = (self.at, self.bytes[self.at]);
        let digits = start + usize::from(!sign.is_ascii_digit());
        let (mut end, mut value) = (digits, 0u64);
        while let Some(digit @ b'0'..=b'9') = self.bytes.get(end) {
            value = value * 10 + u64::from(digit - b'0');
            end += 1;
            if value > limits::DIMACS_ATOM.into() {
                let cause = format!(
                    "this passes the limit of {} for an atom's number",
                    limits::DIMACS_ATOM
                );
                return Err(self.text.diagnostic(start..end, cause));
            }
        }
        let is_apart =
            self.bytes.get(end).is_none_or(|next| matches!(next, 0..=b' ' | b'%' | b'#'));
        if end == digits || !is_apart || (value == 0 && digits > start) {
            return Err(self.not_a_number(start));
        }
        self.at = end;
        if value == 0 {
            return self.zero(start);
        }
        self.open.get_or_insert(self.line);
        self.last_literal = start..end;
        self.file.highest = self.file.highest.max(value as u32);
        self.file.literals.push(if sign == b'-' { -(value as i32) } else { value as i32 });
        self.check_size(start)
    }

    /// Ends a clause. An empty one after `%` or after those declared is only an end mark.
    #[inline]
    fn zero(&mut self, at: usize) -> Result<()> {
        let is_surplus = |header: &Header| self.file.rows.len() as u64 >= header.clauses;
        if self.open.is_some()
            || !(self.closed || self.file.header.as_ref().is_some_and(is_surplus))
        {
            self.end_clause();
        }
        self.check_size(at)
    }

    fn end_clause(&mut self) {
        let line = self.open.take().unwrap_or(self.line);
        self.file.rows.push(Row { line, end: self.file.literals.len() as u32 });
        self.closed = false;
    }

    #[inline]
    fn check_size(&self, at: usize) -> Result<()> {
        collector::check_size(self.file.rows.len(), self.file.literals.len())
            .map_err(|cause| self.text.diagnostic(at..self.at, cause))
    }

    #[cold]
    fn not_a_number(&self, at: usize) -> Diagnostic {
        let word = self.text.content[at..].split_whitespace().next().unwrap_or_default();
        let cause = format!("expected a literal or 0, found `{}`", clipped(word));
        let error = self.text.diagnostic(at..at + word.len(), cause);
        match word.as_bytes() {
            [b'a' | b'e'] => error.with_hint("the quantifiers of QDIMACS are not supported"),
            [b'x', ..] => error.with_hint("XOR clauses are not supported"),
            _ => error,
        }
    }

    fn finish_last_clause(&mut self) -> Result<()> {
        if self.open.is_none() {
            return Ok(());
        }
        self.end_clause();
        let found = self.file.rows.len() as u64;
        let cause = match &self.file.header {
            Some(header) if header.clauses == found => return Ok(()),
            Some(header) => format!("the file ends within clause {found} of {}", header.clauses),
            None => format!("the file ends within clause {found}"),
        };
        let error = self.text.diagnostic(self.last_literal.clone(), cause);
        Err(error.with_hint("the file may be cut short; every clause ends with 0"))
    }

    fn check_counts(&self, warnings: &mut Warnings) {
        let (text, found) = (self.text, self.file.rows.len() as u64);
        let Some(Header { span, atoms, clauses }) = &self.file.header else {
            let cause = "there is no `p cnf` line to check the clauses against";
            return warnings.add(Slip::Header, || Diagnostic::new(text.file.as_deref(), cause));
        };
        if *clauses != found {
            let cause = format!("the header declares {clauses} clauses, but the file has {found}");
            let warning = text.diagnostic(span.clone(), cause);
            warnings.add(Slip::Header, || match self.broken_lines {
                (broken, Some(first)) if found + broken == *clauses => warning.with_hint(format!(
                    "{broken} lines, from line {first} on, lack a closing 0 and were joined to the next"
                )),
                _ => warning,
            });
        }
        if *atoms < self.file.highest.into() {
            let cause = format!(
                "the header declares {atoms} atoms, but the file uses atom {}",
                self.file.highest
            );
            warnings.add(Slip::Header, || text.diagnostic(span.clone(), cause));
        }
    }
}

/// A count in the header. One too large to hold is as good as any other that is never reached.
fn count(word: &str) -> Option<u64> {
    word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(u64::MAX))
}
