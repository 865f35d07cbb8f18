use crate::context::Context;
use crate::failure::Result;
use crate::naming::{Kind, NamingArgs};

/// Create, list or delete branches
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl branch electric && kbctl switch electric
  kbctl branch fixes v1
  kbctl branch --delete fixes")]
pub struct Args {
    #[command(flatten)]
    naming: NamingArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    args.naming.run(Kind::Branch, cx)
}
