use std::io::Write;

use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::{count, grouped};

/// Free disk space: delete the versions that no branch or tag leads to
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl gc    # needs room for a copy of what it keeps")]
pub struct Args {}

pub fn run(_: Args, cx: &mut Context) -> Result {
    let mut writer = cx.writer(&cx.store()?)?;
    cx.console.working("collecting");
    let done = writer.collect_garbage()?;
    cx.has_changed = true;
    drop(writer);
    let (before, after) = (done.bytes_before, done.bytes_after);
    if cx.json {
        cx.out.json(
            &json!({"objects": done.objects, "bytes_before": before, "bytes_after": after}),
        )?;
    } else {
        let (kept, [before, after]) =
            (count(done.objects, "object"), [before, after].map(kilobytes));
        writeln!(cx.out, "Kept {kept}: the store took {before}, and takes {after}")?;
    }
    Ok(Exit::Done)
}

fn kilobytes(bytes: u64) -> String {
    format!("{} KB", grouped(bytes.div_ceil(1000)))
}
