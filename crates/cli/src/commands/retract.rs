use std::path::PathBuf;

use kbctl_core::{Axiom, Change, Id, KnowledgeBase, Labels, Limits, Report, Verdict};

use crate::commit::{self, CommitArgs, Draft, earlier};
use crate::console::Console;
use crate::context::Context;
use crate::failure::{Failure, Result};
use crate::input::InputArgs;
use crate::{names, show};

/// For up to this many retracted axioms, the user is told if they still follow.
const MOST_CHECKED: usize = 10;

/// Remove axioms from the store, and show what no longer follows
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl retract 'man(socrates)'
  kbctl retract towing           # every axiom with this label")]
pub struct Args {
    /// The axioms, each as a formula, a label, or at least four digits of an id
    #[arg(value_name = "FORMULA|NAME", required_unless_present = "files")]
    targets: Vec<String>,
    /// Remove the axioms of these files or folders; - is standard input
    #[arg(short, long = "file", value_name = "FILE", num_args = 1..)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    commit: CommitArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let listed = args.input.axioms(&[], &args.files, &cx.console)?;
    args.commit.change_head(cx, &cx.store()?, |head, console| {
        let message = commit::message("retract", &args.files, &args.targets);
        Draft::new(Some(head), message, |kb| {
            let mut ids = present(kb, &listed)?;
            for target in &args.targets {
                ids.extend(find(kb, target, &args.input)?);
            }
            let limits = args.commit.limits(console);
            let change = Change::default().retracting(ids).with_history(earlier(head));
            let report = kb.apply(change.reviewed(), &limits)?;
            note_survivors(kb, &report, limits, console)?;
            Ok(report)
        })
    })
}

fn find(kb: &KnowledgeBase, target: &str, input: &InputArgs) -> Result<Vec<Id>> {
    let stated = input.reader().read_str(target).map_err(Failure::from);
    let stated = stated.and_then(|document| {
        let labels = Labels::of(&[kb])?;
        let named = document.axioms().iter().map(|axiom| Ok(labels.axiom(axiom)?));
        present(kb, &named.collect::<Result<Vec<_>>>()?)
    });
    let named = if stated.is_err() || could_be_name(target.trim()) {
        named(kb, &names::typed(target))?
    } else {
        Vec::new()
    };
    match stated {
        Ok(ids) if named.is_empty() && !ids.is_empty() => Ok(ids),
        Ok(ids) if named.is_empty() || (!ids.is_empty() && ids != named) => {
            let problem =
                if ids.is_empty() { "no axiom" } else { "both an axiom and the name of another" };
            Err(Failure::input(format!("`{target}` is {problem}"))
                .hint("`kbctl axioms --json` gives ids"))
        }
        Err(failure) if named.is_empty() => Err(failure),
        _ => Ok(named),
    }
}

/// Labels have no index, so the axioms are searched for one only if this holds of a formula.
fn could_be_name(target: &str) -> bool {
    match target.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(inner) => !inner.replace("\\\\", "").replace("\\'", "").contains('\''),
        None => !target.contains(['(', '=', '|', '&', '~']) && !target.ends_with('.'),
    }
}

/// The ids of `axioms`, all of which `kb` must have.
fn present(kb: &KnowledgeBase, axioms: &[Axiom]) -> Result<Vec<Id>> {
    let id = |axiom: &Axiom| match kb.axiom(axiom.id())? {
        Some(_) => Ok(axiom.id()),
        None => Err(Failure::input(format!(
            "there is no such axiom: {}",
            show::axioms::line(axiom, &Labels::of(&[kb])?)
        ))
        .hint("only axioms can be retracted; `kbctl why` shows those that a formula follows from")),
    };
    axioms.iter().map(id).collect()
}

/// The axioms with this label, or else the one whose id starts so.
fn named(kb: &KnowledgeBase, name: &str) -> Result<Vec<Id>> {
    let axioms = kb.axioms()?;
    let labelled: Vec<Id> =
        axioms.iter().filter(|a| a.label() == Some(name)).map(Axiom::id).collect();
    if !labelled.is_empty() || !names::is_id_prefix(name) {
        return Ok(labelled);
    }
    let ids: Vec<Id> =
        axioms.iter().map(Axiom::id).filter(|id| id.to_string().starts_with(name)).collect();
    match ids.len() {
        0 | 1 => Ok(ids),
        n => Err(Failure::input(format!("the ids of {n} axioms start with {name}"))),
    }
}

fn note_survivors(
    kb: &KnowledgeBase,
    report: &Report,
    limits: Limits,
    console: &Console,
) -> Result<()> {
    let retracted = report.retracted();
    let lost = report.outline_changes().map_or(0, |changes| changes.lost().summary().members());
    if retracted.len() == 1 && lost > 0 {
        return Ok(());
    }
    let labels = Labels::of(&[kb])?;
    let quick = limits.with_effort(Limits::DEFAULT_EFFORT / 100);
    for axiom in retracted.iter().filter(|_| retracted.len() <= MOST_CHECKED) {
        if kb.query(&axiom.formula(), &quick)?.verdict() == Verdict::Yes {
            let axiom = labels.show_axiom(axiom);
            console.note(format_args!("`{axiom}` still follows from the other axioms"));
        }
    }
    Ok(())
}
