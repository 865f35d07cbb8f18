//! Terms, formulas and facts that a program makes or takes apart, without quoting or parsing.

mod facts;
mod formula;
mod term;
#[cfg(test)]
mod tests;

pub use term::Term;

use std::borrow::Cow;

use super::diagnostic::clipped;
use super::{Diagnostic, Result, decode, names};

/// The name that a reader makes of `text` in quotes, so that a formula can mention it.
fn name_of(text: &str) -> Result<Cow<'_, str>> {
    if text.is_empty() {
        return Err(refusal("a name cannot be empty"));
    } else if names::is_printable_ascii(text) {
        return Ok(text.into());
    }
    let normal = decode::normalised(text.into());
    let name = names::as_if_quoted(&normal).filter(|name| !name.is_empty());
    let is_text = !text.contains(|c: char| c.is_control() && c != '\t');
    name.filter(|_| is_text).map(|name| name.into_owned().into()).ok_or_else(|| {
        refusal(&format!("the name {:?} is invisible or holds a control character", clipped(text)))
    })
}

fn refusal(cause: &str) -> Diagnostic {
    Diagnostic::new(None, cause)
}
