use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kbctl_store::{Bundle, Error};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::show::{joined, snapshot};

/// Read a bundle into the store
///
/// A new store becomes a copy of the bundle. Any other keeps what it has, and gets the branches and
/// tags of the bundle under the name of the file: `main` of supplier.kbb becomes `supplier/main`.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl import --init backup.kbb
  kbctl import supplier.kbb && kbctl merge supplier/main")]
pub struct Args {
    /// The bundle; - is standard input
    file: PathBuf,
    /// Make the store if there is none
    #[arg(long)]
    init: bool,
}

pub fn run(Args { file, init }: Args, cx: &mut Context) -> Result {
    let (bundle, label) = if file == Path::new("-") {
        (Bundle::read(io::stdin().lock(), "standard input"), "imported".into())
    } else {
        (Bundle::open(&file), file.file_stem().unwrap_or_default().to_string_lossy())
    };
    let bundle = bundle.map_err(|error| match error {
        Error::BadBundle { .. } => Failure::input(error),
        _ => error.into(),
    })?;
    let store = cx.store_or_init(init)?;
    let mut writer = cx.writer(&store)?;
    cx.console.working("importing");
    let names = writer.import(&bundle, &label)?;
    cx.has_changed = true;
    let head = writer.head().clone();
    drop(writer);
    let summary = cx.summary(&head)?;
    if cx.json {
        let imported: Value = names.iter().map(snapshot::name_json).collect();
        cx.out
            .json(&joined(snapshot::brief_json(&head, &summary), json!({"imported": imported})))?;
        return Ok(Exit::Done);
    }
    for name in &names {
        let (kind, text) = (snapshot::kind(name), name.as_str());
        writeln!(cx.out, "Imported {kind} {text} at {:.12}", name.snapshot())?;
    }
    writeln!(cx.out, "The head is {}", snapshot::line(&head, &summary))?;
    cx.out.finish();
    let theirs = bundle.names().current().snapshot();
    let branch = names.iter().find(|name| !name.is_tag() && name.snapshot() == theirs);
    if let Some(branch) = branch.filter(|_| theirs != head.id()) {
        cx.console.hint(format_args!("`kbctl merge {}` brings in its axioms", branch.as_str()));
    }
    Ok(Exit::Done)
}
