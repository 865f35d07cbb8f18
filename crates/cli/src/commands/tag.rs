use crate::context::Context;
use crate::failure::Result;
use crate::naming::{Kind, NamingArgs};

/// Give a version a fixed name, or list or delete tags
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl tag v1
  kbctl tag before-the-recall HEAD~3
  kbctl tag --delete v1")]
pub struct Args {
    #[command(flatten)]
    naming: NamingArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    args.naming.run(Kind::Tag, cx)
}
