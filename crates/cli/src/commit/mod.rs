//! The way of every change into the store: compute it, refuse it or save it, and tell what it did.

mod refusal;
mod warnings;

pub use refusal::{judgement_json, pass};

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::Args;
use kbctl_core::{KnowledgeBase, Labels, Limits, Report, Status, Summary};
use kbctl_store::{Snapshot, Store};
use serde_json::{Value, json};

use crate::console::Console;
use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::options::LimitArgs;
use crate::review::{Review, ReviewArgs, Versions};
use crate::show::page::{Block, words};
use crate::show::{clipped, count, joined, summary};
use crate::signals;

/// How many warnings of a kind are shown, and how many clauses in JSON.
pub const SHOWN: usize = 10;

#[derive(Args)]
pub struct CommitArgs {
    /// Describe the change, for `kbctl log`
    #[arg(short, long, value_name = "TEXT")]
    message: Option<String>,
    /// Show what would change, and save nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Save the result even if it is inconsistent
    #[arg(long)]
    allow_inconsistent: bool,
    /// Save nothing, and exit 3, if a limit leaves the result partial
    #[arg(long)]
    pub require_complete: bool,
    /// Show each step of INCRPI, the algorithm that updates the prime implicates
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    pub review: ReviewArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// A knowledge base that has been changed, but not saved.
pub struct Draft {
    /// The version it was made from, if there is a store.
    pub parent: Option<Snapshot>,
    pub kb: KnowledgeBase,
    pub report: Report,
    /// The snapshot's message, unless the user gives one.
    pub message: String,
}

impl Draft {
    /// Changes the knowledge base of `parent` with `edit`.
    pub fn new(
        parent: Option<&Snapshot>,
        message: String,
        edit: impl FnOnce(&mut KnowledgeBase) -> Result<Report>,
    ) -> Result<Self> {
        let mut kb = parent.map(Snapshot::knowledge_base).unwrap_or_default();
        let report = edit(&mut kb)?;
        Ok(Draft { parent: parent.cloned(), kb, report, message })
    }

    fn was_consistent(&self) -> bool {
        self.parent.as_ref().is_none_or(|parent| parent.summary().status() != Status::Inconsistent)
    }

    fn json(&self, saved: Option<&Snapshot>) -> Value {
        let head = saved.or(self.parent.as_ref()).map(Snapshot::id);
        let facts = json!({
            "snapshot": head.map(|id| id.to_string()),
            "committed": saved.is_some(),
            "axioms_added": self.report.added().len(),
            "axioms_retracted": self.report.retracted().len(),
            "already_present": self.report.repeated().len(),
            "already_followed": self.report.implied().len(),
        });
        joined(summary::json(&self.kb.summary()), facts)
    }
}

impl CommitArgs {
    pub fn limits(&self, console: &Console) -> Limits {
        self.limits.limits(console).with_trace(self.trace)
    }

    /// Drafts a change to the head of `store`, and concludes it. One that changes nothing is not saved.
    pub fn change_head(
        &self,
        cx: &mut Context,
        store: &Store,
        draft: impl FnOnce(&Snapshot, &Console) -> Result<Draft>,
    ) -> Result {
        let writer = (!self.dry_run).then(|| cx.writer(store)).transpose()?;
        let head =
            writer.as_ref().map_or_else(|| store.head(), |writer| Ok(writer.head().clone()))?;
        cx.console.working("compiling");
        let draft = draft(&head, &cx.console)?;
        let writer = writer.filter(|_| !draft.report.is_empty());
        self.conclude(cx, draft, |kb, message| {
            Ok(writer.map(|mut w| w.commit(kb, message)).transpose()?)
        })
    }

    /// The same, making the store first with `init` if there is none and this is no dry run.
    pub fn change_or_init(
        &self,
        cx: &mut Context,
        init: bool,
        draft: impl FnOnce(Option<&Snapshot>, &Console) -> Result<Draft>,
    ) -> Result {
        if init && self.dry_run && !cx.init_path().exists() {
            let draft = draft(None, &cx.console)?;
            return self.conclude(cx, draft, |_, _| Ok(None));
        }
        let store = cx.store_or_init(init)?;
        self.change_head(cx, &store, |head, console| draft(Some(head), console))
    }

