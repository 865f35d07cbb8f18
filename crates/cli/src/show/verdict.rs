//! Yes, no and unknown.

use kbctl_core::{StopReason, Verdict};
use serde_json::{Value, json};

use crate::console::Console;
use crate::failure::Exit;
use crate::options::limit_reached;

pub fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Yes => "yes",
        Verdict::No => "no",
        _ => "unknown",
    }
}

pub fn exit(verdict: Verdict) -> Exit {
    match verdict {
        Verdict::Yes => Exit::Done,
        Verdict::No => Exit::No,
        _ => Exit::Limit,
    }
}

pub fn stopped_by(verdict: Verdict) -> Option<StopReason> {
    if let Verdict::Unknown(reason) = verdict { Some(reason) } else { None }
}

pub fn json(verdict: Verdict) -> Value {
    let mut object = json!({"answer": word(verdict)});
    if let Some(reason) = stopped_by(verdict) {
        object["stopped_by"] = reason.to_string().into();
    }
    object
}

/// The keys that say whether a list of answers is all there is. `--limit` may have `cut` it.
pub fn completeness(stopped_by: Option<StopReason>, cut: bool) -> Value {
    match stopped_by {
        Some(reason) => json!({"complete": false, "stopped_by": reason.to_string()}),
        None => json!({"complete": !cut}),
    }
}

/// Says the same of a list of so many answers in words, and gives the exit code for it.
pub fn close_list(
    console: &Console,
    (listed, noun): (usize, &str),
    cut: bool,
    stopped_by: Option<StopReason>,
) -> Exit {
    let found = super::count(listed, noun);
    match stopped_by {
        Some(reason) => {
            console.warn(format_args!("{found}, and there may be more: {}", limit_reached(reason)))
        }
        None if cut => console.line(format_args!("{found}; --limit gets more")),
        None => console.line(format_args!("{found}; the list is complete")),
    }
    exit(
        stopped_by
            .map_or(if listed > 0 || cut { Verdict::Yes } else { Verdict::No }, Verdict::Unknown),
    )
}
