use std::io::Write;

use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::{joined, snapshot};
use crate::signals;

/// Make a new snapshot with the axioms and primes of an earlier one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl restore HEAD~1    # undo the last change
  kbctl restore v1 -m 'Back to the released rules'")]
pub struct Args {
    /// The version to go back to; nothing is compiled, and the history stays
    #[arg(value_name = "REV")]
    revision: String,
    /// The message of the snapshot
    #[arg(short, long, value_name = "TEXT")]
    message: Option<String>,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let store = cx.store()?;
    let mut writer = cx.writer(&store)?;
    let old = store.resolve(&args.revision)?;
    let message = args.message.unwrap_or_else(|| format!("restore {:.12}", old.id()));
    let new = signals::uninterrupted(move || writer.commit(&old.knowledge_base(), &message))?;
    if cx.json {
        cx.out.json(&joined(snapshot::brief_json(&new), json!({"committed": true})))?;
    } else {
        writeln!(cx.out, "Snapshot {}", snapshot::line(&new))?;
    }
    Ok(Exit::Done)
}
