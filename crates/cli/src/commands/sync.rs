use std::mem::ManuallyDrop;
use std::path::PathBuf;

use kbctl_core::Change;

use crate::commit::{self, CommitArgs, Draft, earlier};
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;

/// Make the axioms those of the files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl sync --init model.cnf
  kbctl sync rules.kb facts/ --over can --fail-on gained")]
pub struct Args {
    /// The whole knowledge base, as files and folders; DIMACS atoms are matched by name
    #[arg(value_name = "FILE", required_unless_present = "more")]
    files: Vec<PathBuf>,
    /// The same, written as for `add`
    #[arg(short = 'f', long = "file", value_name = "FILE", num_args = 1..)]
    more: Vec<PathBuf>,
    /// Make the store if there is none
    #[arg(long)]
    init: bool,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let files = [args.files, args.more].concat();
    let axioms = ManuallyDrop::new(args.input.axioms(&[], &files, &cx.console)?);
    args.commit.change_or_init(cx, args.init, |head, console| {
        let history = head.into_iter().flat_map(earlier);
        let change = Change::replacing(&axioms).with_history(history).reviewed();
        let message = commit::message("sync", &files, &[]);
        Draft::new(head, message, |kb| Ok(kb.apply(change, &args.commit.limits(console))?))
    })
}
