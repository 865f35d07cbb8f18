//! Lists of primes.

use std::io::Write;

use kbctl_core::{Axiom, Clause, Count, KnowledgeBase, Primes, Printer};
use serde_json::{Value, json};

use super::{grouped, joined, summary};
use crate::console::Console;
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
        FormatArg::Tptp => printer.with_vocabulary(&[], &kb.symbols()?),
        FormatArg::Kb => printer,
    })
}

/// A clause as JSON. Its text is TPTP if `format` is, and otherwise kb.
pub fn clause_json(clause: &Clause, format: FormatArg, printer: &Printer) -> Value {
    let text = if format == FormatArg::Tptp { printer.clause(clause) } else { clause.to_string() };
    json!({"clause": text, "length": clause.len(), "id": clause.id().to_string()})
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
            let mut object = clause_json(&clause, args.format, printer);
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
    cx.out.flush()?;
    if let Some(cap) = cap.filter(|_| args.limit.is_none()) {
        note_cap(cap, summary.primes(), "", &cx.console);
    }
    summary::note_definitions(summary, &cx.console);
    Ok(())
}

/// Says so if a terminal got only the first `cap` of `all` items, which are `what`.
pub fn note_cap(cap: usize, all: Count, what: &str, console: &Console) {
    if Count::from(cap as u64) < all {
        let (shown, all) = (grouped(cap), grouped(all));
        console.note(format_args!(
            "these are the first {shown} of {all}{what}; --limit or a pipe gets more"
        ));
    }
}
