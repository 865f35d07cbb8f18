//! Adding and retracting axioms.

mod build;
mod compile;
mod dissolve;
mod extend;
mod forecast;
mod group;
mod modelling;
mod report;
mod resume;
mod reuse;
mod review;
mod trial;

pub use report::Report;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::kb::KnowledgeBase;
use crate::kb::axioms::{Piece, Recorded};
use crate::kb::parts::{Part, PartId};
use crate::limits::{Allowance, Limits};
use crate::logic::{Axiom, Id};
use build::{Builder, Job};
use compile::Pace;
use dissolve::Dissolution;
use group::{Group, Loose};
use reuse::{History, Past};
use review::Moved;

/// What a change is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Both,
    /// π only as far as it is cheap, or helps.
    Outline,
    /// No outline: the result is only to be tried out.
    Primes,
}

/// Axioms to retract and to add, as one step.
#[derive(Default)]
pub struct Change<'a> {
    pub(super) add: Vec<Axiom>,
    pub(super) retract: Vec<Id>,
    pub(super) replace: bool,
    pub(super) restate: bool,
    review: bool,
    consistent: bool,
    history: Option<History<'a>>,
}

impl<'a> Change<'a> {
    /// Makes the axioms exactly these. Those that stay take their new labels and sources.
    pub fn replacing(axioms: &[Axiom]) -> Self {
        Change { replace: true, ..Change::restating(axioms) }
    }

    /// Adds these axioms. Those that are there already take their new labels and sources.
    pub fn restating(axioms: &[Axiom]) -> Self {
        Change { restate: true, ..Change::default() }.adding(axioms)
    }

    /// Also adds these axioms. One that is there already stays as it is, except that it takes a
    /// label if it had none.
    #[must_use]
    pub fn adding(mut self, axioms: &[Axiom]) -> Self {
        self.add.extend_from_slice(axioms);
        self
    }

    /// Also retracts the axioms with these ids, where there are such.
    #[must_use]
    pub fn retracting(mut self, ids: impl IntoIterator<Item = Id>) -> Self {
        self.retract.extend(ids);
        self
    }

    /// Also works out [what the outline gains and loses](Report::outline_changes).
    #[must_use]
    pub fn reviewed(self) -> Self {
        Change { review: true, ..self }
    }

    /// Fails with [`Error::Inconsistent`] where the knowledge base would come to be inconsistent.
    /// A partial result may still hide a contradiction.
    ///
    /// ```
    /// use kbctl_core::{Change, Error, KnowledgeBase, Limits, Reader};
    ///
    /// let (mut kb, limits) = (KnowledgeBase::default(), Limits::default());
    /// let document = Reader::default().read_str("a. a => b. ~b.")?;
    /// let outcome = kb.apply(Change::default().adding(document.axioms()).consistent(), &limits);
    /// assert!(matches!(outcome, Err(Error::Inconsistent)));
    /// assert_eq!(kb.summary().axioms(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn consistent(self) -> Self {
        Change { consistent: true, ..self }
    }

    /// Offers earlier versions, newest first. A part that loses an axiom resumes from the primes
    /// of one that did not have it yet, instead of being compiled from nothing.
    #[must_use]
    pub fn with_history(self, earlier: impl Iterator<Item = KnowledgeBase> + 'a) -> Self {
        Change { history: Some(Box::new(earlier)), ..self }
    }
}

impl fmt::Debug for Change<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Change");
        fields.field("add", &self.add).field("retract", &self.retract).finish_non_exhaustive()
    }
}

impl KnowledgeBase {
    /// Adds axioms, and brings the primes up to date by INCRPI.
    ///
    /// The result may be partial or inconsistent: see [`KnowledgeBase::summary`].
    pub fn add(&mut self, axioms: &[Axiom], limits: &Limits) -> Result<Report> {
        self.apply(Change::default().adding(axioms), limits)
    }

    /// Retracts and adds axioms. Only the parts that lose one are compiled again.
    pub fn apply(&mut self, change: Change<'_>, limits: &Limits) -> Result<Report> {
        self.apply_within(change, Aim::Both, &Allowance::start(limits))
    }

    pub(in crate::kb) fn apply_within(
        &mut self,
        mut change: Change<'_>,
        aim: Aim,
        allowance: &Allowance,
    ) -> Result<Report> {
        self.reporting(|kb, report| {
            if aim != Aim::Primes {
                kb.find_outline(allowance)?;
            }
            let must_hold = change.consistent && kb.totals.inconsistent.is_empty();
            let earlier = if change.review { kb.clone() } else { kb.shelf_alone() };
            let Recorded { gone, pieces, lexicon, cells } =
                kb.record(&mut change, report, allowance)?;
            let Dissolution { freed, lost, amended } = kb.dissolve(&gone, &pieces, report)?;
            for axiom in report
                .added
                .iter()
                .filter(|_| kb.totals.next_part > 0 || pieces.len() < report.added.len())
            {
                report.implied.extend(kb.subsumes_all(axiom.clauses())?.then(|| axiom.clone()));
            }
            let past = Past::find(change.history, &gone, report.before.clone());
            let mut loose = freed;
            loose.extend(pieces.into_iter().map(|piece| Loose { piece, freed_from: None }));
            let mut groups = kb.group(loose)?;
            let untouched = Vec::from_iter(
                amended.iter().filter(|id| !groups.iter().any(|g| g.joined.contains(id))),
            );
            groups.extend(
                untouched.into_iter().map(|&id| Group { joined: vec![id], ..Group::default() }),
            );
            let vacant = report.before.keys().copied().filter(|id| !amended.contains(id)).collect();
            let mut builder =
                Builder { kb, lexicon, cells, moves: Vec::new(), pace: Pace::new(allowance), aim };
            builder.build_all(groups, (vacant, lost), &past, report)?;
            if must_hold && !builder.kb.totals.inconsistent.is_empty() {
                return Err(Error::Inconsistent);
            }
            let moved = Moved::new(builder.moves, builder.lexicon, report)?;
            moved.note_tables([&earlier, kb], report)?;
            if change.review {
                moved.review([&earlier, kb], report, allowance)?;
            }
            Error::unless_interrupted(allowance)
        })
    }

