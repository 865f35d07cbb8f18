//! Going on with parts whose axioms stay as they are: to finish them, or to give them an outline.

use std::borrow::Cow;
use std::sync::Arc;

use super::Report;
use super::build::Builder;
use super::compile::Pace;
use super::modelling::Makeup;
use crate::engines::first_order::Saturation;
use crate::engines::ground::Earlier;
use crate::error::Result;
use crate::kb::parts::{Basis, Modelled, OutlineTotals, Part, PartId};
use crate::kb::{Aim, Form, KnowledgeBase, OutlineChanges};
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::Clause;

impl KnowledgeBase {
    /// Carries every partial part further, from where it stopped.
    pub fn resume(&mut self, limits: &Limits) -> Result<Report> {
        let curable =
            self.totals.partial.iter().filter(|(_, reason)| **reason != StopReason::Untranslated);
        let ids: Vec<PartId> = curable.map(|(id, _)| *id).collect();
        self.resume_parts(&ids, Aim::Both, &Allowance::start(limits))
    }

    /// Resumes the parts that were stopped by a limit which `allowance` may not have, and says if
    /// there were any.
    pub(crate) fn lift_limits(&mut self, allowance: &Allowance) -> Result<bool> {
        let partial = self.totals.partial.iter().filter(|(_, reason)| allowance.may_pass(**reason));
        let ids = Vec::from_iter(partial.map(|(id, _)| *id));
        self.resume_parts(&ids, Aim::Primes, allowance).map(|_| !ids.is_empty())
    }

    /// Finds the outline of a knowledge base that was saved without one, in format 1. For any other
    /// it does nothing. Every change does this first.
    pub fn ensure_outline(&mut self, limits: &Limits) -> Result<()> {
        self.atomically(|kb| kb.find_outline(&Allowance::start(limits)))
    }

    pub(in crate::kb) fn with_outline(&self, allowance: &Allowance) -> Result<Cow<'_, Self>> {
        let mut kb = Cow::Borrowed(self);
        if kb.totals.outline.is_none() {
            kb.to_mut().atomically(|kb| kb.find_outline(allowance))?;
        }
        Ok(kb)
    }

    pub(super) fn find_outline(&mut self, allowance: &Allowance) -> Result<()> {
        if self.totals.outline.is_some() {
            return Ok(());
        }
        allowance.phase(|| "finding the outline of a snapshot of format 1".into());
        let (mut totals, parts) = (OutlineTotals::default(), self.parts.all()?);
        let mut builder = Builder::new(self, Aim::Both, allowance);
        for (id, mut part) in parts {
            if matches!(part.outline.basis, Basis::Missing) {
                part = builder.outline_anew(Part::clone(&part))?.into();
                builder.kb.remove_part(id)?;
                builder.kb.insert_part(id, part.clone());
            }
            totals.add(id, &part);
        }
        self.totals.outline = Some(totals);
        Ok(())
    }

    pub(in crate::kb) fn resume_parts(
        &mut self,
        ids: &[PartId],
        aim: Aim,
        allowance: &Allowance,
    ) -> Result<Report> {
        let allowance = allowance.share(ids.len().max(1) as u64);
        self.reporting(|kb, report| {
            if aim != Aim::Primes {
                kb.find_outline(&allowance)?;
            }
            for &id in ids {
                let before = kb.part(id)?;
                let after = Arc::new(Builder::new(kb, aim, &allowance).resume(&before)?);
                let state = |part: &Part| {
                    (
                        part.compiled.status(),
                        part.tally.clone(),
                        part.consistent,
                        part.outline.census,
                        part.outline.stopped_by,
                    )
                };
                let is_stuck = after.compiled.status() == Status::Partial(StopReason::Equality)
                    && before.outline.stopped_by.is_none();
                if !is_stuck || state(&before) != state(&after) {
                    kb.retire_model(&before, Some(&after))?;
                    report.before.insert(id, kb.remove_part(id)?);
                    kb.insert_part(id, after.clone());
                    report.after.insert(id, after);
                }
            }
            report.outline = Some(OutlineChanges::default());
            Ok(())
        })
    }

    /// Takes the models of `part` off the shelf, but for those that `heir` carries on.
    pub(super) fn retire_model(&mut self, part: &Part, heir: Option<&Part>) -> Result<()> {
        let ids = |part: &Part| Vec::from_iter(part.model().into_iter().flat_map(Modelled::ids));
        let kept = heir.map(ids).unwrap_or_default();
        ids(part)
            .into_iter()
            .filter(|id| !kept.contains(id))
            .try_for_each(|id| id.remove(&mut self.shelf))
    }
}

impl<'a> Builder<'a> {
    fn new(kb: &'a mut KnowledgeBase, aim: Aim, allowance: &'a Allowance) -> Self {
        Builder {
            lexicon: kb.lexicon(),
            kb,
            cells: Vec::new(),
            moves: Vec::new(),
            pace: Pace::new(allowance),
            aim,
        }
    }

    /// `part`, with the outline that it lacked or had only some of.
    fn outline_anew(&mut self, mut part: Part) -> Result<Part> {
        let mut consistent = None;
        if part.compiled.is_ground() {
            self.outline_ground(&mut part, Earlier::default())?;
        } else if part.compiled.status().stopped_by().is_some() {
            let (pieces, host) = (self.kb.pieces(&part.inputs)?, part.model().cloned());
            let (kept, arrived) = pieces.iter().partition(|_| host.is_some());
            let makeup =
                Makeup { host: host.as_ref(), kept, arrived, departed: Vec::new(), resuming: true };
            let modelled = self.update_model(&makeup)?;
            consistent = self.outline_from(&mut part, modelled)?;
        }
        self.conclude(part, consistent)
    }

    fn resume(&mut self, before: &Part) -> Result<Part> {
        let mut part = before.clone();
        if part.outline.stopped_by.is_some() {
            part = self.outline_anew(part)?;
        }
        let allowance = self.allowance();
        let compiled = match (&part.compiled.0, part.compiled.status()) {
            (Form::Ground(pi), Status::Partial(_)) => {
                pi.resume(&self.kb.clauses(&part.inputs)?, allowance).into()
            }
            (Form::FirstOrder(saturation), Status::Partial(_)) => {
                saturation.resume(allowance).into()
            }
            (Form::Shelved(_), Status::Partial(reason)) => {
                let pieces = self.kb.pieces_of(&part)?.into_iter();
                let (inputs, clauses): (_, Vec<Clause>) =
                    pieces.map(|piece| (piece.input, piece.clause)).unzip();
                if clauses.iter().any(Clause::has_tests) {
                    return Ok(part);
                }
                part.inputs = inputs;
                Saturation::unread(clauses, reason).resume(allowance).into()
            }
            _ => return Ok(part),
        };
        self.improve(&mut part, compiled);
        self.conclude(part, None)
    }
}
