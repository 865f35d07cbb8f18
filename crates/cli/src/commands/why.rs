use std::io::{self, Write};

use kbctl_core::{Explanation, Verdict};
use serde_json::json;

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::{LimitArgs, limit_reached};
use crate::show::{axioms, count, firings, joined, proof, verdict};

/// Show a minimal set of axioms from which a formula follows, and a proof
///
/// For a fact that rules derive, the proof is a tree with a line for each rule that fires.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl why 'mortal(socrates)'
  kbctl why '$false'                        # the axioms that contradict each other
  kbctl why '~Manual' --format dot | dot -Tsvg > proof.svg")]
pub struct Args {
    /// Any formula
    formula: String,
    /// How to write the proof
    #[arg(long, value_enum, default_value = "text")]
    format: ProofFormat,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ProofFormat {
    Text,
    Tptp,
    Dot,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let formula = args.input.formula(&args.formula, &cx.console)?;
    let kb = cx.asked(std::slice::from_ref(&formula))?;
    cx.console.working("finding a proof");
    let why = kb.why(&formula, &args.limits.limits(&cx.console))?;
    match (why.verdict(), args.format) {
        _ if cx.json => {
            let minimal = why.verdict() == Verdict::Yes && why.stopped_by().is_none();
            let facts = json!({"axioms": axioms::json_list(why.axioms()), "minimal": minimal, "proof": proof::json(why.proof()), "derivation": firings::json(why.derivation())});
            cx.out.json(&joined(verdict::json(why.verdict()), facts))?;
        }
        (Verdict::Yes, ProofFormat::Text) => write_text(&mut cx.out, &why)?,
        (Verdict::Yes, ProofFormat::Tptp) => proof::write_tptp(&mut cx.out, why.proof())?,
        (Verdict::Yes, ProofFormat::Dot) if !why.derivation().is_empty() => {
            firings::write_dot(&mut cx.out, why.derivation())?
        }
        (Verdict::Yes, ProofFormat::Dot) => proof::write_dot(&mut cx.out, why.proof())?,
        (Verdict::Unknown(reason), _) => {
            cx.console.line(format_args!("unknown: {}", limit_reached(reason)))
        }
        _ => cx.console.line("it does not follow; `kbctl abduce` shows what would make it"),
    }
    cx.out.finish()?;
    if let Some(reason) = why.stopped_by() {
        let lacking =
            if why.proof().is_empty() { "the proof is missing" } else { "fewer axioms may do" };
        cx.console.warn(format_args!("{lacking}: {}", limit_reached(reason)));
    }
    Ok(verdict::exit(why.verdict()))
}

fn write_text(out: &mut impl Write, why: &Explanation) -> io::Result<()> {
    if !why.derivation().is_empty() {
        writeln!(out, "It follows from {}, in these steps:", count(why.axioms().len(), "axiom"))?;
        return firings::write_text(out, why.derivation());
    }
    match why.axioms().len() {
        0 => writeln!(out, "It holds whatever the axioms.")?,
        n => writeln!(out, "It follows from {}:", count(n, "axiom"))?,
    }
    axioms::write(out, "  ", why.axioms(), usize::MAX)?;
    if !why.proof().is_empty() {
        writeln!(out, "Proof, by contradiction:")?;
    }
    proof::write_text(out, why.proof())
}
