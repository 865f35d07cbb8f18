use kbctl_core::Clause;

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
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let kb = cx.snapshot()?.knowledge_base();
    let filter = args.filter.checked(&kb, &cx.console)?.filter();
    let mut axioms = kb.axioms()?;
    axioms.retain(|axiom| filter.keeps_axiom(axiom));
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
