//! The commands, one a file: its arguments, with their help, and a function `run`.

mod abduce;
mod add;
mod ask;
mod axioms;
mod branch;
mod compile;
mod completions;
mod consensus;
mod convert;
mod diff;
mod export;
mod gc;
mod import;
mod init;
mod log;
mod man;
mod merge;
mod migrate;
mod outline;
mod primes;
mod prove;
mod query;
mod restore;
mod resume;
mod retract;
mod show;
mod status;
mod switch;
mod sync;
mod tag;
mod verify;
mod why;

use crate::context::Context;
use crate::failure::{Failure, Result};

/// Declares each command: its variant, its module, and whether `--at` means anything to it.
macro_rules! commands {
    ($($variant:ident $module:ident $takes_at:literal,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(self, cx: &mut Context) -> Result {
                match self {
                    $(Command::$variant(args) => {
                        check_at(cx, stringify!($module), $takes_at)?;
                        $module::run(args, cx)
                    })*
                }
            }
        }
    };
}

commands! {
    Init init false,
    Add add false,
    Retract retract false,
    Sync sync false,
    Resume resume false,

    Status status true,
    Axioms axioms true,
    Outline outline true,
    Primes primes true,
    Query query true,
    Ask ask true,
    Why why true,
    Abduce abduce true,

    Compile compile false,
    Prove prove false,
    Convert convert false,
    Consensus consensus false,

    Log log true,
    Show show true,
    Diff diff true,
    Tag tag true,
    Branch branch true,
    Switch switch false,
    Restore restore false,
    Merge merge false,

    Export export true,
    Import import false,
    Verify verify true,
    Gc gc false,
    Migrate migrate false,

    Completions completions false,
    Man man false,
}

fn check_at(cx: &Context, command: &str, takes_at: bool) -> Result<()> {
    match cx.at {
        Some(_) if !takes_at => Err(Failure::input(format!("`{command}` does not take --at"))
            .hint(
                "--at chooses the version to read; changes go to the head of the current branch",
            )),
        _ => Ok(()),
    }
}
