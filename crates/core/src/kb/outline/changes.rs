//! What one version's outline gains and loses against another's.
//!
//! A member that only one outline has may still follow in the other version: something stronger may
//! subsume it there, or that outline may be partial. So each is put to the other version, and is
//! listed only if the answer is no.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Outline, Rows};
use crate::engines::ground::GroundPi;
use crate::error::{Error, Result};
use crate::kb::parts::PartId;
use crate::kb::tuning::outline_changes::{MOST_IN_VAIN, SEARCH_SHARE};
use crate::kb::{Inquiry, KnowledgeBase, Verdict};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::{Axiom, Clause, Filter, OutlineKind};

/// The members of an outline that a change gains and loses. Whatever is listed is certain.
#[derive(Clone, Debug, Default)]
pub struct OutlineChanges {
    gained: Outline,
    lost: Outline,
}

impl OutlineChanges {
    /// The members of the later outline that did not follow before. Partial if there may be more.
    pub fn gained(&self) -> &Outline {
        &self.gained
    }

    /// The members of the earlier outline that no longer follow. Partial if there may be more.
    pub fn lost(&self) -> &Outline {
        &self.lost
    }

    /// Whether these are all the changes.
    pub fn is_exact(&self) -> bool {
        self.stopped_by().is_none()
    }

    /// The limit that was reached, if they are not known to be all.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.gained.summary.status.stopped_by().or(self.lost.summary.status.stopped_by())
    }

    /// Those of them that `filter` keeps.
    #[must_use]
    pub fn filtered(&self, filter: &Filter) -> Self {
        OutlineChanges { gained: self.gained.filtered(filter), lost: self.lost.filtered(filter) }
    }
}

/// One version of a comparison, and what it may have that the other lacks.
pub(in crate::kb) struct Direction<'a> {
    pub kb: &'a KnowledgeBase,
    /// The members of its parts that differ.
    pub members: Outline,
    /// Members besides, which are known not to follow from the parts of the other that differ.
    pub certain: Vec<Arc<Rows>>,
    /// Whether it has axioms that the other lacks.
    pub has_more: bool,
    /// Whether any of its parts differ.
    pub has_parts: bool,
}

/// The earlier and the later version.
pub(in crate::kb) struct Sides<'a>(pub [Direction<'a>; 2]);

impl<'a> Direction<'a> {
    pub fn new(kb: &'a KnowledgeBase, has_more: bool, has_parts: bool) -> Self {
        Direction { kb, members: Outline::default(), certain: Vec::new(), has_more, has_parts }
    }

    /// Its members that do not follow in `other`.
    fn beyond(&self, other: &Direction<'_>, allowance: &Allowance) -> Result<Outline> {
        let (mut news, mut inquiry) = (Outline::default(), Inquiry::new(other.kb));
        if !self.has_more {
            return Ok(news);
        }
        match inquiry.is_consistent(allowance)? {
            Ok(true) if !self.kb.totals.inconsistent.is_empty() => {
                return Ok(Outline::inconsistent());
            }
            Ok(true) => {}
            answer => {
                news.mark(answer.err());
                return Ok(news);
            }
        }
        if other.has_parts {
            news.mark(self.members.summary.status.stopped_by());
            let candidates = self.members.not_in(&other.members, allowance);
            sift(candidates, &mut inquiry, allowance, &mut news)?;
        } else {
            news = self.members.clone();
        }
        self.certain.iter().for_each(|rows| news.include_rows(rows));
        Ok(news)
    }
}

impl Sides<'_> {
    pub fn changes(&self, allowance: &Allowance) -> Result<OutlineChanges> {
        let [earlier, later] = &self.0;
        allowance.phase(|| "comparing the outlines".into());
        let (gained, lost) = (later.beyond(earlier, allowance)?, earlier.beyond(later, allowance)?);
        Error::unless_interrupted(allowance).map(|()| OutlineChanges { gained, lost })
    }
}

