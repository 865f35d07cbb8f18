//! What can go wrong while working on a knowledge base.

use crate::limits::{Allowance, StopReason};

/// A failure that left the knowledge base as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A stored part of the knowledge base could not be read.
    #[error(transparent)]
    Storage(Box<dyn std::error::Error + Send + Sync>),
    /// The request makes no sense, or passes a limit on input; the text says why.
    #[error("{0}")]
    Invalid(String),
    /// The flag given to [`Limits::with_interrupt`](crate::Limits::with_interrupt) was raised.
    #[error("interrupted")]
    Interrupted,
    /// A change that was to stay [consistent](crate::Change::consistent) would not.
    #[error("this would make the knowledge base inconsistent")]
    Inconsistent,
    /// A word is the [label](crate::Labels) of several symbols. It displays over several lines.
    #[error("`{}` is ambiguous; it may mean:{}", word, listed(names))]
    #[non_exhaustive]
    Ambiguous {
        /// The word.
        word: String,
        /// The names that it may stand for.
        names: Vec<String>,
    },
}

impl Error {
    pub(crate) fn unless_interrupted(allowance: &Allowance) -> Result<()> {
        match allowance.poll() {
            Err(StopReason::Interrupted) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }
}

fn listed(names: &[String]) -> String {
    const MOST: usize = 20;
    let escaped = |name: &str| name.replace('\\', "\\\\").replace('\'', "\\'");
    let lines = names.iter().take(MOST).map(|name| format!("\n  '{}'", escaped(name)));
    let more = (names.len() > MOST).then(|| format!("\n  ... and {} more", names.len() - MOST));
    lines.chain(more).collect()
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
