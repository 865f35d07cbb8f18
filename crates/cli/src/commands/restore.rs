use std::io::Write;

use kbctl_core::Limits;
use kbctl_store::Writer;
use serde_json::json;

use crate::commit;
use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::{joined, summary};

/// Go back to an earlier version, by saving it again as the newest
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl restore HEAD~1    # undo the last change
  kbctl restore v1 -m 'Back to the released rules'")]
pub struct Args {
    /// The version to go back to; nothing is compiled, and the history stays
    #[arg(value_name = "REV")]
    revision: String,
    /// Describe the change, for `kbctl log`
    #[arg(short, long, value_name = "TEXT")]
    message: Option<String>,
    /// Show what would be restored, and save nothing
    #[arg(long)]
    dry_run: bool,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let store = cx.store()?;
    let writer = (!args.dry_run).then(|| cx.writer(&store)).transpose()?;
    let (head, old) = (store.head()?, store.resolve(&args.revision)?);
    let (idle, kb) = (head.has_the_content_of(&old), cx.outlined(&old, &Limits::default())?);
    let message = args.message.unwrap_or_else(|| format!("restore {:.12}", old.id()));
    let commit = |mut writer: Writer| cx.change(|| writer.commit(&kb, &message));
    let saved = writer.filter(|_| !idle).map(commit).transpose()?;
    if cx.json {
        let id = saved.as_ref().unwrap_or(&head).id().to_string();
        let facts = json!({"snapshot": id, "committed": saved.is_some()});
        cx.out.json(&joined(summary::json(&kb.summary()), facts))?;
    } else {
        writeln!(cx.out, "{}", commit::outcome(saved.as_ref(), idle, &kb.summary()))?;
    }
    Ok(Exit::Done)
}
