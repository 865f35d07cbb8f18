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

/// Commands that the help lists under one heading.
pub struct Group {
    pub heading: &'static str,
    pub commands: &'static [&'static str],
}

/// Declares each command under its heading: its variant, its module, and whether it takes `--at`.
macro_rules! commands {
    ($($heading:literal { $($variant:ident $module:ident $takes_at:literal,)* })*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($($variant($module::Args),)*)*
        }

        pub const GROUPS: &[Group] =
            &[$(Group { heading: $heading, commands: &[$(stringify!($module)),*] }),*];

        impl Command {
            pub fn run(self, cx: &mut Context) -> Result {
                match self {
                    $($(Command::$variant(args) => {
                        check_at(cx, stringify!($module), $takes_at)?;
                        $module::run(args, cx)
                    })*)*
                }
            }
        }
    };
}

commands! {
    "Start here" {
        Add add false,
        Query query true,
        Ask ask true,
        Why why true,
        Outline outline true,
        Diff diff true,
    }
    "Change the axioms" {
        Init init false,
        Retract retract false,
        Sync sync false,
        Resume resume false,
    }
    "Look inside" {
        Status status true,
        Axioms axioms true,
        Primes primes true,
        Abduce abduce true,
    }
    "Work on files, without a store" {
        Compile compile false,
        Convert convert false,
        Prove prove false,
        Consensus consensus false,
    }
    "History" {
        Log log true,
        Show show true,
        Tag tag true,
        Branch branch true,
        Switch switch false,
        Restore restore false,
        Merge merge false,
    }
    "Share and maintain a store" {
        Export export true,
        Import import false,
        Verify verify true,
        Gc gc false,
        Migrate migrate false,
    }
    "Set up the shell" {
        Completions completions false,
        Man man false,
    }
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