    /// Enough of it to read the rows of its models.
    fn shelf_alone(&self) -> KnowledgeBase {
        let mut kb = KnowledgeBase { shelf: self.shelf.clone(), ..KnowledgeBase::default() };
        kb.totals.terms = self.totals.terms;
        kb
    }

    /// Runs `operation` atomically, and gives the report that it fills in.
    fn reporting(
        &mut self,
        operation: impl FnOnce(&mut Self, &mut Report) -> Result<()>,
    ) -> Result<Report> {
        let (mut report, was_consistent) = (Report::default(), self.totals.inconsistent.is_empty());
        self.atomically(|kb| operation(kb, &mut report))?;
        if !was_consistent || !self.totals.inconsistent.is_empty() {
            report.whole = Some(Box::new(self.clone()));
        }
        Ok(report)
    }

    /// The id of the largest part that `group` joins, else of one it was freed from, else a new one.
    fn choose_id(&mut self, group: &Group, vacant: &mut BTreeSet<PartId>) -> Result<PartId> {
        let mut largest = None;
        for &id in &group.joined {
            largest = largest.max(Some((self.part(id)?.size(), id)));
        }
        let inherited = || group.loose.iter().find_map(|loose| vacant.take(&loose.freed_from?));
        Ok(largest.map(|(_, id)| id).or_else(inherited).unwrap_or_else(|| {
            self.totals.next_part += 1;
            PartId(self.totals.next_part - 1)
        }))
    }

    /// Points the links of `part` that are still in use at `heir`.
    fn hand_over(&mut self, part: &Part, heir: PartId) -> Result<()> {
        let links = self.links_covering(&self.clauses_of(part)?)?;
        links.into_iter().for_each(|link| self.owners.put(link, heir));
        Ok(())
    }
}

impl Builder<'_> {
    /// Makes a part of each group. Some ids are `vacant`, and some parts have `lost` clauses.
    fn build_all(
        &mut self,
        mut groups: Vec<Group>,
        (mut vacant, mut lost): (BTreeSet<PartId>, BTreeMap<PartId, Vec<Piece>>),
        past: &Past,
        report: &mut Report,
    ) -> Result<()> {
        // The largest heir of a dissolved part takes its id, so that the store shares their nodes.
        groups.sort_by_key(|group| std::cmp::Reverse(group.loose.len()));
        let ids =
            groups.iter().map(|g| self.kb.choose_id(g, &mut vacant)).collect::<Result<Vec<_>>>()?;
        // It also takes its model, which so loses what goes to the others.
        for (group, &id) in groups.iter().zip(&ids) {
            for Loose { piece, freed_from } in &group.loose {
                let from =
                    freed_from.filter(|from| *from != id && report.before[from].model().is_some());
                from.into_iter().for_each(|from| lost.entry(from).or_default().push(piece.clone()));
            }
        }
        // Small parts go first, so that a hopeless one does not starve them.
        let mut work: Vec<_> = groups.into_iter().zip(ids).collect();
        work.sort_by_key(|(group, _)| group.loose.len());
        for (group, id) in work {
            let job = self.job(group, id, &mut lost, report)?;
            let part = Arc::new(self.build(job, past)?);
            self.kb.insert_part(id, part.clone());
            report.after.insert(id, part);
        }
        let mut retire = |(id, part): (&PartId, &Arc<Part>)| {
            self.kb.retire_model(part, report.after.get(id).map(Arc::as_ref))
        };
        report.before.iter().try_for_each(&mut retire)
    }

    /// Takes the parts that `group` joins out of the tables, and gives their links to the part `id`.
    fn job(
        &mut self,
        group: Group,
        id: PartId,
        lost: &mut BTreeMap<PartId, Vec<Piece>>,
        report: &mut Report,
    ) -> Result<Job> {
        let Group { mut loose, joined: ids, links } = group;
        let (mut joined, mut host) = (Vec::new(), None);
        for old in ids {
            let part = self.kb.remove_part(old)?;
            if old == id {
                host = Some((part.clone(), 0));
            } else {
                self.kb.hand_over(&part, id)?;
            }
            report.before.entry(old).or_insert_with(|| part.clone());
            joined.push(part);
        }
        if let Some(dissolved) =
            report.before.get(&id).filter(|part| host.is_none() && part.model().is_some())
        {
            loose.sort_by_key(|loose| loose.freed_from != Some(id));
            host = Some((
                dissolved.clone(),
                loose.partition_point(|loose| loose.freed_from == Some(id)),
            ));
        }
        links.iter().for_each(|&link| self.kb.owners.put(link, id));
        let host = host.filter(|(part, _)| part.model().is_some());
        let departed = lost.remove(&id).filter(|_| host.is_some()).unwrap_or_default();
        Ok(Job { joined, loose, host, departed, is_wide: links.iter().any(|link| link.is_wide()) })
    }
}
