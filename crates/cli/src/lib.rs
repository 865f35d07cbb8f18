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

use clap::Parser;

use commands::Command;
use context::{Context, Globals};

/// Compiles rules to their prime implicates, keeps every version, and answers from them.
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

Exit codes:
  0  done, or yes          3  a limit was reached
  1  no, or refused        4  the store is missing, damaged, busy or too new
  2  bad usage or input";

/// Runs a command line, whose first word is the program's name, and gives the exit code.
/// It takes over the process's signals. Outside the stable API.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let Cli { globals, command } = Cli::parse_from(args);
    signals::install();
    let mut cx = Context::new(globals);
    let outcome = command.run(&mut cx);
    cx.close(outcome).into()
}
