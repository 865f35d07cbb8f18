//! Axioms, with their labels and sources.

use std::io::{self, Write};

use kbctl_core::{Axiom, Labels};
use serde_json::{Value, json};

use super::page::{Span, name, words};
use super::{clipped, grouped, plain};

/// In a report, a longer path loses its first folders.
const LONGEST_PATH: usize = 40;

/// So many causes of a member are shown, and their formulas share so many characters.
const CAUSES_SHOWN: usize = 3;
const ROOM_FOR_CAUSES: usize = 60;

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
    let label = axiom.label().filter(|_| axiom.in_modelling_terms().is_none());
    let label = label.map(|label| format!("{label}: ")).unwrap_or_default();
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

/// "by heating (car.kb:16), A => B (car.kb:20)". A formula too long to glance at has just its place.
pub fn mentions(causes: &[Axiom], labels: &Labels) -> Vec<Span> {
    let (shown, mut spans) = (&causes[..causes.len().min(CAUSES_SHOWN)], Vec::new());
    let room = ROOM_FOR_CAUSES / shown.len().max(1);
    for axiom in shown {
        spans.push(words(if spans.is_empty() { "by " } else { ", " }));
        let text = axiom.label().map_or_else(|| labels.show_axiom(axiom), String::from);
        match source(axiom) {
            None => spans.push(name(clipped(&text, ROOM_FOR_CAUSES))),
            Some(place) if axiom.label().is_none() && text.chars().count() > room => {
                spans.push(name(place));
            }
            Some(place) => spans.extend([name(text), words(" ("), name(place), words(")")]),
        }
    }
    let more = causes.len() - shown.len();
    spans.extend((more > 0).then(|| words(format_args!(" and {} more", grouped(more)))));
    spans
}
