use std::io::Write;

use kbctl_store::{FORMAT, Store};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};

/// Upgrade a store to this release's format
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl migrate && kbctl verify")]
pub struct Args {}

pub fn run(_: Args, cx: &mut Context) -> Result {
    cx.console.working("migrating");
    let found = Store::migrate(cx.store_path()?)?;
    cx.has_changed = found != FORMAT;
    if cx.json {
        cx.out.json(&json!({"format": FORMAT, "previous_format": found}))?;
    } else if found == FORMAT {
        writeln!(cx.out, "The store has the current format, {FORMAT}")?;
    } else {
        writeln!(cx.out, "Migrated the store from format {found} to {FORMAT}")?;
    }
    Ok(Exit::Done)
}
