//! The way of every change into the store: compute it, refuse it or save it, and tell what it did.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use kbctl_core::{Axiom, Filter, KnowledgeBase, Limits, Report, Status, Summary};
use kbctl_store::{Snapshot, Store};
use serde_json::json;

use crate::console::Console;
use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::options::{LimitArgs, limit_reached, stored_limit};
use crate::show::primes::Changes;
use crate::show::{self, count, joined, summary};
use crate::{names, signals};

/// How many axioms or primes of each kind are shown.
pub const SHOWN: usize = 10;

/// Counting the primes gained and lost gets this fraction of the effort.
const COMPARISON_SHARE: u64 = 10;

#[derive(Args)]
pub struct CommitArgs {
    /// The message of the snapshot
    #[arg(short, long, value_name = "TEXT")]
    message: Option<String>,
    /// Show what would change, and save nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Save the result even if it is inconsistent
    #[arg(long)]
    allow_inconsistent: bool,
    /// Save nothing, and exit 3, if the result is partial
    #[arg(long)]
    pub require_complete: bool,
    /// Show each step of INCRPI
    #[arg(long)]
    trace: bool,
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

    /// Refuses `draft`, or unless this is a dry run offers it to `save`; then tells the user.
    pub fn conclude(
        &self,
        cx: &mut Context,
        draft: Draft,
        save: impl FnOnce(&KnowledgeBase, &str) -> Result<Option<Snapshot>>,
    ) -> Result {
        let (status, limits) = (draft.kb.summary().status(), self.limits.limits(&cx.console));
        warn_of_slips(&draft, &cx.console)?;
        let spoils = status == Status::Inconsistent && draft.was_consistent();
        if spoils && !draft.report.added().is_empty() && !self.allow_inconsistent {
            return refuse_contradiction(cx, &draft, &limits);
        }
        if let Some(reason) = status.stopped_by().filter(|_| self.require_complete) {
            cx.console
                .error(format_args!("refused: the result is partial: {}", limit_reached(reason)));
            return refuse(cx, &draft, json!({"refused": "partial"}), Exit::Limit);
        }
        cx.console.working("counting the primes gained and lost");
        let changes = draft
            .report
            .primes(&limits.clone().with_effort(limits.effort().div_ceil(COMPARISON_SHARE)));
        let changes = changes.map(|all| Changes::new(&all, &Filter::default()));
        cx.console.working("saving");
        let message = self.message.as_ref().unwrap_or(&draft.message);
        let saved =
            if self.dry_run { None } else { signals::uninterrupted(|| save(&draft.kb, message))? };
        let told = self.announce(cx, &draft, changes.as_ref(), saved.as_ref());
        match (told.and_then(|()| cx.out.finish()), saved) {
            // An exit code for failure would say that nothing changed.
            (Err(failure @ Failure::Error { .. }), Some(snapshot)) => {
                cx.console.warn(format_args!(
                    "saved snapshot {:.12}, but {}",
                    snapshot.id(),
                    failure.message()
                ));
            }
            (told, _) => told?,
        }
        warn_of_status(&draft.kb.summary(), &cx.console);
        // The process is about to end, which frees a large knowledge base much faster.
        std::mem::forget(draft);
        Ok(Exit::Done)
    }

