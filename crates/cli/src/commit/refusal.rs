//! Changes that are not saved, and why.

use kbctl_core::{Labels, Limits, StopReason};
use serde_json::{Value, json};

use super::Draft;
use crate::console::Console;
use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::options::limit_reached;
use crate::review::Judgement;
use crate::show::{self, joined, summary};

pub fn refuse_contradiction(cx: &mut Context, draft: &Draft, limits: &Limits) -> Result {
    cx.console.working("finding the axioms in conflict");
    let conflict = draft.kb.why(&"$false".parse()?, limits)?;
    let mut text = String::from("refused: this would make the knowledge base inconsistent");
    if !conflict.axioms().is_empty() {
        let labels = Labels::of(&[&draft.kb])?;
        text += ". These axioms conflict:";
        text.extend(
            conflict
                .axioms()
                .iter()
                .map(|axiom| format!("\n  {}", show::axioms::line(axiom, &labels))),
        );
    }
    cx.console.lines(format_args!("error: {text}"));
    cx.console.hint("nothing was saved; --allow-inconsistent saves it all the same");
    let facts =
        json!({"refused": "inconsistent", "conflict": show::axioms::json_list(conflict.axioms())});
    refuse(cx, draft, facts, Exit::No)
}

pub fn refuse_partial(cx: &mut Context, draft: &Draft, reason: StopReason) -> Result {
    cx.console.error(format_args!("refused: the result is partial: {}", limit_reached(reason)));
    refuse(cx, draft, json!({"refused": "partial"}), Exit::Limit)
}

/// The keys that tell what `--fail-on` made of a change.
pub fn judgement_json(judgement: &Judgement) -> Value {
    let refused = (judgement.exit() != Exit::Done).then(|| json!({"refused": "fail_on"}));
    joined(judgement.json(), refused.unwrap_or_default())
}

/// Says why `--fail-on` refuses a change, if it does, and gives the exit code.
pub fn pass(judgement: &Judgement, console: &Console) -> Exit {
    judgement.tell(console);
    if judgement.exit() != Exit::Done {
        console.hint("nothing was saved");
    }
    judgement.exit()
}

fn refuse(cx: &mut Context, draft: &Draft, facts: Value, exit: Exit) -> Result {
    if cx.json {
        let head = draft.parent.as_ref().map(|parent| parent.id().to_string());
        let facts = joined(json!({"snapshot": head, "committed": false}), facts);
        let written = cx.out.json(&joined(summary::json(&draft.kb.summary()), facts));
        cx.out.finish_verdict(written)?;
    }
    Ok(exit)
}
