use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use crate::Cli;
use crate::context::Context;
use crate::failure::{Exit, Result};

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl completions bash > ~/.local/share/bash-completion/completions/kbctl")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    // The generator panics if its output fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "kbctl", &mut script);
    if cx.json {
        cx.out.json(
            &json!({"shell": args.shell.to_string(), "script": String::from_utf8_lossy(&script)}),
        )?;
    } else {
        cx.out.write_all(&script)?;
    }
    Ok(Exit::Done)
}
