//! The few changes of an outline that a report shows, each with the changed axioms that cause it.
//!
//! A change may gain millions of members, so each step here has a bound on its work.

use std::collections::HashSet;

use kbctl_core::{
    Axiom, Clause, Hierarchy, Id, KnowledgeBase, Labels, Limits, Outline, OutlineKind,
};

use super::{Review, share};
use crate::direct::{filter_around, kinds_around};
use crate::failure::Result;
use crate::show::outline::{PAIRS, census, clauses, statement};
use crate::show::page::{List, Row};
use crate::show::{axioms, grouped};

/// The lists share this many rows, and each gets from the fewest to the most.
const ROWS: usize = 14;
const FEWEST_ROWS: usize = 2;
const MOST_ROWS: usize = 10;

/// The direct members are not picked out from more members, or axioms, than this.
const MOST_SIFTED: u64 = 300_000;

/// Members that repeat a changed axiom are passed over only if no more axioms than this changed.
const MOST_PASSED_OVER: usize = 1000;

/// Causes are sought for so many rows of a side, each with this fraction of the effort. A search
/// that finds nothing has spent it all, and counts as this many.
const SEARCHES: usize = 60;
const SEARCH_SHARE: u64 = 50;
const COST_OF_FAILURE: usize = 30;

/// What is gained, or what is lost.
struct Side<'a> {
    members: &'a Outline,
    /// The version in which they hold, and the axioms that only it has.
    kb: &'a KnowledgeBase,
    changed: &'a [Axiom],
    other: &'a KnowledgeBase,
    labels: &'a Labels<'a>,
    is_gain: bool,
    searches: usize,
}

impl Review<'_> {
    /// What became impossible and certain and what no longer is, unless `only_pairs`, and then the
    /// implications.
    pub(super) fn highlights(&self, only_pairs: bool) -> Result<Vec<List>> {
        use OutlineKind::{Always, Inconsistent, Never};
        let (old, new) = (self.versions.old, self.versions.new);
        // With one changed axiom the cause is plain to see.
        let searches = if self.added.len() + self.retracted.len() > 1 { SEARCHES } else { 0 };
        let side = |members, [kb, other]: [_; 2], changed, is_gain| Side {
            members,
            kb,
            changed,
            other,
            labels: self.versions.labels,
            is_gain,
            searches,
        };
        let mut sides = [
            side(self.outline.gained(), [new, old], self.added, true),
            side(self.outline.lost(), [old, new], self.retracted, false),
        ];
        let units: [&[OutlineKind]; 3] = [&[Inconsistent], &[Never], &[Always]];
        let mut topics: Vec<_> = [0, 1].iter().flat_map(|&side| units.map(|k| (side, k))).collect();
        topics.retain(|_| !only_pairs);
        topics.extend([(0, &PAIRS[..]), (1, &PAIRS[..])]);
        topics.retain(|&(side, kinds)| sides[side].count(kinds) > 0);
        let room = if only_pairs { ROWS / 2 } else { ROWS };
        let fair = (room / topics.len().max(1)).clamp(FEWEST_ROWS, MOST_ROWS);
        let (rows, limits) = (self.args.limit.unwrap_or(fair), self.versions.limits);
        topics.into_iter().map(|(side, kinds)| sides[side].list(kinds, rows, limits)).collect()
    }
}

impl Side<'_> {
    fn count(&self, kinds: &[OutlineKind]) -> u64 {
        kinds.iter().map(|&kind| self.members.summary().count(kind)).sum()
    }

    fn list(&mut self, kinds: &[OutlineKind], limit: usize, limits: &Limits) -> Result<List> {
        let (members, total) = (self.members.of_kinds(kinds), self.count(kinds));
        let direct = if kinds == PAIRS { self.direct(&members, limits)? } else { None };
        let (shown, ranked): (Vec<Clause>, u64) = match direct {
            Some(direct) => (direct.iter().take(limit).cloned().collect(), direct.len() as u64),
            None => (self.least_obvious(&members, limit), total),
        };
        let rest = match (ranked - shown.len() as u64, total - ranked) {
            (0, 0) => None,
            (more, 0) => Some(format!("and {} more", grouped(more))),
            (0, indirect) => Some(format!("and {} indirect", grouped(indirect))),
            (more, indirect) => {
                Some(format!("and {} more, and {} indirect", grouped(more), grouped(indirect)))
            }
        };
        let rows = shown.iter().map(|member| self.row(member, limits)).collect::<Result<_>>()?;
        let sign = if self.is_gain { '+' } else { '-' };
        Ok(List { heading: self.heading(kinds), sign, rows, rest })
    }

    fn heading(&self, kinds: &[OutlineKind]) -> String {
        let (when, verb) = if self.is_gain { ("now", "gained") } else { ("no longer", "lost") };
        match kinds {
            [OutlineKind::Inconsistent] => format!("It is {when} inconsistent"),
            [OutlineKind::Never] => format!("{} {when} impossible", grouped(self.count(kinds))),
            [OutlineKind::Always] => format!("{} {when} certain", grouped(self.count(kinds))),
            _ => format!("{} {verb}", census(kinds.iter().map(|&k| (k, self.count(&[k]))))),
        }
    }

    /// The first of `members`, with those that just repeat a changed axiom last.
    fn least_obvious(&self, members: &Outline, limit: usize) -> Vec<Clause> {
        let few = Some(self.changed).filter(|changed| changed.len() <= MOST_PASSED_OVER);
        let stated: HashSet<Id> = few.into_iter().flatten().map(Axiom::id).collect();
        let mut first: Vec<_> = clauses(members).take(limit.saturating_add(stated.len())).collect();
        first.sort_by_cached_key(|member| stated.contains(&member.id()));
        first.truncate(limit);
        first
    }

    /// Those of `pairs` that no other members of their version give, unless there are too many.
    fn direct(&self, pairs: &Outline, limits: &Limits) -> Result<Option<Vec<Clause>>> {
        let members = pairs.summary().members();
        if members == 1 || members.max(self.kb.summary().axioms()) > MOST_SIFTED {
            return Ok(None);
        }
        let around =
            self.kb.outline_filtered(&kinds_around(pairs), &filter_around(pairs), limits)?;
        let sift = || Hierarchy::of(&around).direct_among(clauses(pairs));
        Ok((around.summary().members() <= MOST_SIFTED).then(sift).filter(|found| !found.is_empty()))
    }

    fn row(&mut self, member: &Clause, limits: &Limits) -> Result<Row> {
        let causes = self.causes(member, limits)?;
        let remark = match &causes[..] {
            [only] if only.id() == member.id() && only.label().is_none() => axioms::place(only),
            causes => axioms::mentions(causes, self.labels),
        };
        Ok(Row { item: self.labels.show(statement(member)), remark })
    }

    /// The changed axioms among some that suffice for `member`.
    fn causes(&mut self, member: &Clause, limits: &Limits) -> Result<Vec<Axiom>> {
        if self.searches == 0 || self.changed.len() as u64 == self.kb.summary().axioms() {
            return Ok(Vec::new());
        } else if let [only] = self.changed {
            return Ok(vec![only.clone()]);
        }
        let grounds = self.kb.grounds(member, &share(limits, SEARCH_SHARE))?;
        let cost = if grounds.is_some() { 1 } else { COST_OF_FAILURE };
        self.searches = self.searches.saturating_sub(cost);
        let mut causes = Vec::new();
        for axiom in grounds.unwrap_or_default() {
            causes.extend(self.other.axiom(axiom.id())?.is_none().then_some(axiom));
        }
        Ok(causes)
    }
}
