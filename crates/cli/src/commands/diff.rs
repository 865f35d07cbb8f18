use std::io::{self, Write};

use kbctl_core::{Axiom, Diff, Relation};
use kbctl_store::Snapshot;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::options::{FilterArgs, LimitArgs};
use crate::show::primes::Changes;
use crate::show::{axioms, count, joined, primes, summary};

/// Compare two versions: axioms, primes gained and lost, and which is stronger
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl diff                # what the last change did
  kbctl diff v1 HEAD --limit 50
  kbctl diff v1 HEAD --with Diesel --max-len 2   # only these of the primes")]
pub struct Args {
    /// The earlier version [default: the parent of B]
    #[arg(value_name = "A")]
    old: Option<String>,
    /// The later version [default: HEAD, or that of --at]
    #[arg(value_name = "B")]
    new: Option<String>,
    /// Show at most N axioms or primes of each kind
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    limit: usize,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let new = args.new.as_ref().map_or_else(|| cx.snapshot(), |revision| cx.resolve(revision))?;
    let old = match &args.old {
        Some(revision) => cx.resolve(revision)?,
        None => new
            .ancestors()
            .next()
            .transpose()?
            .ok_or_else(|| Failure::input("this version has no parent to compare it with"))?,
    };
    cx.console.working("comparing");
    let diff =
        old.knowledge_base().diff(&new.knowledge_base(), &args.limits.limits(&cx.console))?;
    let changes = diff.primes().map(|all| Changes::new(all, &args.filter.filter()));
    if cx.json {
        let facts = json!({
            "relation": words(diff.relation()).0,
            "from": old.id().to_string(),
            "to": new.id().to_string(),
            "added": axioms::json_list(diff.added()),
            "retracted": axioms::json_list(diff.retracted()),
        });
        cx.out.json(&joined(facts, primes::changes_json(changes.as_ref(), args.limit)))?;
    } else {
        write(&mut cx.out, (&old, &new), &diff, args.limit)?;
        primes::write_changes(&mut cx.out, changes.as_ref(), args.limit)?;
    }
    Ok(if diff.relation() == Relation::Unknown { Exit::Limit } else { Exit::Done })
}

fn write(
    out: &mut impl Write,
    (old, new): (&Snapshot, &Snapshot),
    diff: &Diff,
    limit: usize,
) -> io::Result<()> {
    writeln!(out, "from {:.12}: {}", old.id(), summary::line(&old.summary()))?;
    writeln!(out, "to   {:.12}: {}", new.id(), summary::line(&new.summary()))?;
    writeln!(out, "\n{}", words(diff.relation()).1)?;
    if !diff.added().is_empty() || !diff.retracted().is_empty() {
        writeln!(out)?;
    }
    write_axioms(out, diff.added(), ("added", "  + "), limit)?;
    write_axioms(out, diff.retracted(), ("retracted", "  - "), limit)?;
    if old.summary().fingerprint() != new.summary().fingerprint() {
        writeln!(out)?;
    }
    Ok(())
}

fn write_axioms(
    out: &mut impl Write,
    list: &[Axiom],
    (verb, sign): (&str, &str),
    limit: usize,
) -> io::Result<()> {
    if !list.is_empty() {
        writeln!(out, "{} {verb}:", count(list.len(), "axiom"))?;
    }
    axioms::write(out, sign, list, limit)
}

/// The relation for a program, and for a person.
fn words(relation: Relation) -> (&'static str, &'static str) {
    match relation {
        Relation::Equivalent => {
            ("equivalent", "The versions are equivalent: the same things follow.")
        }
        Relation::Stronger => {
            ("stronger", "The new version is stronger: all that followed still does, and more.")
        }
        Relation::Weaker => ("weaker", "The new version is weaker: less follows, and nothing new."),
        Relation::Incomparable => (
            "incomparable",
            "The versions are incomparable: something new follows, and something no longer does.",
        ),
        _ => (
            "unknown",
            "Which is stronger is unknown: a limit was reached; --effort or --timeout raises it.",
        ),
    }
}
