//! Making one part: which engines it gets, and in what order.
//!
//! A complete π has the outline in it, so where π is within reach nothing else is computed. Where it
//! is not, a ground part gets its short primes from the SAT solver, and any other a model from the
//! Horn engine. Under a timeout, π gets only a [trial](super::trial) before the outline.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compile::{Pace, ground_pi, saturation};
use super::forecast::{forecast, has_contradiction};
use super::group::Loose;
use super::modelling::{Makeup, Moves};
use super::reuse::Past;
use super::trial::Trial;
use crate::engines::first_order::Saturation;
use crate::engines::ground::{Earlier, GroundPi};
use crate::error::{Error, Result};
use crate::kb::axioms::Piece;
use crate::kb::outline::listed_members;
use crate::kb::parts::{Basis, Input, Outlined, Part};
use crate::kb::query::premises::{decide, is_propositional};
use crate::kb::tuning::change_build::{CONSISTENCY_SHARE, MANY_FACTS, MOST_UNFINISHED, SAMPLE};
use crate::kb::{Aim, Compiled, Form, KnowledgeBase};
use crate::limits::{Allowance, Status, StopReason, Task};
use crate::logic::{Census, Checksum, Clause, Count, Tally};
use crate::shelf::{Lexicon, TermId};

/// What is to become one part.
pub(super) struct Job {
    /// The parts that it joins.
    pub joined: Vec<Arc<Part>>,
    pub loose: Vec<Loose>,
    /// The part whose model it carries on: one of `joined`, or else one that was dissolved, whose
    /// clauses among `loose` are then these first ones.
    pub host: Option<(Arc<Part>, usize)>,
    /// The clauses that have left that model.
    pub departed: Vec<Piece>,
    /// Whether its link stands for all the facts of a predicate.
    pub is_wide: bool,
}

/// What came of seeking a first-order π.
enum Pi {
    Attempted(Part),
    GivenUp(Status),
}

pub(super) struct Builder<'a> {
    pub kb: &'a mut KnowledgeBase,
    pub lexicon: Lexicon,
    /// The terms of the facts that have just been recorded.
    pub cells: Vec<TermId>,
    pub moves: Vec<Moves>,
    pub pace: Pace<'a>,
    pub aim: Aim,
}

