use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::options::{FilterArgs, LimitArgs, ListArgs, stored_limit};
use crate::show::{self, joined, summary};

/// List the prime implicates, the strongest clauses that follow, shortest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl primes --max-len 1                 # dead and mandatory options
  kbctl primes --with Diesel --max-len 2   # what one option forces and excludes
  kbctl primes --over Diesel,Hybrid,Manual --count")]
pub struct Args {
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    list: ListArgs,
    /// Print only how many there are of each length
    #[arg(long, conflicts_with_all = ["format", "limit"])]
    count: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let snapshot = cx.snapshot()?;
    let (id, limits) = (snapshot.id(), args.limits.limits(&cx.console));
    let kb = if args.count { cx.outlined(&snapshot, &limits)? } else { snapshot.knowledge_base() };
    let filter = args.filter.checked(&kb, &cx.console)?.filter();
    cx.console.working("selecting primes");
    let primes = kb.primes(&filter, &limits)?;
    cx.console.clear();
    if !args.count {
        let printer = show::primes::printer(&kb, args.list.format, || Ok(kb.axioms()?))?;
        show::primes::list(cx, &primes, &printer, &args.list, json!({}))?;
        if let Some(reason) = primes.summary().status().stopped_by() {
            cx.console.warn(format_args!("the list is partial: {}", stored_limit(reason)));
            if kb.summary().outline().is_some_and(|o| o.status().stopped_by().is_none()) {
                cx.console.hint("`kbctl outline` lists all that is certain, impossible or implied");
            }
        }
    } else if cx.json {
        cx.out
            .json(&joined(summary::json(primes.summary()), json!({"snapshot": id.to_string()})))?;
    } else {
        summary::write(
            &mut cx.out,
            ("snapshot", &format!("{id:.12}")),
            primes.summary(),
            stored_limit,
        )?;
    }
    Ok(Exit::Done)
}
