use std::path::PathBuf;

use kbctl_store::Snapshot;

use crate::commit::{self, CommitArgs, Draft};
use crate::console::Console;
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;

/// Add axioms, and bring the stored primes up to date
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl add --init 'man(X) => mortal(X)' 'man(socrates)'
  kbctl add -f model.cnf -m 'The 2027 range'
  kbctl add --dry-run \"towing: 'Tow bar' => ~Electric\"")]
pub struct Args {
    /// Formulas to add
    #[arg(value_name = "FORMULA", required_unless_present = "files")]
    formulas: Vec<String>,
    /// Files to add: kb, TPTP or DIMACS; - is standard input
    #[arg(short, long = "file", value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
    /// Make the store if there is none
    #[arg(long)]
    init: bool,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let axioms = args.input.axioms(&args.formulas, &args.files, &cx.console)?;
    let draft = |head: Option<&Snapshot>, console: &Console| {
        let message = commit::message("add", &args.files, &args.formulas);
        Draft::new(head, message, |kb| Ok(kb.add(&axioms, &args.commit.limits(console))?))
    };
    if args.init && args.commit.dry_run && !cx.init_path().exists() {
        let draft = draft(None, &cx.console)?;
        return args.commit.conclude(cx, draft, |_, _| Ok(None));
    }
    let store = cx.store_or_init(args.init)?;
    args.commit.change_head(cx, &store, |head, console| draft(Some(head), console))
}
