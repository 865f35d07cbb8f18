use std::io::{self, Write};

use kbctl_core::{Explanation, FeatureModel, Firing, Formula, Labels, Symbol, Verdict};
use serde_json::json;

use crate::context::Context;
use crate::failure::Result;
use crate::input::InputArgs;
use crate::options::{LimitArgs, limit_reached};
use crate::show::{axioms, count, firings, joined, plain, proof, tstp, verdict};

/// Explain why a formula follows: a minimal set of axioms, and a proof
///
/// For a fact that rules derive, the proof is a tree with a line for each rule that fires. For an
/// ontology or a feature model, the text lists only the axioms; the other formats give the proof.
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
    let mut formula = args.input.formula(&args.formula, &cx.console)?;
    let kb = cx.asked(std::slice::from_mut(&mut formula))?;
    cx.console.working("finding a proof");
    let why = kb.why(&formula, &args.limits.limits(&cx.console))?;
    let labels = &Labels::of(&[&kb])?;
    let written = match (why.verdict(), args.format) {
        _ if cx.json => {
            let minimal = why.verdict() == Verdict::Yes && why.stopped_by().is_none();
            let facts = json!({"axioms": axioms::json_list(why.axioms()), "minimal": minimal, "proof": proof::json(why.proof()), "derivation": firings::json(why.derivation())});
            cx.out.json(&joined(verdict::json(why.verdict()), facts))
        }
        (Verdict::Yes, ProofFormat::Text) if FeatureModel::around(&kb, why.axioms())?.is_some() => {
            write_lines(&mut cx.out, &formula, &why, labels)
        }
        (_, ProofFormat::Tptp) => tstp::write(&mut cx.out, &formula, &why, kb.symbols()?),
        (Verdict::Yes, ProofFormat::Text) => write_text(&mut cx.out, &why, labels),
        (Verdict::Yes, ProofFormat::Dot) if !why.derivation().is_empty() => {
            firings::write_dot(&mut cx.out, why.derivation(), labels)
        }
        (Verdict::Yes, ProofFormat::Dot) => proof::write_dot(&mut cx.out, why.proof(), labels),
        _ => Ok(()),
    };
    cx.out.finish_verdict(written)?;
    match why.verdict() {
        _ if cx.json => {}
        Verdict::Yes => {}
        Verdict::Unknown(reason) => {
            cx.console.line(format_args!("unknown: {}", limit_reached(reason)))
        }
        _ => cx.console.line("it does not follow; `kbctl abduce` shows what would make it"),
    }
    if let Some(reason) = why.stopped_by() {
        let lacking =
            if why.proof().is_empty() { "the proof is missing" } else { "fewer axioms may do" };
        cx.console.warn(format_args!("{lacking}: {}", limit_reached(reason)));
    }
    Ok(verdict::exit(why.verdict()))
}

/// For a feature model: its lines, in their order.
fn write_lines(
    out: &mut impl Write,
    formula: &Formula,
    why: &Explanation,
    labels: &Labels,
) -> io::Result<()> {
    let mut reasons = why.axioms().to_vec();
    reasons.sort_by(|a, b| a.source().cmp(&b.source()));
    let asked = formula.to_string();
    let is_feature =
        |name: &str| reasons.iter().flat_map(|it| it.symbols()).any(|it| it.to_string() == name);
    let claim = match asked.strip_prefix('~') {
        Some(feature) if is_feature(feature) => format!("{feature} is dead,"),
        _ if is_feature(&asked) => format!("{asked} is a core feature,"),
        _ if asked == "$false" => "The model has no configuration,".into(),
        _ => "It holds in every configuration,".into(),
    };
    writeln!(out, "{} by {}:", plain(&claim), count(reasons.len(), "line"))?;
    axioms::write(out, "  ", &reasons, usize::MAX, labels)
}

fn write_text(out: &mut impl Write, why: &Explanation, labels: &Labels) -> io::Result<()> {
    // The reader of an ontology has never seen its clauses, nor the symbols made for them.
    let is_ontology =
        why.axioms().iter().any(|a| a.in_manchester_syntax(Symbol::to_string).is_some());
    let is_foreign =
        |step: &Firing| is_ontology && step.fact().symbols().any(Symbol::is_introduced);
    if !why.derivation().is_empty() && !why.derivation().iter().any(is_foreign) {
        writeln!(out, "It follows from {}, in these steps:", count(why.axioms().len(), "axiom"))?;
        return firings::write_text(out, why.derivation(), labels);
    }
    match why.axioms().len() {
        0 => writeln!(out, "It holds whatever the axioms.")?,
        n => writeln!(out, "It follows from {}:", count(n, "axiom"))?,
    }
    axioms::write(out, "  ", why.axioms(), usize::MAX, labels)?;
    if is_ontology {
        return Ok(());
    } else if !why.proof().is_empty() {
        writeln!(out, "Proof, by contradiction:")?;
    }
    proof::write_text(out, why.proof(), labels)
}
