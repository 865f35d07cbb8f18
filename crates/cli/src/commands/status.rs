use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::options::stored_limit;
use crate::show::snapshot::subject;
use crate::show::{joined, summary};

/// Summarise a version: its size, whether it is complete, and its fingerprint
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl status
  kbctl status --at HEAD~2 --json")]
pub struct Args {}

pub fn run(_: Args, cx: &mut Context) -> Result {
    let snapshot = cx.snapshot()?;
    let summary = cx.summary(&snapshot)?;
    if cx.json {
        cx.out.json(&joined(
            summary::json(&summary),
            json!({"snapshot": snapshot.id().to_string()}),
        ))?;
    } else {
        let subject = subject(&snapshot);
        let title = format!("{:.12}  {subject}", snapshot.id());
        summary::write(&mut cx.out, ("snapshot", title.trim_end()), &summary, stored_limit)?;
    }
    cx.out.finish();
    summary::note_definitions(&summary, &cx.console);
    Ok(Exit::Done)
}
