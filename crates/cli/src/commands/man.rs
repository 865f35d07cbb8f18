use std::io::Write;
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use serde_json::json;

use crate::Cli;
use crate::context::Context;
use crate::failure::{Exit, Failure, Result};

/// Print a man page, or write them all
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl man add | man -l -
  kbctl man -o ~/.local/share/man/man1")]
pub struct Args {
    /// The command [default: kbctl itself]
    command: Option<String>,
    /// Write every page into this folder
    #[arg(short, long, value_name = "DIR", conflicts_with = "command")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    if let Some(folder) = &args.output {
        return write_all(cli, folder, cx);
    }
    let command = match &args.command {
        Some(name) => cli
            .find_subcommand(name)
            .ok_or_else(|| Failure::input(format!("there is no command `{name}`")))?,
        None => &cli,
    };
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    if cx.json {
        cx.out.json(&json!({"page": String::from_utf8_lossy(&page)}))?;
    } else {
        cx.out.write_all(&page)?;
    }
    Ok(Exit::Done)
}

fn write_all(cli: clap::Command, folder: &Path, cx: &mut Context) -> Result {
    let pages = 1 + cli.get_subcommands().count();
    let written =
        std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(cli, folder));
    written.map_err(|error| {
        Failure::input(format!("cannot write to {}: {error}", folder.display()))
    })?;
    cx.has_changed = true;
    if cx.json {
        cx.out.json(&json!({"pages": pages}))?;
    } else {
        writeln!(cx.out, "Wrote {pages} pages")?;
    }
    Ok(Exit::Done)
}
