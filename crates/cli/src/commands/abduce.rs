use std::io::Write;

use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::input::InputArgs;
use crate::names;
use crate::options::{FilterArgs, LimitArgs};
use crate::show::{self, count, joined, verdict};

/// List the minimal consistent assumptions that would make a formula follow
///
/// Exits 1 if there are none, and 3 if the list is not known to be complete.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl abduce wet_grass --over rain,sprinkler
  kbctl abduce '~Manual' --max-len 2")]
pub struct Args {
    /// The observation to explain
    formula: String,
    #[command(flatten)]
    filter: FilterArgs,
    /// List at most N, shortest first
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let formula = args.input.formula(&args.formula, &cx.console)?;
    let kb = cx.snapshot()?.knowledge_base();
    names::check_formulas(&kb, std::slice::from_ref(&formula), &cx.console)?;
    names::check(&kb, args.filter.names(), &cx.console)?;
    cx.console.working("finding explanations");
    let abduction = kb.abduce(&formula, &args.filter.filter(), &args.limits.limits(&cx.console))?;
    let mut all = abduction.iter();
    let shown: Vec<_> = all.by_ref().take(args.limit).collect();
    let (more, stopped_by) = (all.next().is_some(), abduction.stopped_by());
    if cx.json {
        let explanations: Value = shown.iter().map(show::texts).collect();
        let mut object =
            joined(json!({"explanations": explanations}), verdict::completeness(stopped_by));
        object["complete"] = (stopped_by.is_none() && !more).into();
        cx.out.json(&object)?;
    } else {
        shown
            .iter()
            .try_for_each(|literals| writeln!(cx.out, "{}", show::conjunction(literals)))?;
    }
    cx.out.finish()?;
    if shown.first().is_some_and(Vec::is_empty) {
        cx.console.note("it follows without any assumption");
    }
    let found = count(shown.len(), "explanation");
    if more && stopped_by.is_none() {
        cx.console.note(format_args!("these are the shortest {found}; --limit gets more"));
        return Ok(Exit::Done);
    }
    Ok(verdict::close_list(&cx.console, &found, !shown.is_empty(), stopped_by))
}