impl Builder<'_> {
    pub fn allowance(&self) -> &Allowance {
        self.pace.current()
    }

    pub fn build(&mut self, job: Job, past: &Past) -> Result<Part> {
        if let [Loose { piece, .. }] = &job.loose[..]
            && job.joined.is_empty()
            && piece.clause.is_untranslated()
        {
            return Ok(untranslated(piece));
        }
        let is_ground = job.joined.iter().all(|part| part.compiled.is_ground())
            && job
                .loose
                .iter()
                .all(|loose| is_propositional(std::slice::from_ref(&loose.piece.clause)));
        let part = if is_ground && !job.is_wide {
            self.ground(job, past)
        } else {
            self.first_order(job, past)
        }?;
        self.pace.note(part.compiled.status());
        Ok(part)
    }

    fn ground(&mut self, Job { mut joined, mut loose, .. }: Job, past: &Past) -> Result<Part> {
        let (hints, dissolved) = (past.hints(&loose), past.origins(&loose));
        let added = Vec::from_iter(
            loose.iter().filter(|l| l.freed_from.is_none()).map(|l| l.piece.clause.clone()),
        );
        let earlier = Vec::from_iter(
            joined.iter().chain(&dissolved).filter_map(|part| part.short_or_primes()),
        );
        joined.extend(past.reclaim(&mut loose)?);
        let (inputs, new) = inputs_and_new(&joined, loose.iter().map(|loose| &loose.piece));
        let compile = |allowance: &Allowance| -> Result<Compiled> {
            Ok(match (&joined[..], &new[..]) {
                ([part], []) => part.compiled.clone(),
                ([], [clause]) if !clause.is_tautology() => clause.clone().into(),
                _ if has_contradiction(&joined) => Clause::empty().into(),
                _ => ground_pi(self.kb, &joined, &new, &inputs, &hints, allowance)?.into(),
            })
        };
        let trial = self.trial(Task::Ground);
        let first = if self.aim == Aim::Primes { self.allowance() } else { &trial.allowance };
        let mut part = Part::new(inputs.clone(), compile(first)?);
        let is_final = self.aim == Aim::Primes || trial.is_final();
        let results = Vec::from_iter(earlier.iter().map(Arc::as_ref));
        self.outline_ground(
            &mut part,
            Earlier { results: &results, added: &added, lost_some: !dissolved.is_empty() },
        )?;
        let is_wanted = self.aim == Aim::Both || part.outline.stopped_by.is_some();
        let reason = part.compiled.status().stopped_by();
        let may_pass = matches!(reason, Some(StopReason::Effort | StopReason::Timeout));
        if is_wanted && may_pass && !is_final && !self.is_late(reason) {
            self.improve(&mut part, compile(self.allowance())?);
        }
        self.conclude(part, None)
    }

    fn trial(&self, task: Task) -> Trial {
        match self.aim {
            Aim::Outline => Trial::brief(self.allowance(), task),
            _ => Trial::early(self.allowance(), task),
        }
    }

    /// Whether work that stopped for `reason` would at once stop so again.
    fn is_late(&self, reason: Option<StopReason>) -> bool {
        reason == Some(StopReason::Timeout) && self.allowance().poll().is_err()
    }

    /// Gives a ground part its outline, which also tells whether it has a model.
    pub fn outline_ground(&self, part: &mut Part, earlier: Earlier<'_>) -> Result<()> {
        if part.compiled.status().stopped_by().is_none() || self.aim == Aim::Primes {
            return Ok(());
        }
        let short = GroundPi::short(&self.kb.clauses(&part.inputs)?, earlier, self.allowance());
        match short.status() {
            Status::Inconsistent => part.refute(),
            status => {
                part.consistent |= status == Status::Complete;
                let (census, stopped_by) = (short.census(), status.stopped_by());
                part.outline = Outlined { census, stopped_by, basis: Basis::Short(short.into()) };
            }
        }
        Ok(())
    }

    /// Gives `part` a better π. It keeps its outline unless that can now be read off.
    pub fn improve(&self, part: &mut Part, compiled: Compiled) {
        let better = Part::new(std::mem::take(&mut part.inputs), compiled);
        *part = match better.compiled.status().stopped_by() {
            Some(_) => {
                Part { consistent: part.consistent, outline: part.outline.clone(), ..better }
            }
            None => better,
        };
    }

    fn first_order(&mut self, mut job: Job, past: &Past) -> Result<Part> {
        if let Some(part) = self.extend_taxonomy(&job)? {
            return Ok(part);
        }
        let is_host =
            |part: &Arc<Part>| job.host.as_ref().is_some_and(|(host, _)| Arc::ptr_eq(host, part));
        // Of a shelved part, π knows nothing, so its clauses are as good as new.
        let (shelved, compiled): (Vec<_>, Vec<_>) =
            job.joined.drain(..).partition(|part| part.is_shelved());
        for part in shelved.iter().filter(|part| !is_host(part)) {
            job.loose.extend(self.loosened(part, &job.loose)?);
        }
        let resting = shelved.iter().find(|part| is_host(part));
        let size = compiled.iter().map(|part| part.size()).sum::<u64>() + job.loose.len() as u64;
        let has_rules = job.loose.iter().any(|loose| !loose.piece.is_fact);
        let is_table = !has_rules && compiled.iter().all(|part| part.compiled.is_ground());
        let is_steady = resting.is_none()
            && !is_table
            && compiled.iter().all(|p| p.compiled.status().stopped_by().is_none());
        let is_news = job.loose.len() as u64 > MANY_FACTS || has_rules;
        let trial = self.trial(Task::FirstOrder);
        let mut pi = None;
        if self.aim == Aim::Primes {
            return self
                .conclude(self.attempt(&compiled, job.loose, past, self.allowance())?, None);
        } else if is_steady && (!is_news || size < MANY_FACTS && !compiled.is_empty()) {
            // The usual addition to a complete π reads no other clause.
            match self.attempt(&compiled, job.loose.clone(), past, &trial.allowance)? {
                part if part.compiled.status().stopped_by().is_none() => {
                    return self.conclude(part, None);
                }
                part => pi = Some(Pi::Attempted(part)),
            }
        }
        let (mut kept, mut others) = (Vec::new(), Vec::new());
        for part in compiled.iter().chain(resting) {
            if is_host(part) { &mut kept } else { &mut others }
                .extend(self.kb.pieces(&part.inputs)?);
        }
        let (inherited, new) = job.loose.split_at(job.host.as_ref().map_or(0, |(_, count)| *count));
        let makeup = Makeup {
            host: job.host.as_ref().and_then(|(host, _)| host.model()),
            kept: kept.iter().chain(inherited.iter().map(|loose| &loose.piece)).collect(),
            arrived: others.iter().chain(new.iter().map(|loose| &loose.piece)).collect(),
            departed: job.departed.iter().collect(),
            resuming: false,
        };

        let resting = resting.map(Arc::as_ref);
        let seek = |own: &Self, allowance: &Allowance| -> Result<Pi> {
            if let Some(status) = forecast(&makeup, resting, &compiled, allowance) {
                return Ok(Pi::GivenUp(status));
            }
            let mut loose =
                resting.map_or(Ok(Vec::new()), |part| own.loosened(part, &job.loose))?;
            loose.extend_from_slice(&job.loose);
            own.attempt(&compiled, loose, past, allowance).map(Pi::Attempted)
        };
        if pi.is_none() && !trial.is_brief {
            pi = Some(seek(self, &trial.allowance)?);
        } else if pi.is_none() && is_steady && size <= SAMPLE as u64 {
            let part = self.attempt(&compiled, job.loose.clone(), past, &trial.allowance)?;
            pi = Some(Pi::Attempted(part));
        }
        let pi = match pi {
            Some(Pi::Attempted(part)) if part.compiled.status().stopped_by().is_none() => {
                return self.conclude(part, None);
            }
            pi => pi.filter(|_| trial.is_final()),
        };
        let modelled = self.update_model(&makeup)?;
        let is_enough = self.aim == Aim::Outline && !is_table && modelled.1.is_complete();
        let pi = match pi {
            Some(pi) => pi,
            None if is_enough => Pi::GivenUp(Status::Partial(StopReason::Effort)),
            None => seek(self, self.allowance())?,
        };
        let mut part = match pi {
            Pi::Attempted(part) if part.compiled.status().stopped_by().is_none() => {
                modelled.0.ids().try_for_each(|id| id.remove(&mut self.kb.shelf))?;
                return self.conclude(part, None);
            }
            Pi::Attempted(part) if self.allowance().is_raised() || is_promising(&part) => part,
            Pi::Attempted(part) => shelve(&makeup, resting, part.compiled.status()),
            Pi::GivenUp(status) => shelve(&makeup, resting, status),
        };
        let was_refuted = has_contradiction(&shelved) && makeup.departed.is_empty()
            || has_contradiction(&compiled);
        let consistent = self.outline_from(&mut part, modelled)?;
        self.conclude(part, if was_refuted { Some(false) } else { consistent })
    }

    /// The clauses of a shelved part. A fact that has left it may have come back among `others`.
    fn loosened(&self, part: &Part, others: &[Loose]) -> Result<Vec<Loose>> {
        let others = FxHashSet::from_iter(others.iter().map(|loose| loose.piece.input));
        let pieces =
            self.kb.pieces_of(part)?.into_iter().filter(|piece| !others.contains(&piece.input));
        Ok(pieces.map(|piece| Loose { piece, freed_from: None }).collect())
    }

    /// INCRPI on `joined` and `loose`.
    fn attempt(
        &self,
        joined: &[Arc<Part>],
        mut loose: Vec<Loose>,
        past: &Past,
        allowance: &Allowance,
    ) -> Result<Part> {
        let joined = [joined, &past.reclaim(&mut loose)?].concat();
        let (inputs, new) = inputs_and_new(&joined, loose.iter().map(|loose| &loose.piece));
        let compiled = match (&joined[..], &new[..]) {
            ([part], []) => part.compiled.clone(),
            _ if has_contradiction(&joined) => Clause::empty().into(),
            _ => saturation(self.kb, &joined, new, allowance)?.into(),
        };
        Ok(Part::new(inputs, compiled))
    }

    /// Settles whether a partial part has a model, unless that is known, and reads the outline off
    /// a π that is complete.
    pub fn conclude(&self, mut part: Part, mut consistent: Option<bool>) -> Result<Part> {
        if part.compiled.status().stopped_by().is_some() {
            if consistent.is_none() && !part.consistent {
                self.allowance().phase(|| "searching for a contradiction".into());
                consistent = decide(
                    &self.kb.clauses_of(&part)?,
                    &[],
                    &self.allowance().share(CONSISTENCY_SHARE),
                )
                .ok();
            }
            part.consistent |= consistent == Some(true);
            if consistent == Some(false) {
                part.refute();
            }
            Error::unless_interrupted(self.allowance())?;
        }
        if self.aim != Aim::Primes {
            part.read_outline();
        }
        Ok(part)
    }
}

