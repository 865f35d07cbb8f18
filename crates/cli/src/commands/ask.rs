use std::io::{self, Write};

use kbctl_core::{Binding, Instance, Instances, Labels};
use serde_json::{Map, Value, json};

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::LimitArgs;
use crate::show::{self, csv, joined, verdict};

/// List the answers to a question with variables
///
/// Exits 1 if there is none, and 3 if the list is not known to be complete.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl ask 'ancestor(X, carol)'
  kbctl ask 'can(U, deploy, R), member(U, interns)' --format csv
  kbctl ask 'exists Y: heads(X, Y) & department(Y)' --count")]
pub struct Args {
    /// Atoms joined by & or commas; after `exists Y:`, Y is not shown and may be an unnamed individual
    question: String,
    /// List at most N
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Print only how many there are
    #[arg(long, conflicts_with_all = ["format", "limit"])]
    count: bool,
    /// How to write the answers; csv has a column for each variable
    #[arg(long, value_enum, default_value = "text")]
    format: AnswerFormat,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum AnswerFormat {
    Text,
    Csv,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let mut question = args.input.pattern(&args.question)?;
    let kb = cx.asked(std::slice::from_mut(&mut question))?;
    cx.console.working("searching");
    let instances = kb.ask(&question, &args.limits.limits(&cx.console))?;
    let (all, stopped_by) = (instances.iter().len(), instances.stopped_by());
    let listed = all.min(args.limit.unwrap_or(usize::MAX));
    let written = write(cx, &args, &instances, listed, &Labels::of(&[&kb])?);
    cx.out.finish_verdict(written)?;
    if instances.has_unnamed() {
        cx.console
            .note("it also holds of an individual that the axioms say exists, but do not name");
    }
    // The process is about to end, which frees a long list much faster.
    std::mem::forget(instances);
    Ok(verdict::close_list(&cx.console, (listed, "instance"), listed < all, stopped_by))
}

fn write(
    cx: &mut Context,
    args: &Args,
    instances: &Instances,
    listed: usize,
    labels: &Labels,
) -> io::Result<()> {
    let (all, shown) = (instances.iter().len(), || instances.iter().take(listed));
    if cx.json {
        let lists = (!args.count).then(|| {
            json!({"instances": show::texts(shown()), "bindings": Value::from_iter(shown().map(bindings))})
        });
        let facts = json!({"count": all.to_string(), "unnamed": instances.has_unnamed()});
        let completeness = verdict::completeness(instances.stopped_by(), listed < all);
        cx.out.json(&joined(joined(lists.unwrap_or(json!({})), facts), completeness))
    } else if args.count {
        writeln!(cx.out, "{all}")
    } else if args.format == AnswerFormat::Csv {
        csv::write_row(&mut cx.out, instances.variables())?;
        shown().try_for_each(|instance| csv::write_row(&mut cx.out, instance.bindings().map(cell)))
    } else {
        shown().try_for_each(|instance| writeln!(cx.out, "{}", labels.show(instance)))
    }
}

/// `_` is no name, and may stand several times.
fn bindings(instance: Instance<'_>) -> Map<String, Value> {
    let named = instance.bindings().filter(|value| value.variable() != "_");
    named.map(|value| (value.variable().into(), value.to_string().into())).collect()
}

/// A name stands in a table as it would be read from one, without quotes.
fn cell(value: Binding<'_>) -> String {
    value.constant().map_or_else(|| value.to_string(), |constant| constant.name().into())
}
