//! Adding and retracting axioms.

mod group;
mod rebuild;
mod report;
mod reuse;

pub use report::Report;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Input, Part, PartId, Position};
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Axiom, Clause, Id};
use group::{Group, Loose};
use rebuild::{Pace, rebuild, resume};
use reuse::{History, Past};

/// Axioms to retract and to add, as one step.
#[derive(Default)]
pub struct Change<'a> {
    add: Vec<Axiom>,
    retract: Vec<Id>,
    replace: bool,
    restate: bool,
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
        self.apply_within(change, &Allowance::start(limits))
    }

    /// Carries every partial part further, from where it stopped.
    pub fn resume(&mut self, limits: &Limits) -> Result<Report> {
        let ids: Vec<PartId> = self.totals.partial.keys().copied().collect();
        self.resume_parts(&ids, &Allowance::start(limits))
    }

    pub(in crate::kb) fn apply_within(
        &mut self,
        mut change: Change<'_>,
        allowance: &Allowance,
    ) -> Result<Report> {
        self.reporting(|kb, report| {
            let ids: Vec<Id> = change.add.iter().map(Axiom::id).collect();
            if change.replace {
                let kept: FxHashSet<&Id> = ids.iter().collect();
                let present = kb.positions.all()?.into_iter().map(|(id, _)| id);
                change.retract.extend(present.filter(|id| !kept.contains(id)));
            }
            let gone = kb.forget(&change.retract, report)?;
            let mut loose = kb.dissolve(&gone, report)?;
            loose.extend(kb.record(ids.into_iter().zip(change.add), change.restate, report)?);
            let restated = if change.replace { &report.repeated[..] } else { &[] };
            report.lookalikes = kb.count_symbols(&report.added, &report.retracted, restated)?;
            let past = Past::find(change.history, &gone, report.before.clone());
            let groups = kb.group(loose)?;
            kb.build_parts(groups, &past, allowance, report)?;
            Ok(())
        })
    }

    pub(in crate::kb) fn resume_parts(
        &mut self,
        ids: &[PartId],
        allowance: &Allowance,
    ) -> Result<Report> {
        let allowance = allowance.share(ids.len().max(1) as u64);
        self.reporting(|kb, report| {
            for &id in ids {
                let before = kb.part(id)?;
                let after = Arc::new(resume(kb, &before, &allowance)?);
                let stuck = after.compiled.status() == Status::Partial(StopReason::Equality)
                    && (&after.tally, after.consistent) == (&before.tally, before.consistent);
                if !stuck || before.compiled.status() != after.compiled.status() {
                    report.before.insert(id, kb.remove_part(id)?);
                    kb.insert_part(id, after.clone());
                    report.after.insert(id, after);
                }
            }
            Ok(())
        })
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

    /// Takes axioms out of the tables of axioms, though not yet out of their parts.
    fn forget(&mut self, ids: &[Id], report: &mut Report) -> Result<BTreeMap<Position, Axiom>> {
        let mut gone = BTreeMap::new();
        for &id in ids {
            if let Some(position) = self.positions.get(&id)? {
                gone.insert(position, self.axiom_at(position)?);
                self.positions.delete(id);
                self.axioms.delete(position);
                self.totals.axioms = self.totals.axioms.saturating_sub(1);
            }
        }
        report.retracted = gone.values().cloned().collect();
        Ok(gone)
    }

    /// Takes apart the parts that held clauses of `gone`, and frees their other clauses.
    fn dissolve(
        &mut self,
        gone: &BTreeMap<Position, Axiom>,
        report: &mut Report,
    ) -> Result<Vec<Loose>> {
        let lost: Vec<&Clause> = gone.values().flat_map(inputs).map(|(_, clause)| clause).collect();
        let mut ids = BTreeSet::new();
        for clause in &lost {
            // The empty clause has no link, so its part is found among the inconsistent ones.
            let owners = self.parts_holding(clause)?;
            ids.extend(if clause.is_empty() { &self.totals.inconsistent } else { &owners });
        }
        let mut loose = Vec::new();
        for id in ids {
            let part = self.remove_part(id)?;
            for &input in part.inputs.iter().filter(|input| !gone.contains_key(&input.axiom)) {
                loose.push(Loose { input, clause: self.clause(input)?, freed_from: Some(id) });
            }
            report.before.insert(id, part);
        }
        let freed = loose.iter().map(|loose| &loose.clause).chain(lost);
        self.links_covering(freed)?.into_iter().for_each(|link| self.owners.delete(link));
        Ok(loose)
    }

    /// Puts axioms into the tables of axioms, and gives the clauses of the new ones.
    fn record(
        &mut self,
        axioms: impl Iterator<Item = (Id, Axiom)>,
        relabel: bool,
        report: &mut Report,
    ) -> Result<Vec<Loose>> {
        let (mut loose, mut seen) = (Vec::new(), FxHashSet::default());
        for (id, axiom) in axioms {
            let first = seen.insert(id);
            if let Some(position) = self.positions.get(&id)? {
                let old = self.axiom_at(position)?;
                let names_it = old.label().is_none() && axiom.label().is_some();
                if (names_it || relabel && first)
                    && let Some(new) = old.restated_as(&axiom)
                {
                    self.axioms.put(position, new.clone());
                    report.restated.push(new);
                }
                report.repeated.extend((first || axiom.label().is_some()).then_some(axiom));
                continue;
            }
            let position = Position(self.totals.next_position);
            self.totals.next_position += 1;
            self.totals.axioms += 1;
            self.positions.put(id, position);
            self.axioms.put(position, axiom.clone());
            loose.extend(inputs(&axiom).map(|(index, clause)| Loose {
                input: Input { axiom: position, clause: index },
                clause: clause.clone(),
                freed_from: None,
            }));
            if self.subsumes_all(axiom.clauses())? {
                report.implied.push(axiom.clone());
            }
            report.added.push(axiom);
        }
        Ok(loose)
    }

    fn build_parts(
        &mut self,
        mut groups: Vec<Group>,
        past: &Past,
        allowance: &Allowance,
        report: &mut Report,
    ) -> Result<()> {
        let mut pace = Pace::new(allowance);
        // The largest heir of a dissolved part takes its id, so that the store shares their nodes.
        groups.sort_by_key(|group| std::cmp::Reverse(group.loose.len()));
        let mut vacant: BTreeSet<PartId> = report.before.keys().copied().collect();
        let ids =
            groups.iter().map(|g| self.choose_id(g, &mut vacant)).collect::<Result<Vec<_>>>()?;
        // Small parts go first, so that a hopeless one does not starve them.
        let mut work: Vec<_> = groups.into_iter().zip(ids).collect();
        work.sort_by_key(|(group, _)| group.loose.len());
        for (group, id) in work {
            let mut joined = Vec::new();
            for &old in &group.joined {
                let part = self.remove_part(old)?;
                if old != id {
                    self.hand_over(&part, id)?;
                }
                report.before.insert(old, part.clone());
                joined.push(part);
            }
            group.links.iter().for_each(|&link| self.owners.put(link, id));
            let part = Arc::new(rebuild(self, joined, group.loose, past, &mut pace)?);
            self.insert_part(id, part.clone());
            report.after.insert(id, part);
        }
        Error::unless_interrupted(allowance)
    }

    /// The id of the largest part that `group` joins, else of one it was freed from, else a new one.
    fn choose_id(&mut self, group: &Group, vacant: &mut BTreeSet<PartId>) -> Result<PartId> {
        let mut largest = None;
        for &id in &group.joined {
            largest = largest.max(Some((self.part(id)?.inputs.len(), id)));
        }
        let inherited = || group.loose.iter().find_map(|loose| vacant.take(&loose.freed_from?));
        Ok(largest.map(|(_, id)| id).or_else(inherited).unwrap_or_else(|| {
            self.totals.next_part += 1;
            PartId(self.totals.next_part - 1)
        }))
    }

    /// Points the links of `part` that are still in use at `heir`.
    fn hand_over(&mut self, part: &Part, heir: PartId) -> Result<()> {
        let links = self.links_covering(&self.clauses(&part.inputs)?)?;
        links.into_iter().for_each(|link| self.owners.put(link, heir));
        Ok(())
    }
}

/// The clauses of an axiom that belong in parts, by index. Tautologies say nothing.
fn inputs(axiom: &Axiom) -> impl Iterator<Item = (u32, &Clause)> {
    (0..).zip(axiom.clauses()).filter(|(_, clause)| !clause.is_tautology())
}
