use std::io::{self, Write};
use std::path::PathBuf;

use kbctl_core::{
    Answer, Formula, KnowledgeBase, Labels, Limits, Literal, Method, Queries, Verdict,
};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::input::InputArgs;
use crate::options::{LimitArgs, limit_reached};
use crate::show::{self, count, grouped, joined, verdict};

/// Tell whether a formula follows from the axioms
///
/// Exits 0 for yes, 1 for no and 3 for unknown.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl query 'mortal(socrates)'
  kbctl query --model 'Diesel => Manual'
  kbctl query -f requirements.kb --require")]
pub struct Args {
    /// Any formula; a free variable means "for all"
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    formula: Option<String>,
    /// Answer each formula of a file; exits 3 if any is unknown, else 0
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// With -f, exit 1 if any answer is no, so that the file serves as a test
    #[arg(long, conflicts_with = "formula")]
    require: bool,
    /// If the answer is no, show a counter-model; needs axioms without variables or equations
    #[arg(long, visible_alias = "counter-model")]
    model: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// Where a query stands in its file.
#[derive(Clone, Copy)]
struct Place<'a> {
    label: Option<&'a str>,
    line: Option<u32>,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let typed = args.formula.iter().map(|text| args.input.formula(text, &cx.console));
    let typed = typed.collect::<Result<Vec<_>>>()?;
    let file = args.file.as_ref().map(|path| args.input.queries(path, &cx.console)).transpose()?;
    let mut formulas = file.as_ref().map_or(&typed[..], Queries::formulas).to_vec();
    let (kb, limits) = (cx.asked(&mut formulas)?, args.limits.limits(&cx.console));
    let labels = Labels::of(&[&kb])?;
    cx.console.working("searching");
    let (mut failed, mut unknown, mut written) = (0, 0, Ok(()));
    for (index, answer) in kb.query_each(&formulas, &limits).enumerate() {
        let (formula, answer) = (&formulas[index], answer?);
        let place =
            file.as_ref().map(|file| Place { label: file.label(index), line: file.line(index) });
        let wanted = args.model && answer.verdict() == Verdict::No;
        let model = if wanted { counter_model(cx, &kb, formula, &limits)? } else { None };
        written =
            written.and_then(|()| write(cx, formula, &answer, model.as_deref(), place, &labels));
        failed += usize::from(answer.verdict() == Verdict::No);
        unknown += usize::from(verdict::exit(answer.verdict()) == Exit::Limit);
    }
    cx.out.finish_verdict(written)?;
    if let Some(pattern) = typed.first().filter(|it| failed > 0 && !cx.json && it.is_pattern()) {
        cx.console.note("a free variable means \"for all\"");
        let argument = for_shell(&pattern.to_string());
        cx.console.hint(format_args!("`kbctl ask {argument}` lists the instances that follow"));
    } else if args.require && formulas.is_empty() {
        cx.console.warn("the file has no formula, so nothing was required");
    } else if args.require && failed > 0 {
        let (failed, all) = (grouped(failed), count(formulas.len(), "required formula"));
        cx.console.error(format_args!("the answer is no for {failed} of {all}"));
    }
    Ok(match (failed > 0 && (args.require || args.file.is_none()), unknown > 0) {
        (true, _) => Exit::No,
        (false, true) => Exit::Limit,
        (false, false) => Exit::Done,
    })
}

/// `text` as one argument of a shell command.
fn for_shell(text: &str) -> String {
    match text.contains('\'') && !text.contains(['"', '$', '`', '\\', '!']) {
        true => format!("\"{text}\""),
        false => format!("'{}'", text.replace('\'', "'\\''")),
    }
}

fn counter_model(
    cx: &Context,
    kb: &KnowledgeBase,
    formula: &Formula,
    limits: &Limits,
) -> Result<Option<Vec<Literal>>> {
    let model = kb.counter_model(formula, limits)?;
    if model.is_none() {
        cx.console.note(
            "no counter-model to show: one is found only among axioms without variables or equations",
        );
    }
    Ok(model)
}

fn write(
    cx: &mut Context,
    formula: &Formula,
    answer: &Answer,
    model: Option<&[Literal]>,
    place: Option<Place>,
    labels: &Labels,
) -> io::Result<()> {
    let word = verdict::word(answer.verdict());
    if cx.json {
        let place = place.map(|Place { label, line }| json!({"label": label, "line": line}));
        cx.out.json(&joined(json(formula, answer, model), place.unwrap_or_default()))?;
    } else if let Some(place) = place {
        let label = place.label.map(|label| format!("{label}: ")).unwrap_or_default();
        let limit =
            verdict::stopped_by(answer.verdict()).map(|r| format!("  % {}", limit_reached(r)));
        let model = model.map(|model| format!("  % counter-model: {}", show::conjunction(model)));
        let formula = labels.show(formula);
        writeln!(cx.out, "{word:<8}{label}{formula}{}", limit.or(model).unwrap_or_default())?;
    } else {
        writeln!(cx.out, "{word}")?;
        write_grounds(&mut cx.out, answer, model, labels)?;
    }
    if place.is_some() && answer.method() == Method::Search { cx.out.flush() } else { Ok(()) }
}

fn write_grounds(
    out: &mut impl Write,
    answer: &Answer,
    model: Option<&[Literal]>,
    labels: &Labels,
) -> io::Result<()> {
    match (answer.verdict(), answer.method(), answer.primes()) {
        (Verdict::Unknown(reason), ..) => writeln!(out, "  {}", limit_reached(reason)),
        (Verdict::Yes, Method::Search, _) => {
            writeln!(out, "  by search; `kbctl why` gives a proof")
        }
        (Verdict::Yes, _, []) => writeln!(out, "  it is a tautology"),
        (Verdict::Yes, _, primes) => {
            primes.iter().try_for_each(|prime| writeln!(out, "  by {}", labels.show(prime)))
        }
        _ => model
            .map_or(Ok(()), |model| writeln!(out, "  counter-model: {}", show::conjunction(model))),
    }
}

fn json(formula: &Formula, answer: &Answer, model: Option<&[Literal]>) -> Value {
    let by = if answer.method() == Method::Subsumption { "subsumption" } else { "search" };
    let facts = json!({"by": by, "query": formula.to_string(), "subsumed_by": show::texts(answer.primes())});
    let mut object = joined(verdict::json(answer.verdict()), facts);
    if let Some(model) = model {
        object["model"] = show::texts(model);
    }
    object
}
