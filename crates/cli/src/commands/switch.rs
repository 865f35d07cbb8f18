use std::io::Write;

use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::{joined, snapshot};

/// Choose the branch that changes go to
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl switch main
  kbctl switch --create electric")]
pub struct Args {
    /// The branch
    name: String,
    /// Create the branch first, at the current version
    #[arg(short, long)]
    create: bool,
}

pub fn run(Args { name, create }: Args, cx: &mut Context) -> Result {
    let head = {
        let mut writer = cx.writer(&cx.store()?)?;
        cx.change(|| if create { writer.switch_to_new(&name) } else { writer.switch(&name) })?;
        writer.head().clone()
    };
    let summary = cx.summary(&head)?;
    if cx.json {
        cx.out.json(&joined(snapshot::brief_json(&head, &summary), json!({"branch": name})))?;
    } else {
        writeln!(cx.out, "On branch {name}, at {}", snapshot::line(&head, &summary))?;
    }
    Ok(Exit::Done)
}
