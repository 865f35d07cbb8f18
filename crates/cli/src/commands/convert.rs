use std::path::PathBuf;

use kbctl_core::{Axiom, Clause, Count, Printer, Symbol};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::input::InputArgs;
use crate::options::{FileFlag, FormatArg};
use crate::show::{self, joined};

/// Print the clauses of files in another format, without compiling them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl convert rules.kb --format dimacs > rules.cnf
  kbctl convert problem.p --format kb --axioms")]
pub struct Args {
    /// Files or folders to take together; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "flagged")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    more: FileFlag,
    /// How to write the clauses
    #[arg(long, value_enum, default_value = "kb")]
    format: FormatArg,
    /// Keep the formulas as stated, with their labels and variable names (not in DIMACS)
    #[arg(long)]
    axioms: bool,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let axioms = args.input.axioms(&[], &args.more.after(&args.files), &cx.console)?;
    let printer = Printer::new(args.format.into()).with_vocabulary(&axioms, &[]);
    let clauses = || axioms.iter().flat_map(Axiom::clauses);
    match (cx.json, args.axioms) {
        (true, true) => {
            axioms.iter().try_for_each(|axiom| cx.out.json(&show::axioms::json(axiom)))?
        }
        (true, false) => write_json(cx, &axioms, args.format, &printer)?,
        (false, true) => printer.write_axioms(&mut cx.out, &axioms)?,
        (false, false) => {
            let count = Count::from(clauses().count() as u64);
            printer.write_clauses(&mut cx.out, &count, clauses().cloned())?;
        }
    }
    let shows_clauses = !args.axioms || args.format == FormatArg::Dimacs;
    let mut literals = axioms
        .iter()
        .filter(|a| a.clauses().len() > 1)
        .flat_map(Axiom::clauses)
        .flat_map(Clause::literals);
    if shows_clauses && literals.any(|literal| literal.predicate().is_introduced()) {
        let is_ontology =
            axioms.iter().any(|a| a.in_manchester_syntax(Symbol::to_string).is_some());
        cx.console.note(match is_ontology {
            true => "the predicates `def…` name the class expressions inside axioms",
            false => "the predicates `def…` name subformulas that were too large to multiply out",
        });
    }
    // Freeing a million clauses one by one would take nearly as long as reading them.
    std::mem::forget(axioms);
    Ok(Exit::Done)
}

/// A line a clause. DIMACS numbers mean nothing without their header, so those are in kb syntax.
fn write_json(
    cx: &mut Context,
    axioms: &[Axiom],
    format: FormatArg,
    printer: &Printer,
) -> Result<()> {
    for axiom in axioms {
        let (file, line) = axiom.source().unzip();
        let origin = json!({"label": axiom.label(), "file": file, "line": line});
        for clause in axiom.clauses() {
            cx.out.json(&joined(
                show::primes::clause_json(clause, format, printer),
                origin.clone(),
            ))?;
        }
    }
    Ok(())
}
