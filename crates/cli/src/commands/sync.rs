use std::path::PathBuf;

use kbctl_core::Change;

use crate::commit::{self, CommitArgs, Draft, earlier};
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;

/// Make the axioms those of the files
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl sync model.cnf && kbctl diff HEAD~1 HEAD")]
pub struct Args {
    /// The whole knowledge base; DIMACS atoms are matched by name
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let axioms = args.input.axioms(&[], &args.files, &cx.console)?;
    args.commit.change_head(cx, &cx.store()?, |head, console| {
        let message = commit::message("sync", &args.files, &[]);
        let change = Change::replacing(&axioms).with_history(earlier(head));
        Draft::new(Some(head), message, |kb| Ok(kb.apply(change, &args.commit.limits(console))?))
    })
}
