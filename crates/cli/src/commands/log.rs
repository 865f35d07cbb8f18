use std::io::Write;

use kbctl_store::Snapshot;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::{snapshot, summary};

/// List the history, newest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl log -n 5
  kbctl log --all --json")]
pub struct Args {
    /// Where to start [default: HEAD, or that of --at]
    #[arg(value_name = "REV")]
    revision: Option<String>,
    /// Start at every branch and tag
    #[arg(long, conflicts_with = "revision")]
    all: bool,
    /// List at most N
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let tips = match &args.revision {
        _ if args.all => cx.named_snapshots()?,
        Some(revision) => vec![cx.resolve(revision)?],
        None => vec![cx.snapshot()?],
    };
    let names = cx.names()?;
    for entry in Snapshot::history_of(tips).take(args.limit.unwrap_or(usize::MAX)) {
        let entry = entry?;
        if cx.json {
            cx.out.json(&snapshot::json(&entry, &entry.summary(), &names))?;
        } else {
            let (subject, names) =
                (snapshot::subject(&entry), snapshot::decoration(&entry, &names));
            let merged: String =
                entry.parents().skip(1).map(|id| format!("; merges {id:.12}")).collect();
            let state = summary::line(&entry.summary());
            writeln!(cx.out, "{:.12}  {subject}{names}", entry.id())?;
            writeln!(cx.out, "{:12}  {}  {state}{merged}", "", snapshot::time(&entry))?;
        }
    }
    Ok(Exit::Done)
}
