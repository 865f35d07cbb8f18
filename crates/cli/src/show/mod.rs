//! How results look, as text and as JSON.

pub mod axioms;
pub mod csv;
pub mod dot;
pub mod findings;
pub mod firings;
pub mod outline;
pub mod overview;
pub mod page;
pub mod primes;
pub mod proof;
pub mod snapshot;
pub mod summary;
pub mod tree;
pub mod tstp;
pub mod verdict;

use std::fmt::Display;

use kbctl_core::Literal;
use serde_json::Value;

/// `text` with its control characters spelled out, so that it can neither steer a terminal nor
/// start a line.
pub fn plain(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let moves_text = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if moves_text || character.is_control() && character != '\t' {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// `text`, or its first `longest` characters and three dots.
pub fn clipped(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// A number with commas between the thousands.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "1 axiom", "2,048 axioms".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// The keys of one JSON object followed by those of another.
pub fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

/// A JSON list of the items as text.
pub fn texts(items: impl IntoIterator<Item = impl Display>) -> Value {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// The literals joined by `&`.
pub fn conjunction(literals: &[Literal]) -> String {
    let texts: Vec<String> = literals.iter().map(Literal::to_string).collect();
    if texts.is_empty() { "$true".into() } else { texts.join(" & ") }
}
