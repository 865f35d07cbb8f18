use std::mem::ManuallyDrop;
use std::path::PathBuf;

use kbctl_core::{Change, Labels};

use crate::commit::{self, CommitArgs, Draft};
use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;

/// Add rules, facts or files to the store, and show what now follows
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl add --init 'man(X) => mortal(X)' 'man(socrates)'
  kbctl add -f model.cnf -m 'The 2027 range'
  kbctl add 'subgroup(interns, ops)' --over can --fail-on gained
  kbctl add --dry-run \"towing: 'Tow bar' => ~Electric\"")]
pub struct Args {
    /// Formulas to add
    #[arg(value_name = "FORMULA", required_unless_present = "files")]
    formulas: Vec<String>,
    /// Files or folders to add: kb, TPTP, DIMACS, tables, ontologies or feature models;
    /// - is standard input
    #[arg(short, long = "file", value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
    /// Make the store if there is none
    #[arg(long)]
    init: bool,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let listed = ManuallyDrop::new(args.input.axioms(&[], &args.files, &cx.console)?);
    let typed = args.input.axioms(&args.formulas, &[], &cx.console)?;
    args.commit.change_or_init(cx, args.init, |head, console| {
        let message = commit::message("add", &args.files, &args.formulas);
        Draft::new(head, message, |kb| {
            let labels = Labels::of(&[kb])?;
            let typed =
                typed.iter().map(|axiom| Ok(labels.axiom(axiom)?)).collect::<Result<Vec<_>>>()?;
            let change = Change::default().adding(&listed).adding(&typed).reviewed();
            Ok(kb.apply(change, &args.commit.limits(console))?)
        })
    })
}
