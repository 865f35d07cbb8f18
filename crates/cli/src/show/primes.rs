//! Lists of primes, and the primes that a change gains and loses.

use std::io::{self, Write};

use kbctl_core::{
    Axiom, Clause, Count, Filter, Format, KnowledgeBase, PrimeChanges, Primes, Printer,
};
use serde_json::{Value, json};

use super::{count, grouped, joined, summary, texts};
use crate::context::Context;
use crate::failure::Result;
use crate::options::{FormatArg, ListArgs};

/// A terminal gets this many unless `--limit` asks for more: there may be 10⁷¹.
const ON_A_TERMINAL: usize = 1000;

/// How many items a listing may have.
pub fn cap(cx: &Context, limit: Option<usize>) -> Option<usize> {
    limit.or(cx.out.is_terminal().then_some(ON_A_TERMINAL))
}

/// A printer for clauses that come from those `axioms` of `kb`.
pub fn printer(
    kb: &KnowledgeBase,
    format: FormatArg,
    axioms: impl FnOnce() -> Result<Vec<Axiom>>,
) -> Result<Printer> {
    let printer = Printer::new(format.into());
    Ok(match format {
        FormatArg::Dimacs => printer.with_vocabulary(&axioms()?, &kb.symbols()?),
        FormatArg::Kb | FormatArg::Tptp => printer,
    })
}

/// A clause as JSON. Its text is TPTP if `format` is, and otherwise kb.
pub fn clause_json(clause: &Clause, format: FormatArg) -> Value {
    let printer = Printer::new(if format == FormatArg::Tptp { Format::Tptp } else { Format::Kb });
    json!({"clause": printer.clause(clause), "length": clause.len(), "id": clause.id().to_string()})
}

/// Lists `primes`. As JSON, each gets the keys of `tag` too.
pub fn list(
    cx: &mut Context,
    primes: &Primes,
    printer: &Printer,
    args: &ListArgs,
    tag: Value,
) -> Result<()> {
    let (summary, cap) = (primes.summary(), cap(cx, args.limit));
    let shown =
        cap.map(|cap| Count::from(cap as u64)).into_iter().fold(summary.primes(), Count::min);
    let clauses = primes.iter().take(cap.unwrap_or(usize::MAX));
    let stopped_by = summary.status().stopped_by();
    if cx.json {
        for clause in clauses {
            let mut object = clause_json(&clause, args.format);
            object["prime"] = stopped_by.is_none().into();
            cx.out.json(&joined(object, tag.clone()))?;
        }
    } else {
        if stopped_by.is_some() {
            let comment = args.format.comment();
            writeln!(
                cx.out,
                "{comment} partial: true consequences, which need be neither prime nor all"
            )?;
        }
        printer.write_clauses(&mut cx.out, &shown, clauses)?;
    }
    cx.out.finish()?;
    if args.limit.is_none() && shown < summary.primes() {
        let all = grouped(summary.primes());
        cx.console.note(format_args!(
            "these are the first {shown} of {all}; --limit or a pipe gets more"
        ));
    }
    summary::note_definitions(summary, &cx.console);
    Ok(())
}

/// The primes gained and lost that are to be shown.
pub struct Changes {
    gained: Primes,
    lost: Primes,
}

impl Changes {
    pub fn new(all: &PrimeChanges, filter: &Filter) -> Self {
        Changes { gained: all.gained().filtered(filter), lost: all.lost().filtered(filter) }
    }
}

/// The keys `gained` and `lost`, each a count and the first `limit` clauses, or null if unknown.
pub fn changes_json(changes: Option<&Changes>, limit: usize) -> Value {
    let side = |primes: &Primes| {
        let shortest = texts(primes.iter().take(limit));
        let (count, exact) = (primes.summary().primes().to_string(), is_exact(primes));
        json!({"count": count, "exact": exact, "shortest": shortest})
    };
    json!({"gained": changes.map(|c| side(&c.gained)), "lost": changes.map(|c| side(&c.lost))})
}

/// The first `limit` primes gained, and lost, under a heading each.
pub fn write_changes(
    out: &mut impl Write,
    changes: Option<&Changes>,
    limit: usize,
) -> io::Result<()> {
    let Some(changes) = changes else {
        return writeln!(out, "The primes gained and lost could not be counted within the limits.");
    };
    write_side(out, &changes.gained, ("gained", '+'), limit)?;
    write_side(out, &changes.lost, ("lost", '-'), limit)
}

fn write_side(
    out: &mut impl Write,
    primes: &Primes,
    (verb, sign): (&str, char),
    limit: usize,
) -> io::Result<()> {
    let total = primes.summary().primes();
    if total == Count::default() {
        return Ok(());
    }
    let heading = match is_exact(primes) {
        true => format!("{} {verb}", count(&total, "prime")),
        false => format!("{} {verb} among those found", count(&total, "consequence")),
    };
    let ending = match limit {
        0 => ".",
        _ if total > Count::from(limit as u64) => ", the shortest:",
        _ => ":",
    };
    writeln!(out, "{heading}{ending}")?;
    primes.iter().take(limit).try_for_each(|clause| writeln!(out, "  {sign} {clause}"))
}

fn is_exact(primes: &Primes) -> bool {
    primes.summary().status().stopped_by().is_none()
}
