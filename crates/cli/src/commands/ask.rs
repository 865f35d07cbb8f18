use std::io::Write;

use serde_json::json;

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::LimitArgs;
use crate::show::{self, joined, verdict};

/// List every instance of an atom that follows
///
/// Exits 1 if there is none, and 3 if the list is not known to be complete.
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl ask 'ancestor(X, carol)'")]
pub struct Args {
    /// An atom, usually with variables
    atom: String,
    /// List at most N
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let atom = args.input.pattern(&args.atom)?;
    let kb = cx.asked(std::slice::from_ref(&atom))?;
    cx.console.working("searching");
    let instances = kb.ask(&atom, &args.limits.limits(&cx.console))?;
    let (all, stopped_by) = (instances.atoms(), instances.stopped_by());
    let atoms = &all[..all.len().min(args.limit.unwrap_or(usize::MAX))];
    if cx.json {
        let facts = json!({"instances": show::texts(atoms), "unnamed": instances.has_unnamed()});
        cx.out.json(&joined(facts, verdict::completeness(stopped_by, atoms.len() < all.len())))?;
    } else {
        atoms.iter().try_for_each(|atom| writeln!(cx.out, "{atom}"))?;
    }
    cx.out.finish()?;
    if instances.has_unnamed() {
        cx.console
            .note("it also holds of an individual that the axioms say exists, but do not name");
    }
    Ok(verdict::close_list(
        &cx.console,
        (atoms.len(), "instance"),
        atoms.len() < all.len(),
        stopped_by,
    ))
}
