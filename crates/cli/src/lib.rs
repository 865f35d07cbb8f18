//! The `kbctl` command: arguments, files, progress and output.
//!
//! It is a library only so that the Python package can offer the same command. To embed kbctl,
//! use `kbctl-core` and `kbctl-store`.

mod batch;
mod commands;
mod commit;
mod console;
mod context;
mod direct;
mod failure;
mod help;
mod input;
mod names;
mod naming;
mod options;
mod output;
mod pool;
mod review;
mod show;
mod signals;
mod version;

use std::ffi::OsString;

use clap::{FromArgMatches, Parser};

use commands::Command;
use context::{Context, Globals};

/// Works out what follows from rules, facts, ontologies and feature models, and keeps every version.
#[derive(Parser)]
#[command(name = "kbctl", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(flatten)]
    globals: Globals,
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Example:
  kbctl add --init 'man(X) => mortal(X)' 'man(socrates)'
  kbctl query 'mortal(socrates)'

`kbctl help COMMAND` gives the flags and examples of a command.

Exit codes:
  0  done, or yes          3  a limit was reached
  1  no, or refused        4  the store is missing, damaged, busy or too new
  2  bad usage or input";

/// Runs a command line, whose first word is the program's name, and gives the exit code.
/// It takes over the process's signals. Outside the stable API.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let mut matches = help::grouped().get_matches_from(args);
    let Cli { globals, command } =
        Cli::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit());
    signals::install();
    let mut cx = Context::new(globals);
    let outcome = command.run(&mut cx);
    cx.close(outcome).into()
}
