//! What a change means, told in the same way by `diff` and by the commands that change.

mod features;
mod gate;
mod highlights;
mod report;
mod strength;

pub use gate::Judgement;

use kbctl_core::{Axiom, Diff, Filter, KnowledgeBase, Labels, Limits, Outline, OutlineChanges};
use kbctl_core::{OutlineKind, PrimeChanges, Primes, Report};
use serde_json::{Value, json};

use crate::console::Console;
use crate::failure::Result;
use crate::names;
use crate::options::FilterArgs;
use crate::show::page::PageFormat;
use crate::show::{outline, texts};
use gate::Trigger;
use strength::{Depth, Strength};

/// Counting the primes that a commit gains and loses gets this fraction of the effort.
const COMPARISON_SHARE: u64 = 10;

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Review")]
pub struct ReviewArgs {
    /// Exit 1, and save nothing, if any of these happens; exit 3 if that cannot be told
    #[arg(long, value_enum, value_name = "WHAT,...", value_delimiter = ',')]
    fail_on: Vec<Trigger>,
    /// How to write the report
    #[arg(long, value_enum, default_value = "text")]
    pub format: PageFormat,
    /// Show at most N changes or axioms of each kind [default: what fits a screen]
    #[arg(short = 'n', long, value_name = "N")]
    pub limit: Option<usize>,
    #[command(flatten)]
    filter: FilterArgs,
}

/// Two versions, and the limits on comparing them.
#[derive(Clone, Copy)]
pub struct Versions<'a> {
    pub old: &'a KnowledgeBase,
    pub new: &'a KnowledgeBase,
    pub limits: &'a Limits,
    pub labels: &'a Labels<'a>,
}

pub struct Review<'a> {
    args: &'a ReviewArgs,
    versions: Versions<'a>,
    added: &'a [Axiom],
    retracted: &'a [Axiom],
    /// The changes of the outline that the filter keeps.
    outline: OutlineChanges,
    /// The same of the primes, unless a limit stopped their comparison.
    primes: Option<[Primes; 2]>,
    strength: Strength,
    /// Whether comparing is all that was asked for, so that it may take longer.
    is_diff: bool,
}

impl ReviewArgs {
    /// Reviews the change that `report` tells of, in time proportional to it.
    pub fn of_report<'a>(
        &'a self,
        versions: Versions<'a>,
        report: &'a Report,
    ) -> Result<Review<'a>> {
        let Versions { old, new, limits, .. } = versions;
        let computed = || old.outline_changes(new, limits);
        let outline = report.outline_changes().cloned().map_or_else(computed, Ok)?;
        let primes = report.primes(&share(limits, COMPARISON_SHARE));
        let (added, retracted) = (report.added(), report.retracted());
        let news = if report.implied().len() == added.len() { &[] } else { added };
        let strength = Strength::evident(news, retracted, &outline);
        let review = Review::new(self, versions, [added, retracted], &outline, strength);
        let derive = self.minds_change() && review.outline_is_the_same();
        review.with_primes(primes.as_ref(), derive)
    }

    /// Reviews the difference between any two versions.
    pub fn of_diff<'a>(
        &'a self,
        versions: Versions<'a>,
        diff: &'a Diff,
        outline: &OutlineChanges,
    ) -> Result<Review<'a>> {
        let (added, retracted) = (diff.added(), diff.retracted());
        let evident = || Strength::evident(added, retracted, outline);
        let strength = Strength::of(diff.relation()).unwrap_or_else(evident);
        Review {
            is_diff: true,
            ..Review::new(self, versions, [added, retracted], outline, strength)
        }
        .with_primes(diff.primes(), true)
    }

    /// Those of `all` that the filter keeps. A contradiction bears on every name.
    pub fn scoped(&self, all: &OutlineChanges) -> OutlineChanges {
        let contradiction = |side: &Outline| side.summary().count(OutlineKind::Inconsistent) > 0;
        match contradiction(all.gained()) || contradiction(all.lost()) || !self.is_filtered() {
            true => all.clone(),
            false => all.filtered(&self.filter.filter()),
        }
    }

    /// The same with names in place of labels. Warns of each name in the filter that neither
    /// version has, since it would hide everything.
    pub fn checked(&self, versions: Versions, console: &Console) -> Result<Self> {
        let (filter, mut unknown) = (self.filter.named(versions.labels)?, Vec::new());
        for name in filter.names() {
            let known = versions.old.nearest_symbol(&name)?.is_some_and(|s| s.name() == name);
            unknown.extend((!known).then_some(name));
        }
        names::check(versions.new, unknown.into_iter(), console)?;
        Ok(ReviewArgs { filter, ..self.clone() })
    }

    fn is_filtered(&self) -> bool {
        self.filter.filter() != Filter::default()
    }
}