    /// Refuses `draft`, or unless this is a dry run offers it to `save`; then tells the user.
    pub fn conclude(
        &self,
        cx: &mut Context,
        draft: Draft,
        save: impl FnOnce(&KnowledgeBase, &str) -> Result<Option<Snapshot>>,
    ) -> Result {
        // The process is about to end, which frees a large knowledge base much faster.
        let (draft, limits) = (ManuallyDrop::new(draft), self.limits.limits(&cx.console));
        warnings::warn_of_slips(&draft, &cx.console)?;
        let status = draft.kb.summary().status();
        let spoils = status == Status::Inconsistent && draft.was_consistent();
        if spoils && !draft.report.added().is_empty() && !self.allow_inconsistent {
            return refusal::refuse_contradiction(cx, &draft, &limits);
        }
        if let Some(reason) = status.stopped_by().filter(|_| self.require_complete) {
            return refusal::refuse_partial(cx, &draft, reason);
        }
        cx.console.working("reviewing the change");
        let old = draft.parent.as_ref().map(Snapshot::knowledge_base).unwrap_or_default();
        let old = ManuallyDrop::new(old);
        let labels = &Labels::of(&[&draft.kb, &old])?;
        let versions = Versions { old: &old, new: &draft.kb, limits: &limits, labels };
        let args = self.review.checked(versions, &cx.console)?;
        let mut review = ManuallyDrop::new(args.of_report(versions, &draft.report)?);
        review.weigh(!cx.json)?;
        self.deliver(cx, &draft, &review, save)
    }

    /// Saves `draft` if it passes `--fail-on`, and tells of it either way.
    fn deliver(
        &self,
        cx: &mut Context,
        draft: &Draft,
        review: &Review,
        save: impl FnOnce(&KnowledgeBase, &str) -> Result<Option<Snapshot>>,
    ) -> Result {
        let (judgement, state) = (review.judge()?, draft.kb.summary());
        let mut page = if cx.json { Vec::new() } else { self.page(review, &draft.report)? };
        let (passes, mut saved) = (judgement.exit() == Exit::Done, None);
        if passes && !self.dry_run {
            cx.console.working("saving");
            let message = self.message.as_ref().unwrap_or(&draft.message);
            saved = signals::uninterrupted(|| save(&draft.kb, message))?;
            cx.has_changed = saved.is_some();
        }
        let written = if cx.json {
            let facts = joined(review.json(SHOWN), judgement_json(&judgement));
            cx.out.json(&joined(draft.json(saved.as_ref()), facts))
        } else {
            let outcome = outcome(saved.as_ref(), draft.report.is_empty(), &state);
            page.extend(passes.then(|| Block::Line(vec![words(outcome)])));
            self.review.format.write(&mut cx.out, &page)
        };
        cx.out.finish_verdict(written)?;
        if passes {
            warnings::warn_of_status(&state, &cx.console);
        }
        Ok(pass(&judgement, &cx.console))
    }

    /// The report for people, without its last line.
    fn page(&self, review: &Review, report: &Report) -> Result<Vec<Block>> {
        let same_axioms = report.added().is_empty() && report.retracted().is_empty();
        let mut page = if same_axioms { Vec::new() } else { review.meaning()? };
        page.extend(review.axioms(report.implied().len() < report.added().len()));
        let list = |axioms, what| review.axiom_list(axioms, what, '=', self.review.limit);
        page.extend(list(report.implied(), "already followed, and kept all the same"));
        // Every `sync` has these, and they would crowd out the change itself.
        let aside = |axioms: &[_], what| {
            let limit = (!same_axioms || axioms.len() > SHOWN).then_some(0);
            review.axiom_list(axioms, what, '=', limit.or(self.review.limit))
        };
        page.extend(aside(report.restated(), "given a new label or source line"));
        if report.restated().len() < report.repeated().len() {
            page.extend(aside(report.repeated(), "already there"));
        }
        if same_axioms && report.relabelled() > 0 {
            let symbols = count(report.relabelled(), "symbol");
            page.push(Block::Line(vec![words(format_args!("{symbols} given a new label."))]));
        }
        Ok(page)
    }
}

/// The last line of a change, which was `saved`, or else was `idle` or a dry run.
pub fn outcome(saved: Option<&Snapshot>, idle: bool, result: &Summary) -> String {
    let state = summary::line(result);
    match saved {
        Some(snapshot) => format!("Snapshot {:.12}: {state}", snapshot.id()),
        None if idle => format!("Nothing changed: {state}"),
        None => format!("Dry run, nothing saved: {state}"),
    }
}

/// The versions before `head`, as far back as they can be read.
pub fn earlier(head: &Snapshot) -> impl Iterator<Item = KnowledgeBase> + use<> {
    head.ancestors().map_while(|snapshot| Some(snapshot.ok()?.knowledge_base()))
}

/// A message for a snapshot: `verb` and the start of what the user gave.
pub fn message(verb: &str, files: &[PathBuf], texts: &[String]) -> String {
    const LONGEST: usize = 72;
    let arguments = files.iter().map(|file| file.display().to_string()).chain(texts.to_vec());
    let whole = format!("{verb} {}", arguments.collect::<Vec<_>>().join("; "));
    clipped(&whole.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST)
}