impl Part {
    /// Counts the members in a π that is complete.
    pub fn read_outline(&mut self) {
        if !self.is_shelved() && self.compiled.status().stopped_by().is_none() {
            let (census, stopped_by) = match &self.compiled.0 {
                Form::Ground(pi) => (pi.census(), None),
                Form::FirstOrder(pi)
                    if self.consistent
                        && let Some(census) = pi.census() =>
                {
                    (census, None)
                }
                _ => {
                    let (members, stopped_by) = listed_members(self);
                    (Census::of(&members), stopped_by)
                }
            };
            self.outline = Outlined { census, stopped_by, basis: Basis::Primes };
        }
    }

    /// Records that it has no model.
    fn refute(&mut self) {
        self.compiled = match &self.compiled.0 {
            Form::Shelved(shelved) => Compiled::shelved(Status::Inconsistent, shelved.1.clone()),
            _ => Clause::empty().into(),
        };
        (self.tally, self.consistent) = (self.compiled.tally(), false);
    }

    /// The diagram that has its short primes, as far as they are known.
    fn short_or_primes(&self) -> Option<Arc<GroundPi>> {
        match &self.outline.basis {
            Basis::Short(short) => short.diagram(),
            _ => self.compiled.diagram(),
        }
    }
}

/// The part of an axiom that has no translation. Nothing is known of what it says, not even that it
/// has a model, so while it is there nothing is known not to follow.
fn untranslated(piece: &Piece) -> Part {
    let reason = StopReason::Untranslated;
    let mut part =
        Part::new(vec![piece.input], Saturation::unread(vec![piece.clause.clone()], reason).into());
    part.outline =
        Outlined { stopped_by: Some(reason), basis: Basis::Primes, ..Outlined::default() };
    part
}

