use std::collections::HashSet;
use std::io::Write;

use kbctl_core::{Axiom, Filter, Status};
use kbctl_store::Snapshot;
use serde_json::json;

use crate::commit::{CommitArgs, Draft, SHOWN, earlier};
use crate::console::Console;
use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::show::primes::{Changes, changes_json};
use crate::show::{joined, snapshot};
use crate::signals;

/// Add and retract the axioms that another branch has added and retracted
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl merge electric
  kbctl merge --dry-run supplier/main")]
pub struct Args {
    /// The version to merge into the head
    #[arg(value_name = "REV")]
    revision: String,
    #[command(flatten)]
    commit: CommitArgs,
}

pub fn run(Args { revision, commit }: Args, cx: &mut Context) -> Result {
    let store = cx.store()?;
    let writer = (!commit.dry_run).then(|| cx.writer(&store)).transpose()?;
    let (head, other) = (store.head()?, store.resolve(&revision)?);
    if head.descends_from(&other)? {
        return announce("Already merged", (&head, &head), &commit, cx);
    }
    // What would be refused takes the long way, on which it is.
    let acceptable = match other.summary().status() {
        Status::Partial(_) => !commit.require_complete,
        status => status == Status::Complete,
    };
    match writer {
        Some(mut writer) if acceptable && other.descends_from(&head)? => {
            signals::uninterrupted(|| writer.fast_forward(&other))?;
            drop(writer);
            announce("Moved on", (&head, &other), &commit, cx)
        }
        _ => {
            cx.console.working("compiling");
            let change = head.merging(&other)?.with_history(earlier(&head));
            let draft = Draft::new(Some(&head), format!("merge {revision}"), |kb| {
                Ok(kb.apply(change, &commit.limits(&cx.console))?)
            })?;
            warn_of_rival_labels(&draft, &other, &cx.console)?;
            commit.conclude(cx, draft, |kb, message| {
                Ok(writer.map(|mut writer| writer.commit_merge(kb, &other, message)).transpose()?)
            })
        }
    }
}

/// Warns of each label that the two sides have given to different axioms.
fn warn_of_rival_labels(draft: &Draft, other: &Snapshot, console: &Console) -> Result<()> {
    let mut arrived: HashSet<&str> = draft.report.added().iter().filter_map(Axiom::label).collect();
    let theirs = other.knowledge_base();
    for axiom in draft.kb.axioms()? {
        if let Some(label) = axiom.label().filter(|label| arrived.contains(label))
            && theirs.axiom(axiom.id())?.is_none()
        {
            arrived.remove(label);
            console.warn(format_args!(
                "each side has its own axiom labelled `{label}`; both are kept"
            ));
        }
    }
    Ok(())
}

/// For a merge that needs no new snapshot.
fn announce(
    what: &str,
    (old, new): (&Snapshot, &Snapshot),
    commit: &CommitArgs,
    cx: &mut Context,
) -> Result {
    if !cx.json {
        writeln!(cx.out, "{what}; the head is {}", snapshot::line(new))?;
        return Ok(Exit::Done);
    }
    let diff = old.knowledge_base().diff(&new.knowledge_base(), &commit.limits(&cx.console))?;
    let facts = json!({
        "committed": old.id() != new.id(),
        "fast_forward": old.id() != new.id(),
        "axioms_added": diff.added().len(),
        "axioms_retracted": diff.retracted().len(),
        "already_present": 0,
        "already_followed": null,
    });
    let changes = diff.primes().map(|all| Changes::new(all, &Filter::default()));
    let facts = joined(facts, changes_json(changes.as_ref(), SHOWN));
    cx.out.json(&joined(snapshot::brief_json(new), facts))?;
    Ok(Exit::Done)
}
