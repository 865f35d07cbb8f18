//! The report for people: the verdict, what changed in the outline, and then the axioms.

use kbctl_core::{Axiom, Count, Primes};

use super::Review;
use crate::failure::Result;
use crate::options::limit_reached;
use crate::show::axioms::{place, statement};
use crate::show::page::{Block, List, Row, Span, words};
use crate::show::{count, grouped};

/// How many axioms or primes of each kind are shown, unless `--limit` is given.
const SHOWN: usize = 5;
const SHOWN_IN_A_CROWD: usize = 3;

/// To reach the longer primes, no more than this many short ones are passed over.
const MOST_SKIPPED: usize = 300_000;

impl Review<'_> {
    /// The verdict and the changes of the outline.
    pub fn meaning(&self) -> Result<Vec<Block>> {
        let (word, meaning) = self.strength.words();
        let word = word[..1].to_uppercase() + &word[1..];
        let mut page =
            vec![Block::Line(vec![Span::Strong(word), words(format_args!(": {meaning}."))])];
        let mut features = self.feature_changes()?;
        let found = features.as_mut().map(|it| it.blocks(self.args.limit, self.versions.limits));
        let found = found.transpose()?.unwrap_or_default();
        let is_same = self.strength.differs() == Some(false);
        page.extend((!is_same || !found.is_empty()).then_some(Block::Gap));
        page.extend(found);
        if is_same {
            return Ok(page);
        }
        page.extend(self.highlights(features.is_some())?.into_iter().map(Block::List));
        let scope = if self.args.is_filtered() { " that the filter keeps" } else { "" };
        let remark = match self.outline.stopped_by() {
            Some(reason) => {
                Some(format!("Not exact, so more may have changed: {}.", limit_reached(reason)))
            }
            None if self.outline_is_the_same() => {
                Some(format!("Nothing certain, impossible or implied{scope} is gained or lost."))
            }
            None => None,
        };
        page.extend(remark.map(|remark| Block::Line(vec![words(remark)])));
        page.extend(self.other_primes());
        Ok(page)
    }

    /// The axioms added and retracted. Those of a first load are only counted, unless they are few.
    pub fn axioms(&self, with_added: bool) -> Vec<Block> {
        let is_load = self.versions.old.summary().axioms() == 0 && self.added.len() > SHOWN;
        let is_crowded = self.added.len().min(self.retracted.len()) > SHOWN;
        let limit = self.args.limit.or(is_crowded.then_some(SHOWN_IN_A_CROWD));
        let added = self.axiom_list(self.added, "added", '+', limit.or(is_load.then_some(0)));
        let retracted = self.axiom_list(self.retracted, "retracted", '-', limit);
        [Some(Block::Gap), added.filter(|_| with_added), retracted].into_iter().flatten().collect()
    }

    /// The primes gained and lost, where the outline shows nothing; and where the filter asks for
    /// them, those that are too long for it.
    fn other_primes(&self) -> Vec<Block> {
        let Some([gained, lost]) = self.exact_primes() else { return Vec::new() };
        let shortest = match self.outline_is_the_same() {
            true => 0,
            false if self.args.filter.is_bounded() => 3,
            false => return Vec::new(),
        };
        let list = |primes: &Primes, verb: &str, sign| {
            let lengths = primes.summary().by_length().filter(|(length, _)| *length >= shortest);
            let total: Count = lengths.map(|(_, count)| count).sum();
            let long = primes.iter().take(MOST_SKIPPED).filter(|prime| prime.len() >= shortest);
            let row = |prime| Row { item: self.versions.labels.show(prime), remark: Vec::new() };
            let limit = self.args.limit.unwrap_or(SHOWN);
            let rows: Vec<Row> =
                (total != Count::default()).then_some(long)?.take(limit).map(row).collect();
            let noun = if shortest > 0 { "longer prime" } else { "prime" };
            let some = !rows.is_empty() && total > Count::from(rows.len() as u64);
            let heading = format!(
                "{} {verb}{}",
                count(total, noun),
                if some { ", the shortest" } else { "" }
            );
            Some(Block::List(List { heading, sign, rows, rest: None }))
        };
        [list(gained, "gained", '+'), list(lost, "lost", '-')].into_iter().flatten().collect()
    }

    /// The first few of `axioms`, if there are any, under a heading that says `what` became of them.
    pub fn axiom_list(
        &self,
        axioms: &[Axiom],
        what: &str,
        sign: char,
        limit: Option<usize>,
    ) -> Option<Block> {
        let row =
            |axiom| Row { item: statement(axiom, self.versions.labels), remark: place(axiom) };
        let rows: Vec<Row> = axioms.iter().take(limit.unwrap_or(SHOWN)).map(row).collect();
        let more = axioms.len() - rows.len();
        let rest = (more > 0).then(|| format!("and {} more", grouped(more)));
        let heading = format!("{} {what}", count(axioms.len(), "axiom"));
        (!axioms.is_empty()).then_some(Block::List(List { heading, sign, rows, rest }))
    }
}