    fn announce(
        &self,
        cx: &mut Context,
        Draft { parent, kb, report, .. }: &Draft,
        changes: Option<&Changes>,
        saved: Option<&Snapshot>,
    ) -> Result<()> {
        let head = saved.or(parent.as_ref()).map(Snapshot::id);
        if cx.json {
            let facts = json!({
                "snapshot": head.map(|id| id.to_string()),
                "committed": saved.is_some(),
                "axioms_added": report.added().len(),
                "axioms_retracted": report.retracted().len(),
                "already_present": report.repeated().len(),
                "already_followed": report.implied().len(),
            });
            let facts = joined(facts, show::primes::changes_json(changes, SHOWN));
            return Ok(cx.out.json(&joined(summary::json(&kb.summary()), facts))?);
        }
        write_axiom_changes(&mut cx.out, report)?;
        show::primes::write_changes(&mut cx.out, changes, SHOWN)?;
        Ok(writeln!(cx.out, "{}", outcome(saved, report.is_empty(), &kb.summary()))?)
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

fn write_axiom_changes(out: &mut impl Write, report: &Report) -> Result<()> {
    let (added, retracted) = (report.added(), report.retracted());
    let mut section = |axioms: &[Axiom], what: &str, prefix| match axioms.len() {
        0 => Ok(()),
        n if n > SHOWN => writeln!(out, "{} {what}.", count(n, "axiom")),
        n => writeln!(out, "{} {what}:", count(n, "axiom"))
            .and(show::axioms::write(out, prefix, axioms, n)),
    };
    section(retracted, "retracted", "  - ")?;
    if report.implied().len() < added.len() {
        section(added, "added", "  + ")?;
    }
    section(report.implied(), "already followed, and kept all the same", "  = ")?;
    section(report.restated(), "given a new label or source line", "  = ")?;
    if report.restated().len() < report.repeated().len() {
        section(report.repeated(), "already there", "  = ")?;
    }
    Ok(())
}

fn refuse_contradiction(cx: &mut Context, draft: &Draft, limits: &Limits) -> Result {
    cx.console.working("finding the axioms in conflict");
    let conflict = draft.kb.why(&"$false".parse()?, limits)?;
    let mut text = String::from("refused: this would make the knowledge base inconsistent");
    if !conflict.axioms().is_empty() {
        text += ". These axioms conflict:";
        text.extend(
            conflict.axioms().iter().map(|axiom| format!("\n  {}", show::axioms::line(axiom))),
        );
    }
    cx.console.error(text);
    cx.console.hint("nothing was saved; --allow-inconsistent saves it all the same");
    let facts =
        json!({"refused": "inconsistent", "conflict": show::axioms::json_list(conflict.axioms())});
    refuse(cx, draft, facts, Exit::No)
}

fn refuse(cx: &mut Context, draft: &Draft, facts: serde_json::Value, exit: Exit) -> Result {
    if cx.json {
        let head = draft.parent.as_ref().map(|parent| parent.id().to_string());
        let facts = joined(json!({"snapshot": head, "committed": false}), facts);
        cx.out.json(&joined(summary::json(&draft.kb.summary()), facts))?;
    }
    Ok(exit)
}

fn warn_of_slips(Draft { kb, report, .. }: &Draft, console: &Console) -> Result<()> {
    for (new, old) in report.lookalikes().iter().take(SHOWN) {
        let (here, there) = (names::usage(new), names::usage(old));
        console.warn(match new.name() == old.name() {
            true => {
                format!("`{new}` is {here} here, but {there} in the knowledge base: two symbols")
            }
            false => format!("`{new}` is new to the knowledge base; did you mean `{old}`?"),
        });
    }
    let mut warnings = 0;
    for repeat in report.repeated().iter().filter(|axiom| axiom.label().is_some()) {
        let kept = kb.axiom(repeat.id())?.filter(|kept| kept.label() != repeat.label());
        if let Some(kept) = kept.filter(|_| warnings < SHOWN) {
            let (repeat, kept) = (show::axioms::line(repeat), show::axioms::line(&kept));
            console.warn(format_args!(
                "two labels for one axiom; only the second is kept:\n  {repeat}\n  {kept}"
            ));
            warnings += 1;
        }
    }
    Ok(())
}

fn warn_of_status(summary: &Summary, console: &Console) {
    match summary.status() {
        Status::Inconsistent => {
            console.warn("the knowledge base is inconsistent, so everything follows from it");
            console.hint("`kbctl why '$false'` shows the axioms in conflict");
        }
        Status::Partial(reason) => {
            console.warn(format_args!("the result is partial: {}", stored_limit(reason)));
            console.note("queries still work: search settles what the compiled clauses do not");
        }
        _ => summary::note_definitions(summary, console),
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
    let line = whole.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}
