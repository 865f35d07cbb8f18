//! What to tell of a change on standard error: slips in it, and the state that it leaves.

use kbctl_core::{Labels, Status, Summary};

use super::{Draft, SHOWN};
use crate::console::Console;
use crate::failure::Result;
use crate::names;
use crate::options::stored_limit;
use crate::show::{self, summary};

pub fn warn_of_slips(Draft { kb, report, .. }: &Draft, console: &Console) -> Result<()> {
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
            let labels = Labels::of(&[kb])?;
            let [repeat, kept] = [repeat, &kept].map(|axiom| show::axioms::line(axiom, &labels));
            console.lines(format_args!(
                "warning: two labels for one axiom; only the second is kept:\n  {repeat}\n  {kept}"
            ));
            warnings += 1;
        }
    }
    Ok(())
}

/// A complete outline beside primes that cannot all be listed is the usual state, and no warning.
pub fn warn_of_status(summary: &Summary, console: &Console) {
    match (summary.status(), summary.outline().map_or(summary.status(), |o| o.status())) {
        (Status::Inconsistent, _) => {
            console.warn("the knowledge base is inconsistent, so everything follows from it");
            console.hint("`kbctl why '$false'` shows the axioms in conflict");
        }
        (_, Status::Partial(reason)) => {
            console.warn(format_args!("the outline is partial: {}", stored_limit(reason)));
            console.note("queries still work: search settles what the compiled clauses do not");
        }
        (Status::Complete, _) => summary::note_definitions(summary, console),
        _ => {}
    }
}
