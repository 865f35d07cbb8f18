//! `--fail-on`: a change passes only if it is certain that nothing forbidden happens.

use clap::ValueEnum;
use kbctl_core::{Clause, KnowledgeBase, Labels, Limits, Outline, OutlineChanges, OutlineKind};
use kbctl_core::{FeatureModel, Primes, Symbol, Verdict};
use serde_json::{Map, Value, json};

use super::{Review, ReviewArgs, Strength, Versions};
use crate::console::Console;
use crate::failure::{Exit, Result};
use crate::options::limit_reached;
use crate::show::grouped;
use crate::show::outline::{atom, clauses, statement};

/// So many changed primes are looked through for one that is about the user's own symbols.
const MOST_TRIED: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Trigger {
    /// The outline gains a clause that did not follow before
    Gained,
    /// A clause of the outline no longer follows
    Lost,
    /// Something becomes certain: a core feature
    #[value(alias = "core")]
    Always,
    /// Something becomes impossible: a dead feature
    #[value(alias = "dead")]
    Never,
    /// An implication is gained
    Implies,
    /// Two atoms now exclude each other
    Excludes,
    /// At least one of two atoms must now hold
    Either,
    /// The knowledge base becomes inconsistent, which also counts as each kind above
    Inconsistent,
    /// The versions are not equivalent
    Change,
}

enum Finding {
    Clear,
    Happens(String),
    Unknown(String),
}

/// What was found for each trigger.
pub struct Judgement(Vec<(String, Finding)>);

impl ReviewArgs {
    pub fn minds_change(&self) -> bool {
        self.fail_on.contains(&Trigger::Change)
    }

    /// Judges by the `scoped` changes of the outline alone, which is all it takes but for `change`.
    pub fn judge(&self, versions: Versions, scoped: &OutlineChanges) -> Result<Judgement> {
        self.judge_by(|trigger| trigger.find(versions, scoped))
    }

    fn judge_by(&self, find: impl Fn(Trigger) -> Result<Finding>) -> Result<Judgement> {
        let named = |&trigger: &Trigger| {
            let name = trigger.to_possible_value().map(|value| value.get_name().to_owned());
            Ok((name.unwrap_or_default(), find(trigger)?))
        };
        self.fail_on.iter().map(named).collect::<Result<_>>().map(Judgement)
    }
}

impl Trigger {
    fn find(self, versions: Versions, scoped: &OutlineChanges) -> Result<Finding> {
        let find = |side: &Outline, verb| find(side, verb, versions.labels);
        let gained = |kind| find(&scoped.gained().of_kinds(&[kind]), "gained");
        let fixed = |kind, word| -> Result<Finding> {
            let members = scoped.gained().of_kinds(&[kind]);
            Ok(match clauses(&members).next().filter(|first| !first.is_empty()) {
                Some(first) if FeatureModel::of(versions.new)?.is_some() => Finding::Happens(
                    format!("{}{} now {word}", atom(&first.literals()[0]), others(&members)),
                ),
                _ => gained(kind),
            })
        };
        Ok(match self {
            Trigger::Gained => find(scoped.gained(), "gained"),
            Trigger::Lost => find(scoped.lost(), "lost"),
            Trigger::Always => fixed(OutlineKind::Always, "core")?,
            Trigger::Never => fixed(OutlineKind::Never, "dead")?,
            Trigger::Implies => gained(OutlineKind::Implies),
            Trigger::Excludes => gained(OutlineKind::Excludes),
            Trigger::Either => gained(OutlineKind::Either),
            Trigger::Inconsistent => match gained(OutlineKind::Inconsistent) {
                Finding::Unknown(_) if is_consistent(versions.new, versions.limits)? => {
                    Finding::Clear
                }
                found => found,
            },
            Trigger::Change => Finding::Unknown("the versions were not compared".into()),
        })
    }
}