/// Whether an unfinished π is worth its place in the store.
fn is_promising(part: &Part) -> bool {
    part.compiled.saturation().is_some_and(|found| !found.is_endless())
        && part.tally.total() <= Count::from(MOST_UNFINISHED)
}

fn inputs_and_new<'a>(
    joined: &[Arc<Part>],
    new: impl Iterator<Item = &'a Piece>,
) -> (Vec<Input>, Vec<Clause>) {
    let (mut inputs, new): (Vec<_>, _) =
        new.map(|piece| (piece.input, piece.clause.clone())).unzip();
    inputs.extend(joined.iter().flat_map(|part| &part.inputs));
    inputs.sort();
    (inputs, new)
}

/// A part whose compiled clauses are just its own, with the facts left to its model.
pub(super) fn shelve(makeup: &Makeup<'_>, resting: Option<&Part>, status: Status) -> Part {
    let tally_of = |pieces: &[&Piece]| {
        let checksum =
            |piece: &&Piece| piece.checksum.unwrap_or_else(|| Checksum::of_clause(&piece.clause));
        let stated = || pieces.iter().filter(|piece| piece.is_fact || !piece.clause.is_tautology());
        let fingerprint = stated().map(checksum).fold(Checksum::ZERO, |sum, one| sum + one);
        Tally::with_fingerprint(stated().map(|piece| &piece.clause), fingerprint)
    };
    let mut tally = tally_of(&makeup.arrived);
    match resting.map(|part| &part.compiled.0) {
        Some(Form::Shelved(shelved)) => {
            tally.add(&shelved.1);
            tally.remove(&tally_of(&makeup.departed));
        }
        _ => tally.add(&tally_of(&makeup.kept)),
    }
    let rules = makeup.kept.iter().chain(&makeup.arrived).filter(|piece| !piece.is_fact);
    let mut inputs = Vec::from_iter(rules.map(|piece| piece.input));
    inputs.sort();
    Part::new(inputs, Compiled::shelved(status, tally))
}
