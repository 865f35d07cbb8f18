//! Axioms, with their labels and sources.

use std::io::{self, Write};

use kbctl_core::Axiom;
use serde_json::{Value, json};

use super::page::{Span, name, words};
use super::{grouped, plain};
use crate::labels::Labels;

/// In a report, a longer path loses its first folders.
const LONGEST_PATH: usize = 40;

pub fn json(axiom: &Axiom) -> Value {
    let (file, line) = axiom.source().unzip();
    json!({
        "axiom": axiom.to_string(),
        "label": axiom.label(),
        "file": file,
        "line": line,
        "id": axiom.id().to_string(),
    })
}

pub fn json_list(axioms: &[Axiom]) -> Value {
    axioms.iter().map(json).collect()
}

/// "engine: Diesel => ~Electric  (car.kb:3)".
pub fn line(axiom: &Axiom, labels: &Labels) -> String {
    let source = axiom.source().map(|(file, line)| format!("  ({file}:{line})"));
    plain(&format!("{}{}", statement(axiom, labels), source.unwrap_or_default()))
}

/// "engine: Diesel => ~Electric".
pub fn statement(axiom: &Axiom, labels: &Labels) -> String {
    let label = axiom.label().map(|label| format!("{label}: ")).unwrap_or_default();
    label + &labels.show_axiom(axiom)
}

/// "(car.kb:3)", or nothing if it is from no file.
pub fn place(axiom: &Axiom) -> Vec<Span> {
    source(axiom).map_or_else(Vec::new, |source| vec![words("("), name(source), words(")")])
}

/// "car.kb:3".
pub fn source(axiom: &Axiom) -> Option<String> {
    let (file, line) = axiom.source()?;
    let mut tail = file;
    while let Some((_, rest)) = tail.split_once('/').filter(|_| tail.len() > LONGEST_PATH) {
        tail = rest;
    }
    let dots = if tail.len() < file.len() { ".../" } else { "" };
    Some(format!("{dots}{tail}:{line}"))
}

/// The first `limit` of `axioms`, each after `prefix`.
pub fn write(
    out: &mut impl Write,
    prefix: &str,
    axioms: &[Axiom],
    limit: usize,
    labels: &Labels,
) -> io::Result<()> {
    axioms
        .iter()
        .take(limit)
        .try_for_each(|axiom| writeln!(out, "{prefix}{}", line(axiom, labels)))?;
    if axioms.len() > limit {
        writeln!(out, "{prefix}... and {} more", grouped(axioms.len() - limit))?;
    }
    Ok(())
}
