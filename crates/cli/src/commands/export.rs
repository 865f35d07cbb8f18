use std::io::Write;
use std::path::{Path, PathBuf};

use kbctl_store::{Bundle, Error};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::show::{count, plain};

/// Write all branches and tags, with their history, to one file: a bundle
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl export backup.kbb
  kbctl export v1.kbb --at v1    # only v1 and its history")]
pub struct Args {
    /// The bundle to write
    file: PathBuf,
    /// Replace the file even if it is not a bundle
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let (file, name) = (&args.file, args.file.to_string_lossy());
    if file == Path::new("-") {
        return Err(Failure::input("a bundle is written to a file, not to standard output"));
    }
    let has_content = file.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if has_content && !args.force && !Bundle::is_bundle(file) {
        return Err(Failure::input(format!("{name} is there, and is not a bundle"))
            .hint("--force replaces it"));
    }
    cx.console.working("exporting");
    let store = cx.store()?;
    let written = match &cx.at {
        Some(revision) => store.resolve(revision)?.export(file),
        None => store.export(file),
    };
    written.map_err(|error| match &error {
        Error::Io { path, .. } if !path.starts_with(store.path()) => Failure::input(error),
        _ => error.into(),
    })?;
    cx.has_changed = true;
    let bundle = Bundle::open(file)?;
    let (snapshots, head) = (bundle.verify()?.snapshots, bundle.head()?.id().to_string());
    if cx.json {
        cx.out.json(&json!({"bundle": name, "snapshot": head, "snapshots": snapshots}))?;
    } else {
        writeln!(cx.out, "Wrote {} to {}", count(snapshots, "snapshot"), plain(&name))?;
    }
    Ok(Exit::Done)
}
