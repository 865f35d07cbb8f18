//! The status and size of a knowledge base.

use std::io::{self, Write};

use kbctl_core::{Count, Status, StopReason, Summary};
use serde_json::{Map, Value, json};

use super::{count, grouped, outline};
use crate::console::Console;

const BAR_WIDTH: f64 = 30.0;

/// A histogram with more lengths than this puts several on a row.
const MOST_ROWS: usize = 40;

pub fn json(summary: &Summary) -> Value {
    let by_length =
        summary.by_length().map(|(length, n)| (length.to_string(), n.to_string().into()));
    let mut object = json!({
        "status": summary.status().to_string(),
        "axioms": summary.axioms(),
        "primes": summary.primes().to_string(),
        "by_length": by_length.collect::<Map<_, _>>(),
        "fingerprint": summary.fingerprint().to_string(),
        "outline": summary.outline().map(outline::summary_json),
    });
    if let Some(reason) = summary.status().stopped_by() {
        object["stopped_by"] = reason.to_string().into();
    }
    if summary.definitions() > 0 {
        object["definitions"] = summary.definitions().into();
    }
    object
}

/// What to call the compiled clauses: those of a partial result need not be prime.
pub fn noun(summary: &Summary) -> &'static str {
    if summary.status().stopped_by().is_some() { "consequence" } else { "prime" }
}

/// As [`primes_line`], but where the primes are partial it speaks of a complete outline first.
pub fn line(summary: &Summary) -> String {
    match (summary.status(), summary.outline()) {
        (Status::Partial(reason), Some(outline)) if outline.status() == Status::Complete => {
            let (axioms, members) =
                (count(summary.axioms(), "axiom"), count(outline.members(), "clause"));
            format!("{axioms}, complete outline of {members}; other primes partial ({reason})")
        }
        _ => primes_line(summary),
    }
}

/// "complete, 2 axioms, 3 primes".
pub fn primes_line(summary: &Summary) -> String {
    let (status, axioms) = (summary.status(), count(summary.axioms(), "axiom"));
    let clauses = count(summary.primes(), noun(summary));
    match status {
        Status::Inconsistent => format!("{status}, {axioms}"),
        Status::Partial(reason) => format!("{status} ({reason}), {axioms}, {clauses} found"),
        _ => format!("{status}, {axioms}, {clauses}"),
    }
}

/// The summary over several lines, after `first` and before a histogram of lengths. `explain`
/// names the limit that left it partial.
pub fn write(
    out: &mut impl Write,
    first: (&str, &str),
    summary: &Summary,
    explain: fn(StopReason) -> &'static str,
) -> io::Result<()> {
    let status = match summary.status() {
        Status::Partial(reason)
            if summary.outline().is_some_and(|o| o.status() == Status::Complete) =>
        {
            format!("partial beyond the outline: {}", explain(reason))
        }
        Status::Partial(reason) => format!("partial: {}", explain(reason)),
        Status::Inconsistent => "inconsistent: everything follows".into(),
        status => status.to_string(),
    };
    let clauses = format!("{}s", noun(summary));
    let mut row = |name: &str, value: &str| writeln!(out, "{name:<13}{value}");
    row(first.0, first.1)?;
    row("axioms", &grouped(summary.axioms()))?;
    if let Some(short) = summary.outline().filter(|o| o.status() != Status::Inconsistent) {
        row(
            "outline",
            &format!("{}: {}", short.status(), outline::census(outline::by_kind(short))),
        )?;
    }
    row("status", &status)?;
    row(&clauses, &grouped(summary.primes()))?;
    row("fingerprint", &summary.fingerprint().to_string())?;
    write_histogram(out, &clauses, &summary.by_length().collect::<Vec<_>>())
}

fn write_histogram(out: &mut impl Write, title: &str, counts: &[(usize, Count)]) -> io::Result<()> {
    let row = |group: &[(usize, Count)]| {
        let (shortest, longest) = (group[0].0, group[group.len() - 1].0);
        let lengths =
            if group.len() == 1 { shortest.to_string() } else { format!("{shortest}-{longest}") };
        (lengths, group.iter().map(|(_, n)| n.clone()).sum::<Count>())
    };
    let rows: Vec<_> = counts.chunks(counts.len().div_ceil(MOST_ROWS).max(1)).map(row).collect();
    let Some(most) = rows.iter().map(|(_, n)| n).max() else { return Ok(()) };
    let left = rows.iter().map(|(lengths, _)| lengths.len()).fold("length".len(), usize::max);
    let right = grouped(most).len().max(title.len());
    writeln!(out, "\n{:>left$}  {title:>right$}", "length")?;
    for (lengths, n) in &rows {
        let bar = "#".repeat((share(n, most) * BAR_WIDTH).round() as usize);
        writeln!(out, "{}", format!("{lengths:>left$}  {:>right$}  {bar}", grouped(n)).trim_end())?;
    }
    Ok(())
}

/// `part / whole`, even where neither fits a float.
fn share(part: &Count, whole: &Count) -> f64 {
    let exponent = whole.to_string().len();
    let scaled = |n: &Count| format!("{n}e-{exponent}").parse::<f64>().unwrap_or(0.0);
    scaled(part) / scaled(whole)
}

/// Says so where the primes hold predicates that the user never wrote.
pub fn note_definitions(summary: &Summary, console: &Console) {
    if summary.definitions() > 0 {
        console.note(format_args!(
            "the primes include {} that stand for class expressions or large subformulas; \
             --over selects those of your own predicates",
            count(summary.definitions(), "definition")
        ));
    }
}
