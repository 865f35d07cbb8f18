use std::io::Write;

use kbctl_core::Clause;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::options::{FilterArgs, ListArgs};
use crate::show;

/// List the axioms, shortest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl axioms --with Diesel
  kbctl axioms --format dimacs > model.cnf")]
pub struct Args {
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    list: ListArgs,
    /// Print only how many there are
    #[arg(long, conflicts_with_all = ["format", "limit"])]
    count: bool,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let kb = cx.snapshot()?.knowledge_base();
    let filter = args.filter.checked(&kb, &cx.console)?.filter();
    let mut axioms = kb.axioms()?;
    axioms.retain(|axiom| filter.keeps_axiom(axiom));
    if args.count {
        match cx.json {
            true => cx.out.json(&json!({"count": axioms.len().to_string()}))?,
            false => writeln!(cx.out, "{}", axioms.len())?,
        }
        return Ok(Exit::Done);
    }
    axioms.sort_by_key(|axiom| axiom.clauses().iter().map(Clause::len).sum::<usize>());
    axioms.truncate(args.list.limit.unwrap_or(usize::MAX));
    if cx.json {
        axioms.iter().try_for_each(|axiom| cx.out.json(&show::axioms::json(axiom)))?;
    } else {
        show::primes::printer(&kb, args.list.format, || Ok(axioms.clone()))?
            .write_axioms(&mut cx.out, &axioms)?;
    }
    Ok(Exit::Done)
}