impl Review<'_> {
    /// Where the outline's changes are not exact, the verdict may still rule a trigger out.
    pub fn judge(&self) -> Result<Judgement> {
        let Strength { gains, loses } = self.strength;
        self.args.judge_by(|trigger| match (trigger, gains, loses) {
            (Trigger::Change, ..) => Ok(self.find_change()),
            (Trigger::Lost, _, Some(false)) => Ok(Finding::Clear),
            (_, Some(false), _) if trigger != Trigger::Lost => Ok(Finding::Clear),
            _ => trigger.find(self.versions, &self.outline),
        })
    }

    fn find_change(&self) -> Finding {
        match self.strength.differs() {
            Some(false) => Finding::Clear,
            _ if self.args.is_filtered() => self.find_change_within_filter(),
            Some(true) => Finding::Happens("the versions are not equivalent".into()),
            None => Finding::Unknown("a limit was reached; --effort or --timeout raises it".into()),
        }
    }

    /// A prime with a Skolem symbol shows nothing: the other version may say the same with another.
    fn find_change_within_filter(&self) -> Finding {
        let find = |side, verb| find(side, verb, self.versions.labels);
        let sides = [find(self.outline.gained(), "gained"), find(self.outline.lost(), "lost")];
        if let Some(found) = sides.into_iter().find(|found| matches!(found, Finding::Happens(_))) {
            return found;
        }
        let is_own = |prime: &Clause| !prime.symbols().any(Symbol::is_introduced);
        let primes = || self.exact_primes().map(|sides| sides.iter().flat_map(Primes::iter));
        match primes().map(|all| all.take(MOST_TRIED).find(is_own)) {
            Some(Some(prime)) => {
                let prime = self.versions.labels.show(prime);
                Finding::Happens(format!("only one version has the prime {prime}"))
            }
            _ if primes().is_some_and(|mut all| all.next().is_none()) => Finding::Clear,
            _ => Finding::Unknown(
                "the primes that the filter keeps could not be compared; \
                 `--fail-on gained,lost` asks about the outline alone"
                    .into(),
            ),
        }
    }
}

impl Judgement {
    /// `Done` if the change passes. What does happen counts for more than what may.
    pub fn exit(&self) -> Exit {
        let any = |test: fn(&Finding) -> bool| self.0.iter().any(|(_, finding)| test(finding));
        match any(|finding| matches!(finding, Finding::Happens(_))) {
            true => Exit::No,
            false if any(|finding| matches!(finding, Finding::Unknown(_))) => Exit::Limit,
            false => Exit::Done,
        }
    }

    /// Whether `--fail-on` was given.
    pub fn was_asked_for(&self) -> bool {
        !self.0.is_empty()
    }

    /// The key `fail_on`, if it was asked for: whether each trigger happens.
    pub fn json(&self) -> Value {
        let word = |finding: &Finding| match finding {
            Finding::Clear => "no",
            Finding::Happens(_) => "yes",
            Finding::Unknown(_) => "unknown",
        };
        let words: Map<_, _> =
            self.0.iter().map(|(name, f)| (name.clone(), word(f).into())).collect();
        if self.was_asked_for() { json!({"fail_on": words}) } else { json!({}) }
    }

    /// Says why the change does not pass, if it does not.
    pub fn tell(&self, console: &Console) {
        for (name, finding) in &self.0 {
            match finding {
                Finding::Clear => {}
                Finding::Happens(what) => console.error(format_args!("--fail-on {name}: {what}")),
                Finding::Unknown(why) => {
                    console.error(format_args!("--fail-on {name} cannot be told: {why}"));
                }
            }
        }
    }
}

/// What follows the first of `side` in a sentence about all.
fn others(side: &Outline) -> String {
    match side.summary().members() {
        0 | 1 => " is".into(),
        members => format!(" and {} more are", grouped(members - 1)),
    }
}

fn find(side: &Outline, verb: &str, labels: &Labels) -> Finding {
    let others = others(side);
    match (clauses(side).next(), side.summary().status().stopped_by()) {
        (Some(first), _) => {
            Finding::Happens(format!("{}{others} {verb}", labels.show(statement(&first))))
        }
        (None, Some(reason)) => Finding::Unknown(limit_reached(reason).into()),
        (None, None) => Finding::Clear,
    }
}

fn is_consistent(kb: &KnowledgeBase, limits: &Limits) -> Result<bool> {
    Ok(kb.query(&"$false".parse()?, limits)?.verdict() == Verdict::No)
}
