use std::io::{self, Write};
use std::path::PathBuf;

use kbctl_core::{Labels, Outline, OutlineChanges};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::input::InputArgs;
use crate::options::{LimitArgs, limit_reached};
use crate::review::{Judgement, Review, ReviewArgs, Versions};
use crate::show::outline::{Entry, statement};
use crate::show::page::{Block, PageFormat, name, words};
use crate::show::{axioms, joined, plain, primes, summary};
use crate::version::{Source, Version};

/// How many clauses of each side the JSON has, unless `--limit` is given.
const SHOWN: usize = 20;

/// Compare two versions or files: which consequences are gained and lost, and why
///
/// A version is a revision, a bundle, a file or a folder; two files need no store. A name that is
/// both a revision and a file is the revision, and ./name is the file.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl diff                # what the last change did
  kbctl diff v1 HEAD --with Diesel
  kbctl diff old.uvl new.uvl --format markdown --fail-on never
  kbctl diff HEAD policy/ --outline --over can")]
pub struct Args {
    /// The earlier version [default: the parent of B]
    #[arg(value_name = "A")]
    old: Option<PathBuf>,
    /// The later version [default: HEAD, or that of --at]
    #[arg(value_name = "B")]
    new: Option<PathBuf>,
    /// List every change of the outline instead; exits 3 if the list is not exact
    #[arg(long)]
    outline: bool,
    #[command(flatten)]
    review: ReviewArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(mut args: Args, cx: &mut Context) -> Result {
    let limits = args.limits.limits(&cx.console);
    let [old, new] = sources(&args, cx)?;
    let (old, new) = (old.read(&args.input, &limits, cx)?, new.read(&args.input, &limits, cx)?);
    let labels = &Labels::of(&[&new.kb, &old.kb])?;
    let versions = Versions { old: &old.kb, new: &new.kb, limits: &limits, labels };
    args.review = args.review.checked(versions, &cx.console)?;
    cx.console.working("comparing");
    let all = old.kb.outline_changes(&new.kb, &limits)?;
    if args.outline && !args.review.minds_change() {
        let changes = args.review.scoped(&all);
        return list(&changes, &args.review.judge(versions, &changes)?, &args.review, labels, cx);
    }
    let diff = old.kb.diff(&new.kb, &limits)?;
    let review = args.review.of_diff(versions, &diff, &all)?;
    let judgement = review.judge()?;
    if args.outline {
        return list(&args.review.scoped(&all), &judgement, &args.review, labels, cx);
    }
    let written = if cx.json {
        let facts = json!({
            "relation": review.relation(),
            "from": old.name(),
            "to": new.name(),
            "added": axioms::json_list(diff.added()),
            "retracted": axioms::json_list(diff.retracted()),
        });
        let features = review.feature_changes()?.map(|changes| changes.json()).unwrap_or_default();
        cx.out
            .json(&[review.json(SHOWN), features, judgement.json()].into_iter().fold(facts, joined))
    } else {
        args.review.format.write(&mut cx.out, &report(&review, [&old, &new])?)
    };
    cx.out.finish_verdict(written)?;
    judgement.tell(&cx.console);
    Ok(if judgement.was_asked_for() || review.is_settled() {
        judgement.exit()
    } else {
        Exit::Limit
    })
}

fn sources(args: &Args, cx: &Context) -> Result<[Source; 2]> {
    let named =
        |name: &Option<PathBuf>| name.as_ref().map(|name| Source::named(name, cx)).transpose();
    if args.old.as_ref().is_some_and(|old| old == "-") && args.old == args.new {
        return Err(Failure::input("standard input can be only one of the versions"));
    }
    Ok(match (named(&args.old)?, named(&args.new)?) {
        (Some(old), Some(new)) => [old, new],
        (Some(old), None) => [old, Source::Snapshot(cx.snapshot()?)],
        (None, _) => {
            let new = cx.snapshot()?;
            let orphan = || Failure::input("this version has no parent to compare it with");
            [new.ancestors().next().transpose()?.ok_or_else(orphan)?, new].map(Source::Snapshot)
        }
    })
}

fn report(review: &Review, [old, new]: [&Version; 2]) -> Result<Vec<Block>> {
    let line = |role: &str, version: &Version| {
        let state = summary::line(&version.kb.summary());
        Block::Line(vec![words(role), name(version.short_name()), words(format_args!(": {state}"))])
    };
    let mut page = review.meaning()?;
    page.extend(review.axioms(true));
    page.extend([Block::Gap, line("From ", old), line("To   ", new)]);
    Ok(page)
}

/// For `--outline`.
fn list(
    changes: &OutlineChanges,
    judgement: &Judgement,
    args: &ReviewArgs,
    labels: &Labels,
    cx: &mut Context,
) -> Result {
    let cap = primes::cap(cx, args.limit).unwrap_or(usize::MAX);
    let sides = [(changes.gained(), "gained"), (changes.lost(), "lost")];
    let written = sides
        .iter()
        .try_for_each(|&(side, verb)| list_side(side, verb, cap, args.format, labels, cx));
    let inexact = changes
        .stopped_by()
        .map(|reason| format!("not exact, so more may have changed: {}", limit_reached(reason)));
    let written = written.and_then(|()| match &inexact {
        Some(text) if args.format == PageFormat::Markdown && !cx.json => {
            writeln!(cx.out, "\nThe list is {text}.")
        }
        _ => Ok(()),
    });
    cx.out.finish_verdict(written)?;
    for (side, verb) in sides.into_iter().filter(|_| args.limit.is_none()) {
        primes::note_cap(cap, side.summary().members().into(), &format!(" {verb}"), &cx.console);
    }
    inexact.iter().for_each(|text| cx.console.warn(format_args!("the list is {text}")));
    judgement.tell(&cx.console);
    Ok(match judgement.exit() {
        Exit::Done if inexact.is_some() => Exit::Limit,
        exit => exit,
    })
}

fn list_side(
    side: &Outline,
    verb: &str,
    cap: usize,
    format: PageFormat,
    labels: &Labels,
    cx: &mut Context,
) -> io::Result<()> {
    let sign = if verb == "gained" { '+' } else { '-' };
    let shown = |entry: &Entry| labels.show(statement(&entry.clause));
    side.iter().take(cap).map(Entry::from).try_for_each(|entry| match format {
        _ if cx.json => {
            cx.out.json(&joined(json!({"change": verb}), entry.json(entry.clause.to_string())))
        }
        PageFormat::Text => writeln!(cx.out, "{sign} {}", plain(&shown(&entry))),
        PageFormat::Markdown => {
            writeln!(cx.out, "- {verb} {}", format.line(&[name(shown(&entry))]))
        }
    })
}
