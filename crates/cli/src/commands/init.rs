use std::io::Write;

use kbctl_store::Store;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::plain;

/// Create an empty store
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl init                     # in ./.kb
  kbctl init --store rules.store")]
pub struct Args {}

pub fn run(_: Args, cx: &mut Context) -> Result {
    let path = cx.new_store_path();
    let head = cx.change(|| Store::init(&path))?.head()?;
    let path = path.to_string_lossy();
    if cx.json {
        cx.out.json(&json!({"store": path, "snapshot": head.id().to_string()}))?;
    } else {
        writeln!(cx.out, "Made an empty store in {}", plain(&path))?;
    }
    Ok(Exit::Done)
}
