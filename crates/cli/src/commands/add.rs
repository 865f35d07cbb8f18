use std::mem::ManuallyDrop;
use std::path::PathBuf;

use kbctl_core::Change;

use crate::commit::{self, CommitArgs, Draft};
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;

/// Add axioms, and bring the outline and the primes up to date
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl add --init 'man(X) => mortal(X)' 'man(socrates)'
  kbctl add -f model.cnf -m 'The 2027 range'
  kbctl add 'subgroup(interns, ops)' --over can --fail-on gained
  kbctl add --dry-run \"towing: 'Tow bar' => ~Electric\"")]
pub struct Args {
    /// Formulas to add
    #[arg(value_name = "FORMULA", required_unless_present = "files")]
    formulas: Vec<String>,
    /// Files or folders to add: kb, TPTP, DIMACS or tables; - is standard input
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
    let axioms = ManuallyDrop::new(args.input.axioms(&args.formulas, &args.files, &cx.console)?);
    args.commit.change_or_init(cx, args.init, |head, console| {
        let message = commit::message("add", &args.files, &args.formulas);
        let change = Change::default().adding(&axioms).reviewed();
        Draft::new(head, message, |kb| Ok(kb.apply(change, &args.commit.limits(console))?))
    })
}
