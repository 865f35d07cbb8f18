use std::io::Write;

use kbctl_core::Status;
use kbctl_store::Snapshot;
use serde_json::json;

use crate::commit::{CommitArgs, Draft, earlier};
use crate::context::Context;
use crate::failure::{Exit, Result};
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
        return announce("Already merged", &head, false, cx);
    }
    // What would be refused takes the long way, on which it is.
    let acceptable = match other.summary().status() {
        Status::Partial(_) => !commit.require_complete,
        status => status == Status::Complete,
    };
    match writer {
        Some(mut writer) if acceptable && other.descends_from(&head)? => {
            signals::uninterrupted(|| writer.fast_forward(&other))?;
            announce("Moved on", &other, true, cx)
        }
        _ => {
            cx.console.working("compiling");
            let change = head.merging(&other)?.with_history(earlier(&head));
            let draft = Draft::new(Some(&head), format!("merge {revision}"), |kb| {
                Ok(kb.apply(change, &commit.limits(&cx.console))?)
            })?;
            commit.conclude(cx, draft, |kb, message| {
                Ok(writer.map(|mut writer| writer.commit_merge(kb, &other, message)).transpose()?)
            })
        }
    }
}

/// For a merge that needs no new snapshot.
fn announce(what: &str, head: &Snapshot, moved: bool, cx: &mut Context) -> Result {
    if cx.json {
        let facts = json!({"committed": moved, "fast_forward": moved});
        cx.out.json(&joined(snapshot::brief_json(head), facts))?;
    } else {
        writeln!(cx.out, "{what}; the head is {}", snapshot::line(head))?;
    }
    Ok(Exit::Done)
}
