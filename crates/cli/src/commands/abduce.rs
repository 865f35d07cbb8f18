use std::io::Write;

use kbctl_core::Labels;
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::{FilterArgs, LimitArgs};
use crate::show::{self, joined, verdict};

/// List the minimal assumptions that would make a formula follow
///
/// Each is consistent with the axioms. Exits 1 if there are none, and 3 if the list is not known to be complete.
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
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1000)]
    limit: usize,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let mut formula = args.input.formula(&args.formula, &cx.console)?;
    let kb = cx.asked(std::slice::from_mut(&mut formula))?;
    let filter = args.filter.checked(&kb, &cx.console)?.filter();
    cx.console.working("finding explanations");
    let abduction = kb.abduce(&formula, &filter, &args.limits.limits(&cx.console))?;
    let mut all = abduction.iter();
    let shown: Vec<_> = all.by_ref().take(args.limit).collect();
    let (more, stopped_by) = (all.next().is_some(), abduction.stopped_by());
    let written = if cx.json {
        let explanations: Value = shown.iter().map(show::texts).collect();
        let completeness = verdict::completeness(stopped_by, more);
        cx.out.json(&joined(json!({"explanations": explanations}), completeness))
    } else {
        let labels = Labels::of(&[&kb])?;
        let mut lines = shown.iter().map(|literals| labels.show(show::conjunction(literals)));
        lines.try_for_each(|line| writeln!(cx.out, "{line}"))
    };
    cx.out.finish_verdict(written)?;
    if shown.first().is_some_and(Vec::is_empty) {
        cx.console.note("it follows without any assumption");
    }
    Ok(verdict::close_list(&cx.console, (shown.len(), "explanation"), more, stopped_by))
}
