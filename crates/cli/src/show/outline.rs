//! The members of an outline, one by one, and their numbers.

use std::io::{self, Write};

use kbctl_core::{Clause, Literal, Member, Outline, OutlineChanges, OutlineKind, OutlineSummary};
use serde_json::{Map, Value, json};

use super::{count, csv, grouped, texts};

/// The kinds whose members have two literals.
pub const PAIRS: [OutlineKind; 3] =
    [OutlineKind::Implies, OutlineKind::Excludes, OutlineKind::Either];

pub const CSV_HEADER: [&str; 4] = ["kind", "clause", "first", "second"];

/// A member, or an implication that stands for some.
pub struct Entry {
    pub kind: OutlineKind,
    pub clause: Clause,
}

impl From<Member> for Entry {
    fn from(member: Member) -> Self {
        Entry { kind: member.kind(), clause: member.clause().clone() }
    }
}

impl Entry {
    pub fn json(&self, clause: String) -> Value {
        let (kind, predicates) = (self.kind.to_string(), texts(self.predicates()));
        json!({"kind": kind, "clause": clause, "predicates": predicates})
    }

    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let (kind, clause) = (self.kind.to_string(), self.clause.to_string());
        let cells = [&*kind, &*clause].into_iter().chain(self.predicates()).chain(["", ""]);
        csv::write_row(out, cells.take(CSV_HEADER.len()))
    }

    fn predicates(&self) -> impl Iterator<Item = &str> {
        self.clause.literals().iter().map(|literal| literal.predicate().name())
    }
}

pub fn clauses(outline: &Outline) -> impl Iterator<Item = Clause> {
    outline.iter().map(|member| member.clause().clone())
}

/// A member as a person would say it, and as `query` and `why` take it: `A => B`, `A => ~B`.
pub fn statement(member: &Clause) -> String {
    match member.literals() {
        [first, second] if first.to_string().starts_with('~') => {
            format!("{} => {second}", atom(first))
        }
        _ => member.to_string(),
    }
}

/// A literal without its sign.
pub fn atom(literal: &Literal) -> String {
    let text = literal.to_string();
    text.strip_prefix('~').map(String::from).unwrap_or(text)
}

/// How many members there are of each kind that occurs, and of each that could.
pub fn by_kind(summary: &OutlineSummary) -> Vec<(OutlineKind, u64)> {
    let inconsistent =
        (summary.count(OutlineKind::Inconsistent) > 0).then_some(OutlineKind::Inconsistent);
    let kinds = OutlineKind::ALL.iter().copied().chain(inconsistent);
    kinds.map(|kind| (kind, summary.count(kind))).collect()
}

pub fn summary_json(summary: &OutlineSummary) -> Value {
    counts_json(summary, &by_kind(summary))
}

/// The `outline` object for so many members of the outline that `summary` describes.
pub fn counts_json(summary: &OutlineSummary, counts: &[(OutlineKind, u64)]) -> Value {
    let by_kind = counts.iter().map(|(kind, n)| (kind.to_string(), n.to_string().into()));
    let mut object = json!({
        "status": summary.status().to_string(),
        "primes": counts.iter().map(|(_, n)| n).sum::<u64>().to_string(),
        "by_kind": by_kind.collect::<Map<_, _>>(),
    });
    if let Some(reason) = summary.status().stopped_by() {
        object["stopped_by"] = reason.to_string().into();
    }
    object
}

/// "9 certain, 1 impossible and 3 implications", or "nothing".
pub fn census(counts: impl IntoIterator<Item = (OutlineKind, u64)>) -> String {
    let phrase = |(kind, n)| match kind {
        OutlineKind::Always => format!("{} certain", grouped(n)),
        OutlineKind::Never => format!("{} impossible", grouped(n)),
        OutlineKind::Implies => count(n, "implication"),
        OutlineKind::Excludes => count(n, "exclusion"),
        OutlineKind::Either => count(n, "alternative"),
        _ => "everything follows".into(),
    };
    let phrases: Vec<String> = counts.into_iter().filter(|(_, n)| *n > 0).map(phrase).collect();
    match phrases.split_last() {
        None => "nothing".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// The object `outline_changes`, with the first `limit` members of each side.
pub fn changes_json(changes: &OutlineChanges, limit: usize) -> Value {
    let side = |side: &Outline| {
        let (count, shortest) = (side.summary().members(), texts(clauses(side).take(limit)));
        json!({"count": count.to_string(), "shortest": shortest})
    };
    let (gained, lost) = (side(changes.gained()), side(changes.lost()));
    let mut object = json!({"exact": changes.is_exact(), "gained": gained, "lost": lost});
    if let Some(reason) = changes.stopped_by() {
        object["stopped_by"] = reason.to_string().into();
    }
    object
}