impl<'a> Review<'a> {
    fn new(
        args: &'a ReviewArgs,
        versions: Versions<'a>,
        [added, retracted]: [&'a [Axiom]; 2],
        outline: &OutlineChanges,
        strength: Strength,
    ) -> Self {
        let outline = args.scoped(outline);
        Review { args, versions, added, retracted, outline, primes: None, strength, is_diff: false }
    }

    /// Where comparing `all` primes fell short, it may `derive` those that the filter keeps.
    fn with_primes(mut self, all: Option<&PrimeChanges>, derive: bool) -> Result<Self> {
        let (filter, Versions { old, new, limits, .. }) =
            (self.args.filter.filter(), self.versions);
        let sides = |all: &PrimeChanges| [all.gained(), all.lost()].map(|p| p.filtered(&filter));
        self.primes = all.map(sides);
        if derive && self.args.filter.is_bounded() && self.exact_primes().is_none() {
            self.primes =
                old.prime_changes(new, &filter, limits)?.as_ref().map(sides).or(self.primes);
        }
        Ok(self)
    }

    fn outline_is_the_same(&self) -> bool {
        self.outline.gained().summary().members() + self.outline.lost().summary().members() == 0
    }

    fn exact_primes(&self) -> Option<&[Primes; 2]> {
        let is_exact = |side: &Primes| side.summary().status().stopped_by().is_none();
        self.primes.as_ref().filter(|sides| sides.iter().all(is_exact))
    }

    /// Tries to settle what the outline leaves open of which version is stronger, if the verdict is
    /// `wanted` or `--fail-on` can use it.
    pub fn weigh(&mut self, wanted: bool) -> Result<()> {
        let depth = if self.args.minds_change() { Depth::Full } else { Depth::Glance };
        if wanted || !self.args.fail_on.is_empty() {
            self.strength.settle(self.versions, [self.added, self.retracted], depth)?;
        }
        Ok(())
    }

    /// `equivalent`, `stronger`, `weaker`, `incomparable` or `unknown`.
    pub fn relation(&self) -> &'static str {
        self.strength.words().0
    }

    pub fn is_settled(&self) -> bool {
        self.strength.is_settled()
    }

    /// The keys `gained`, `lost` and `outline_changes`, with `shown` clauses unless `--limit` is given.
    pub fn json(&self, shown: usize) -> Value {
        let limit = self.args.limit.unwrap_or(shown);
        let changes = outline::changes_json(&self.outline, limit);
        let side = |index: usize, key: &str| match (self.exact_primes(), &self.primes) {
            (Some(sides), _) => {
                let (count, shortest) = (sides[index].summary().primes(), sides[index].iter());
                json!({"count": count.to_string(), "exact": true, "shortest": texts(shortest.take(limit))})
            }
            // Two partial lists prove nothing, but what the outline gains and loses is certain.
            (None, Some(_)) => {
                json!({"count": changes[key]["count"], "exact": false, "shortest": changes[key]["shortest"]})
            }
            (None, None) => Value::Null,
        };
        json!({"gained": side(0, "gained"), "lost": side(1, "lost"), "outline_changes": changes})
    }
}

/// `limits` with one step of work in so many.
fn share(limits: &Limits, one_in: u64) -> Limits {
    limits.clone().with_effort(limits.effort().div_ceil(one_in))
}
