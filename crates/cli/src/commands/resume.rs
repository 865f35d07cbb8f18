use crate::commit::{CommitArgs, Draft};
use crate::context::Context;
use crate::failure::Result;

/// Continue a compilation that stopped at a limit
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl resume --effort 10000")]
pub struct Args {
    #[command(flatten)]
    commit: CommitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    args.commit.change_head(cx, &cx.store()?, |head, console| {
        Draft::new(Some(head), "resume".into(), |kb| Ok(kb.resume(&args.commit.limits(console))?))
    })
}
