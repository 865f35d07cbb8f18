use std::io::Write;

use serde_json::json;

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::names;
use crate::options::LimitArgs;
use crate::show::{self, count, joined, verdict};

/// List every instance of an atom that follows
///
/// Exits 1 if there is none, and 3 if the list is not known to be complete.
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl ask 'ancestor(X, carol)'")]
pub struct Args {
    /// An atom, usually with variables
    atom: String,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let atom = args.input.pattern(&args.atom)?;
    let kb = cx.snapshot()?.knowledge_base();
    names::check_formulas(&kb, std::slice::from_ref(&atom), &cx.console)?;
    cx.console.working("searching");
    let instances = kb.ask(&atom, &args.limits.limits(&cx.console))?;
    let (atoms, stopped_by) = (instances.atoms(), instances.stopped_by());
    if cx.json {
        cx.out.json(&joined(
            json!({"instances": show::texts(atoms)}),
            verdict::completeness(stopped_by),
        ))?;
    } else {
        atoms.iter().try_for_each(|atom| writeln!(cx.out, "{atom}"))?;
    }
    cx.out.finish()?;
    Ok(verdict::close_list(
        &cx.console,
        &count(atoms.len(), "instance"),
        !atoms.is_empty(),
        stopped_by,
    ))
}
