//! Flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use kbctl_core::{Filter, Format, KnowledgeBase, Labels, Limits, StopReason};

use crate::console::Console;
use crate::failure;
use crate::names;

#[derive(Args, Debug)]
pub struct LimitArgs {
    /// The work budget; the same effort always gives the same result [default: 1000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub effort: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// Stop when the reasoning needs more memory than this, as in 500M or 8G [default: 3G]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<u64>,
}

impl LimitArgs {
    /// The limits, reporting progress to `console`.
    pub fn limits(&self, console: &Console) -> Limits {
        let console = console.clone();
        let mut limits = Limits::default().with_observer(move |progress| console.observe(progress));
        limits = self.effort.into_iter().fold(limits, Limits::with_effort);
        limits = self.timeout.into_iter().fold(limits, Limits::with_timeout);
        self.max_memory.into_iter().fold(limits, Limits::with_max_memory)
    }
}

/// The limit that was reached, and the flag that raises it.
pub fn limit_reached(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Effort => "the work budget ran out; --effort raises it",
        StopReason::Timeout => "the time ran out; --timeout raises it",
        StopReason::Memory => "the bound on memory was reached; --max-memory raises it",
        StopReason::Equality => "the consequences of `=` and of tests cannot be listed",
        StopReason::Untranslated => "an axiom has no translation, so more may follow than is known",
        _ => "the work was stopped",
    }
}

/// The same for a snapshot, whose limit only `resume` can raise.
pub fn stored_limit(reason: StopReason) -> &'static str {
    match reason {
        StopReason::Effort => "the work budget ran out; `kbctl resume --effort N` carries on",
        StopReason::Timeout => "the time ran out; `kbctl resume` carries on",
        StopReason::Memory => {
            "the bound on memory was reached; `kbctl resume --max-memory SIZE` carries on"
        }
        _ => limit_reached(reason),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.strip_suffix('s').unwrap_or(text).parse::<f64>().ok();
    let duration = number.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

fn size(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number >= 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a size, such as 500M or 8G".into()),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum FormatArg {
    #[value(alias = "text")]
    Kb,
    Tptp,
    Dimacs,
}

impl FormatArg {
    /// What starts a comment.
    pub fn comment(self) -> char {
        if self == FormatArg::Dimacs { 'c' } else { '%' }
    }
}

impl From<FormatArg> for Format {
    fn from(format: FormatArg) -> Self {
        match format {
            FormatArg::Kb => Format::Kb,
            FormatArg::Tptp => Format::Tptp,
            FormatArg::Dimacs => Format::Dimacs,
        }
    }
}

#[derive(Args, Clone, Debug)]
pub struct FilterArgs {
    /// Only clauses of at most N literals
    #[arg(long, value_name = "N")]
    max_len: Option<usize>,
    /// Only clauses that have no predicates but these
    #[arg(long, value_name = "SYMBOL,...")]
    over: Vec<String>,
    /// Only clauses that mention this symbol; may be repeated
    #[arg(long, value_name = "SYMBOL")]
    with: Vec<String>,
}

impl FilterArgs {
    /// The same with names in place of labels.
    pub fn named(&self, labels: &Labels) -> failure::Result<Self> {
        if labels.is_empty() {
            return Ok(self.clone());
        }
        let name = |word: String| Ok(names::quoted(&labels.name(&word)?));
        let over = self.over_names().map(name).collect::<failure::Result<_>>()?;
        let with = self.with_names().map(name).collect::<failure::Result<_>>()?;
        Ok(FilterArgs { max_len: self.max_len, over, with })
    }

    /// The same for `kb`, with a warning for each name that it lacks.
    pub fn checked(&self, kb: &KnowledgeBase, console: &Console) -> failure::Result<Self> {
        let named = self.named(&Labels::of(&[kb])?)?;
        names::check(kb, named.names(), console)?;
        Ok(named)
    }

    pub fn filter(&self) -> Filter {
        let mut filter = self.max_len.into_iter().fold(Filter::default(), Filter::max_len);
        if !self.over.is_empty() {
            filter = filter.over(self.over_names());
        }
        self.with_names().fold(filter, Filter::with)
    }

    /// Whether it bounds length or vocabulary, so that its primes can be sought on their own.
    pub fn is_bounded(&self) -> bool {
        self.max_len.is_some() || !self.over.is_empty()
    }

    pub fn asks_for_mentions(&self) -> bool {
        !self.with.is_empty()
    }

    /// The symbols that the flags name.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.over_names().chain(self.with_names())
    }

    fn over_names(&self) -> impl Iterator<Item = String> {
        self.over.iter().flat_map(|list| names::split(list))
    }

    fn with_names(&self) -> impl Iterator<Item = String> {
        self.with.iter().map(|name| names::typed(name))
    }
}

/// Lets a command whose arguments are files take them as `add` does, too.
#[derive(Args)]
pub struct FileFlag {
    /// The same as giving FILE without a flag
    #[arg(short = 'f', long = "file", value_name = "FILE", num_args = 1..)]
    flagged: Vec<PathBuf>,
}

impl FileFlag {
    /// The files that were given either way.
    pub fn after(&self, plain: &[PathBuf]) -> Vec<PathBuf> {
        [plain, &self.flagged].concat()
    }
}

#[derive(Args)]
pub struct ListArgs {
    /// How to write the clauses
    #[arg(long, value_enum, default_value = "kb")]
    pub format: FormatArg,
    /// List at most N
    #[arg(short = 'n', long, value_name = "N")]
    pub limit: Option<usize>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        let sizes = ["512", "2k", "1.5G", "500 MB", "1GiB"].map(|text| size(text).unwrap());
        assert_eq!(sizes, [512, 2048, 3 << 29, 500 << 20, 1 << 30]);
        assert!(["", "G", "-1G", "3X", "nan"].iter().all(|text| size(text).is_err()));
    }

    #[test]
    fn a_timeout_is_finite_and_not_negative() {
        assert_eq!(seconds("0.5s"), Ok(Duration::from_millis(500)));
        assert!(["-1", "inf", "nan", "soon"].iter().all(|text| seconds(text).is_err()));
    }
}
