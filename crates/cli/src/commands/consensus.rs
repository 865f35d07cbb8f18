use std::io::{self, Write};
use std::path::PathBuf;

use kbctl_core::{Consensus, Implicate, Refusal, Round};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::input::{self, InputArgs};
use crate::options::{FileFlag, LimitArgs, limit_reached};
use crate::show::{count, plain};

/// Longer clauses and substitutions do not push the next column further right.
const WIDEST: usize = 48;

/// Run the calculus of Raut's paper as published, round by round
///
/// Clauses share their variables and carry the substitution that made them. That loses
/// consequences, so the result may lack prime implicates, or hold clauses that are not prime.
/// `compile` gives the exact set.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl consensus examples/paper/first.kb
  kbctl consensus examples/paper/last.kb --add '~p(a) | ~q(Z)'")]
pub struct Args {
    /// Files or folders with the clauses to start from; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "flagged")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    more: FileFlag,
    /// Then add this clause by INCRPI; may be repeated
    #[arg(long, value_name = "CLAUSE")]
    add: Vec<String>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// One run of INCRPI: on the files, or on an added clause.
struct Step {
    input: String,
    rounds: Vec<Round>,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let files = args.more.after(&args.files);
    let names = files.iter().map(|file| input::name(file).display().to_string());
    let name = Vec::from_iter(names).join(", ");
    let mut inputs = vec![(name, args.input.axioms(&[], &files, &cx.console)?)];
    for text in args.add.chunks(1) {
        inputs.push((text[0].clone(), args.input.axioms(text, &[], &cx.console)?));
    }
    cx.console.working("taking consensus");
    let (mut consensus, limits) = (Consensus::default(), args.limits.limits(&cx.console));
    let run =
        |(input, axioms): (String, Vec<_>)| Step { input, rounds: consensus.add(&axioms, &limits) };
    let steps: Vec<Step> = inputs.into_iter().map(run).collect();
    let written = match cx.json {
        true => cx.out.json(&result_json(&consensus, &steps)),
        false => write(&mut cx.out, &consensus, &steps),
    };
    cx.out.finish_verdict(written)?;
    let Some(reason) = consensus.stopped_by() else { return Ok(Exit::Done) };
    cx.console.warn(format_args!("stopped before two rounds agreed: {}", limit_reached(reason)));
    Ok(Exit::Limit)
}

fn result_json(consensus: &Consensus, steps: &[Step]) -> Value {
    let round = |round: &Round| {
        json!({
            "eta": clauses_json(round.eta()),
            "sigma": clauses_json(round.sigma()),
            "refused": Value::from_iter(round.refused().iter().map(refusal_json)),
            "refused_count": round.refused_count(),
        })
    };
    let step = |step: &Step| json!({"input": step.input, "rounds": Value::from_iter(step.rounds.iter().map(round))});
    let mut object = json!({
        "clauses": clauses_json(consensus.clauses()),
        "steps": Value::from_iter(steps.iter().map(step)),
    });
    if let Some(reason) = consensus.stopped_by() {
        object["stopped_by"] = reason.to_string().into();
    }
    object
}

fn clauses_json(clauses: &[Implicate]) -> Value {
    let object = |clause: &Implicate| {
        json!({
            "clause": clause.to_string(),
            "substitution": Value::from_iter(clause.substitution()),
            "number": clause.number(),
            "parents": Value::from_iter(clause.parents().into_iter().flatten()),
        })
    };
    clauses.iter().map(object).collect()
}

fn refusal_json(refusal: &Refusal) -> Value {
    json!({
        "pair": refusal.pair(),
        "unifier": Value::from_iter(refusal.unifier()),
        "composed": refusal.composed().map(Value::from_iter),
    })
}

fn write(out: &mut impl Write, consensus: &Consensus, steps: &[Step]) -> io::Result<()> {
    for (index, step) in steps.iter().enumerate().filter(|(_, step)| !step.rounds.is_empty()) {
        writeln!(
            out,
            "{} {}",
            if index == 0 { "Compiling" } else { "Adding" },
            plain(&step.input)
        )?;
        step.rounds
            .iter()
            .zip(1..)
            .try_for_each(|(round, number)| write_round(out, round, number))?;
        writeln!(out)?;
    }
    let ending = match consensus.stopped_by() {
        None => "The next round changes nothing",
        Some(_) => "A limit was reached",
    };
    let clauses = count(consensus.clauses().len(), "clause");
    writeln!(out, "{ending}: {clauses}, which need be neither prime nor all.")
}

/// Lists η, with `Σ` before the clauses that are in Σ and `+` before those that are new.
fn write_round(out: &mut impl Write, round: &Round, number: usize) -> io::Result<()> {
    let (eta, sigma, derived) = (round.eta(), round.sigma().len(), round.derived().len());
    writeln!(out, "η{number}: {}, {sigma} in Σ", count(eta.len(), "clause"))?;
    let width = widest(eta.iter().map(Implicate::to_string));
    let bound = widest(eta.iter().map(|clause| written(clause.substitution())));
    let digits = widest(eta.iter().map(|clause| clause.number().to_string()));
    for (clause, from_end) in eta.iter().zip((0..eta.len()).rev()) {
        let in_sigma = if from_end < sigma { 'Σ' } else { ' ' };
        let is_new = if from_end < derived { '+' } else { ' ' };
        let (number, substitution) = (clause.number(), written(clause.substitution()));
        write!(out, "  {in_sigma} {is_new} C{number:<digits$}  {clause:width$}  ")?;
        match clause.parents() {
            Some([a, b]) => writeln!(out, "{substitution:bound$}  from C{a} and C{b}")?,
            None => writeln!(out, "{substitution}")?,
        }
    }
    write_refusals(out, round)
}

fn write_refusals(out: &mut impl Write, round: &Round) -> io::Result<()> {
    for refusal in round.refused() {
        let ([a, b], unifier) = (refusal.pair(), written(refusal.unifier()));
        let [first, second] = refusal.composed().map(written);
        writeln!(out, "  refused: C{a} and C{b} under {unifier}, as {first} ≠ {second}")?;
    }
    match round.refused_count() - round.refused().len() {
        0 => Ok(()),
        more => writeln!(out, "  refused: {}", count(more, "further pair")),
    }
}

fn widest(cells: impl Iterator<Item = String>) -> usize {
    cells.map(|cell| cell.chars().count()).max().unwrap_or(0).min(WIDEST)
}

fn written<'a>(substitution: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let bindings: Vec<_> = substitution.map(|(var, term)| format!("{var}/{term}")).collect();
    if bindings.is_empty() { "ε".into() } else { format!("[{}]", bindings.join(", ")) }
}
