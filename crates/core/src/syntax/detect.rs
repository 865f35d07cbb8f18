//! Telling the format from the content, since `.cnf` is used for both DIMACS and TPTP.

use super::lexer::Lexer;
use super::token::Tag;
use super::{Dialect, Format, names};

/// Only a file is taken for DIMACS without a header: a typed `0` is no empty clause.
pub(super) fn format(text: &str, is_file: bool) -> Format {
    if starts_as_tptp(text) {
        Format::Tptp
    } else if starts_as_dimacs(text, is_file) {
        Format::Dimacs
    } else {
        Format::Kb
    }
}

fn starts_as_tptp(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Dialect::Tptp);
    let [word, bracket, first] = std::array::from_fn(|_| lexer.next());
    let word = &text[word.span()];
    let includes = word == "include" && first.tag == Tag::Quoted;
    bracket.tag == Tag::Open && (includes || names::is_tptp_language(word))
}

/// Whether the first line that DIMACS would not skip is a header or a row of numbers.
fn starts_as_dimacs(text: &str, is_file: bool) -> bool {
    let is_skipped = |line: &&str| line.is_empty() || line.starts_with(['c', 'C', '%', '#']);
    let Some(line) = text.lines().map(str::trim).find(|line| !is_skipped(line)) else {
        return false;
    };
    let is_number = |word: &str| word.parse::<i128>().is_ok();
    match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["p" | "P", kind, ..] if kind.eq_ignore_ascii_case("cnf") => true,
        ["p" | "P", kind, count] => kind.starts_with(char::is_alphabetic) && is_number(count),
        _ if !is_file => false,
        [_] => line == "0",
        [first, second, ..] => is_number(first) && is_number(second),
        [] => false,
    }
}