impl Outline {
    /// Its members, but for some that `other` has too.
    fn not_in(&self, other: &Outline, allowance: &Allowance) -> Vec<Clause> {
        let [own, theirs] =
            [self, other].map(|side| Vec::from_iter(side.diagrams.iter().map(Arc::as_ref)));
        let diagrams = match own.is_empty() || theirs.is_empty() {
            true => None,
            false => {
                GroundPi::difference(&own, &theirs, allowance).ok().map(|(own, _)| vec![own.into()])
            }
        };
        let diagrams = diagrams.unwrap_or_else(|| self.diagrams.clone());
        let mut members = Vec::from_iter(self.undrawn());
        if !members.is_empty() {
            let theirs: FxHashSet<Clause> = other.undrawn().collect();
            members.retain(|member| !theirs.contains(member));
        }
        let drawn =
            diagrams.iter().flat_map(|diagram| diagram.of_length(1).chain(diagram.of_length(2)));
        members.extend(drawn.map(|member| member.tidied()));
        members
    }

    /// The members that no diagram holds.
    pub(in crate::kb) fn undrawn(&self) -> impl Iterator<Item = Clause> {
        self.listed.iter().cloned().chain(self.rows.iter().flat_map(|rows| rows.clauses(None)))
    }
}

/// Puts into `news` those of `candidates` that are shown not to follow.
fn sift(
    candidates: Vec<Clause>,
    inquiry: &mut Inquiry<'_>,
    allowance: &Allowance,
    news: &mut Outline,
) -> Result<()> {
    let (share, mut in_vain) = (allowance.share(SEARCH_SHARE), 0);
    for (index, candidate) in candidates.into_iter().enumerate() {
        if let Some(Err(reason)) = index.is_multiple_of(1024).then(|| allowance.poll()) {
            news.mark(Some(reason));
            break;
        }
        let verdict = match inquiry.follows(&candidate, &share)? {
            Some(true) => Verdict::Yes,
            Some(false) => Verdict::No,
            None if in_vain >= MOST_IN_VAIN => continue,
            None => inquiry
                .answer_within(&Axiom::of_clause(candidate.clone()).formula(), &share)?
                .verdict(),
        };
        match verdict {
            Verdict::Yes => {}
            Verdict::No => news.include_listed([candidate]),
            Verdict::Unknown(reason) => {
                news.mark(Some(reason));
                in_vain += 1;
            }
        }
    }
    Ok(())
}

impl KnowledgeBase {
    /// What the outline gains and loses from this version to `later`.
    pub fn outline_changes(
        &self,
        later: &KnowledgeBase,
        limits: &Limits,
    ) -> Result<OutlineChanges> {
        let allowance = Allowance::start(limits);
        let (earlier, later) = (self.with_outline(&allowance)?, later.with_outline(&allowance)?);
        let [retracted, added] = earlier.unshared_axioms(&later)?;
        let changed =
            Vec::from_iter(retracted.iter().chain(&added).flat_map(Axiom::clauses).cloned());
        let direction = |kb, other, own: &[Axiom]| -> Result<Direction<'_>> {
            let ids = KnowledgeBase::parts_to_compare(kb, other, &changed)?;
            let mut direction = Direction::new(kb, !own.is_empty(), !ids.is_empty());
            for id in ids {
                kb.gather(&*kb.part(id)?, OutlineKind::ALL, &mut direction.members)?;
            }
            Ok(direction)
        };
        Sides([direction(&earlier, &later, &retracted)?, direction(&later, &earlier, &added)?])
            .changes(&allowance)
    }

    /// Its parts that `changed` touches. None only if it shares nothing with those of `other`,
    /// where a table may also hold facts that the change has nothing to do with.
    fn parts_to_compare(&self, other: &Self, changed: &[Clause]) -> Result<BTreeSet<PartId>> {
        let mut ids = self.parts_touching(changed)?;
        if ids.is_empty() && self.totals.axioms > 0 {
            for id in other.parts_touching(changed)? {
                ids.extend(self.parts_touching(&other.clauses_of(&*other.part(id)?)?)?);
            }
        }
        Ok(ids)
    }
}
