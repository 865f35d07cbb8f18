use std::mem::ManuallyDrop;
use std::path::PathBuf;

use kbctl_core::Change;

use crate::commit::{self, CommitArgs, Draft, earlier};
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::FileFlag;

/// Add and retract axioms so that the store matches the given files
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl sync --init model.cnf
  kbctl sync rules.kb facts/ --over can --fail-on gained")]
pub struct Args {
    /// The whole knowledge base, as files and folders; DIMACS atoms are matched by name
    #[arg(value_name = "FILE", required_unless_present = "flagged")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    more: FileFlag,
    /// Make the store if there is none
    #[arg(long)]
    init: bool,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let files = args.more.after(&args.files);
    let axioms = ManuallyDrop::new(args.input.axioms(&[], &files, &cx.console)?);
    args.commit.change_or_init(cx, args.init, |head, console| {
        let history = head.into_iter().flat_map(earlier);
        let change = Change::replacing(&axioms).with_history(history).reviewed();
        let message = commit::message("sync", &files, &[]);
        Draft::new(head, message, |kb| Ok(kb.apply(change, &args.commit.limits(console))?))
    })
}
