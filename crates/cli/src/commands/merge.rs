use std::collections::HashSet;
use std::io::Write;

use kbctl_core::{Axiom, Labels, Status};
use kbctl_store::{Snapshot, Writer};
use serde_json::json;

use crate::commit::{self, CommitArgs, Draft, SHOWN, earlier};
use crate::console::Console;
use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::review::Versions;
use crate::show::page::{Block, words};
use crate::show::{joined, snapshot};

/// Apply another branch's additions and retractions to the current branch
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl merge electric
  kbctl merge --dry-run supplier/main
  kbctl merge supplier/main --fail-on never")]
pub struct Args {
    /// The version to merge into the current branch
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
        if cx.json {
            return move_on(None, [&head, &head], &commit, cx);
        }
        let state = snapshot::line(&head, &cx.summary(&head)?);
        writeln!(cx.out, "Already merged; the head is {state}")?;
        return Ok(Exit::Done);
    }
    // What would be refused takes the long way, on which it is.
    let acceptable = match other.summary().status() {
        Status::Partial(_) => !commit.require_complete,
        status => status == Status::Complete,
    };
    if writer.is_some() && acceptable && other.descends_from(&head)? {
        return move_on(writer, [&head, &other], &commit, cx);
    }
    cx.console.working("compiling");
    let change = head.merging(&other)?.with_history(earlier(&head)).reviewed();
    let draft = Draft::new(Some(&head), format!("merge {revision}"), |kb| {
        let report = kb.apply(change, &commit.limits(&cx.console))?;
        kb.adopt_labels(&other.knowledge_base())?;
        Ok(report)
    })?;
    warn_of_rival_labels(&draft, &other, &cx.console)?;
    commit.conclude(cx, draft, |kb, message| {
        Ok(writer.map(|mut writer| writer.commit_merge(kb, &other, message)).transpose()?)
    })
}

/// Warns of each label that the two sides have given to different axioms.
fn warn_of_rival_labels(draft: &Draft, other: &Snapshot, console: &Console) -> Result<()> {
    let mut arrived: HashSet<&str> = draft.report.added().iter().filter_map(Axiom::label).collect();
    if arrived.is_empty() {
        return Ok(());
    }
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

/// A merge that needs no new snapshot: the `writer`, if there is one, moves the head to `new`.
fn move_on(
    writer: Option<Writer>,
    [head, new]: [&Snapshot; 2],
    commit: &CommitArgs,
    cx: &mut Context,
) -> Result {
    let limits = commit.limits(&cx.console);
    let (before, after) = (cx.outlined(head, &limits)?, cx.outlined(new, &limits)?);
    let labels = &Labels::of(&[&after, &before])?;
    let versions = Versions { old: &before, new: &after, limits: &limits, labels };
    let args = commit.review.checked(versions, &cx.console)?;
    cx.console.working("comparing");
    let (diff, outline) = (before.diff(&after, &limits)?, before.outline_changes(&after, &limits)?);
    let review = args.of_diff(versions, &diff, &outline)?;
    let judgement = review.judge()?;
    let mut page = Vec::new();
    if !cx.json {
        page.extend(review.meaning()?.into_iter().chain(review.axioms(true)));
    }
    let passes = judgement.exit() == Exit::Done;
    let forward = |mut writer: Writer| cx.change(|| writer.fast_forward(new));
    let moved = writer.filter(|_| passes).map(forward).transpose()?.is_some();
    let written = if cx.json {
        let facts = json!({
            "committed": moved,
            "fast_forward": moved,
            "axioms_added": diff.added().len(),
            "axioms_retracted": diff.retracted().len(),
            "already_present": 0,
            "already_followed": null,
        });
        let state = snapshot::brief_json(if moved { new } else { head }, &after.summary());
        let facts = joined(joined(facts, review.json(SHOWN)), commit::judgement_json(&judgement));
        cx.out.json(&joined(state, facts))
    } else {
        let outcome = format!("Moved on; the head is {}", snapshot::line(new, &after.summary()));
        page.extend([Block::Gap, Block::Line(vec![words(outcome)])].into_iter().filter(|_| moved));
        commit.review.format.write(&mut cx.out, &page)
    };
    cx.out.finish_verdict(written)?;
    Ok(commit::pass(&judgement, &cx.console))
}
