//! The result of INCRPI, which keeps its indexes so that the next addition need not build them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::incrpi::{Incrpi, Role};
use super::pacing::{self, Prospect};
use super::stored::{self, SaturationImage, Stored, UNREAD};
use super::sums::{Sums, is_collapsible};
use crate::engines::calculus::residue::ClauseId;
use crate::engines::first_order::tuning::saturation::{LOOK_UP_STEPS, SCANS, TOLERATED_GARBAGE};
use crate::limits::{Allowance, Status, StopReason, Task, within};
use crate::logic::{Census, Clause, Tally};

/// The π of a part with variables or equations, or what was found of it. Immutable.
pub(crate) struct Saturation {
    /// The clauses that the engine began with. They are all it has, if it is not built yet.
    stored: Arc<Stored>,
    /// Locked because a look-up borrows its working memory.
    engine: OnceLock<Mutex<Incrpi>>,
    /// Input clauses that are not in the engine yet.
    unread: Vec<Clause>,
    status: Status,
    /// Whether the run that made it saw that π cannot be finished.
    is_endless: bool,
    /// The sums over the clauses in the engine.
    tally: OnceLock<Sums>,
    listed: OnceLock<Vec<Clause>>,
    look_ups: AtomicUsize,
}

impl Saturation {
    /// Clauses that are known to be their own π.
    pub fn closed(primes: Vec<Clause>) -> Self {
        let role = Role { generator: true, waiting: false };
        Saturation::of(Stored(primes.into_iter().map(|prime| (prime, role)).collect()), None)
    }

    /// Clauses on which no work has been done, for this reason.
    pub fn unread(unread: Vec<Clause>, reason: StopReason) -> Self {
        Saturation { unread, ..Saturation::of(Stored::default(), Some(reason)) }
    }

    fn of(stored: Stored, stopped_by: Option<StopReason>) -> Self {
        let refuted = stored.clauses().any(Clause::is_empty);
        let finished = if refuted { Status::Inconsistent } else { Status::Complete };
        Saturation::new(Arc::new(stored), stopped_by.map_or(finished, Status::Partial))
    }

    fn new(stored: Arc<Stored>, status: Status) -> Self {
        let (engine, unread, tally, listed, look_ups) = Default::default();
        Saturation { stored, engine, unread, status, is_endless: false, tally, listed, look_ups }
    }

    /// INCRPI: the π of `parts`, which do not interact, together with `new`. Where a part is
    /// partial already, this does not spend the whole budget again.
    pub fn add(parts: &[&Saturation], new: &[Clause], allowance: &Allowance) -> Self {
        Saturation::extend(parts, new, false, allowance)
    }

    /// Carries a partial result further.
    pub fn resume(&self, allowance: &Allowance) -> Self {
        Saturation::extend(&[self], &[], true, allowance)
    }

    fn extend(
        parts: &[&Saturation],
        new: &[Clause],
        resuming: bool,
        allowance: &Allowance,
    ) -> Self {
        let (mut engine, base) = Saturation::unite(parts);
        let (old, stopped) = (engine.eta.len(), !resuming && !engine.is_saturated());
        let inputs: Vec<&Clause> = parts.iter().flat_map(|part| &part.unread).chain(new).collect();
        allowance.phase(|| format!("INCRPI: {} clauses added to {old}", inputs.len()));
        let equality =
            parts.iter().any(|part| part.status == Status::Partial(StopReason::Equality))
                || new.iter().any(Clause::is_interpreted);
        let mut budget = allowance.budget(Task::FirstOrder, old + inputs.len());
        let mut rest = &inputs[..];
        let read = inputs
            .iter()
            .try_for_each(|clause| engine.assume(clause, &mut budget).map(|()| rest = &rest[1..]));
        // An addition that subsumes most of a partial result may well have made π finite.
        let prospect = match (stopped && 2 * engine.eta.len() > old, equality) {
            (true, _) => Prospect::StoppedBefore,
            (false, true) => Prospect::Equality,
            (false, false) => Prospect::Open,
        };
        let run = read.and_then(|()| pacing::run(&mut engine, prospect, &mut budget));
        let stop = if run == Ok(false) { Some(StopReason::Effort) } else { run.err() };
        if engine.is_refuted() {
            return Saturation::closed(vec![Clause::empty()]);
        } else if let Some(reason) = stop {
            allowance
                .phase(|| format!("INCRPI stopped by {reason} at {} clauses", engine.eta.len()));
        }
        let stopped_by = if equality { Some(StopReason::Equality) } else { stop };
        let stored = base.map(|base| base.stored.clone()).unwrap_or_default();
        Saturation {
            tally: base
                .and_then(|base| base.tally_after(&engine))
                .map_or_else(OnceLock::new, OnceLock::from),
            engine: Mutex::new(engine).into(),
            is_endless: equality || run == Ok(false),
            unread: rest.iter().copied().cloned().collect(),
            ..Saturation::new(stored, stopped_by.map_or(Status::Complete, Status::Partial))
        }
    }

    /// One engine with the clauses of all `parts`, and the part of which it began as a copy.
    fn unite<'a>(parts: &[&'a Saturation]) -> (Incrpi, Option<&'a Saturation>) {
        let worth_copying = |&index: &usize| {
            let (held, ever) = parts[index].sizes();
            ever <= 4 * held + TOLERATED_GARBAGE
        };
        let base = (0..parts.len()).max_by_key(|&index| parts[index].sizes()).filter(worth_copying);
        let mut engine = base.map_or_else(Incrpi::default, |index| {
            parts[index].built().map_or_else(|| parts[index].stored.engine(), |built| built.clone())
        });
        for index in (0..parts.len()).filter(|&index| Some(index) != base) {
            parts[index].held().iter().for_each(|(clause, role)| engine.restore(clause, *role));
        }
        (engine, base.map(|index| parts[index]))
    }

    /// How many clauses the engine holds, and how many it has ever held.
    fn sizes(&self) -> (usize, usize) {
        let stored = self.stored.0.len();
        self.built().map_or((stored, stored), |built| (built.eta.len(), built.eta.history().len()))
    }

    /// Its tally, corrected by the clauses that have come and gone in `later`, a copy of its engine.
    fn tally_after(&self, later: &Incrpi) -> Option<Sums> {
        let (mut tally, (_, ever)) = (self.tally.get()?.clone(), self.sizes());
        let (then, now) = (self.built(), &later.eta);
        let was_held = |id| then.as_ref().is_none_or(|then| then.eta.holds(id));
        let gone = now.history().take(ever).filter(|&id| !now.holds(id) && was_held(id));
        tally.remove(&tally_of(later, gone));
        tally.add(&tally_of(later, now.history().skip(ever).filter(|&id| now.holds(id))));
        Some(tally)
    }

    fn built(&self) -> Option<MutexGuard<'_, Incrpi>> {
        self.engine.get().map(|_| self.engine())
    }

    pub(in crate::engines) fn engine(&self) -> MutexGuard<'_, Incrpi> {
        let engine = self.engine.get_or_init(|| Mutex::new(self.stored.engine()));
        engine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The clauses in the engine, oldest first.
    fn held(&self) -> Vec<(Clause, Role)> {
        let Some(engine) = self.built() else { return self.stored.0.clone() };
        let mut export = engine.terms.exporter();
        let entry = |id: ClauseId| match self.stored.0.get(id.index()) {
            Some((clause, _)) => (clause.clone(), engine.role(id)),
            None => (export(engine.eta.clause(id)), engine.role(id)),
        };
        engine.eta.ids().map(entry).collect()
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn is_endless(&self) -> bool {
        self.is_endless
    }

    pub fn tally(&self) -> Tally {
        let mut tally = Tally::of(&self.unread);
        tally.add(&self.sums().tally);
        tally
    }

    /// How many members of an outline it holds, unless that takes a look at all clauses together.
    pub fn census(&self) -> Option<Census> {
        self.sums().census()
    }

    fn sums(&self) -> &Sums {
        self.tally.get_or_init(|| match self.built() {
            Some(engine) => tally_of(&engine, engine.eta.ids()),
            None => Sums::of(Tally::of(self.stored.clauses()), self.stored.clauses()),
        })
    }

    /// The primes, or the consequences found, shortest first.
    pub fn clauses(&self) -> &[Clause] {
        self.listed.get_or_init(|| {
            let held = self.held().into_iter().map(|(clause, _)| clause);
            let mut clauses: Vec<Clause> = held.chain(self.unread.iter().cloned()).collect();
            clauses.sort_by_key(Clause::len);
            clauses
        })
    }

    /// The held clauses that have one predicate at most under each sign.
    pub fn collapsible(&self) -> Vec<Clause> {
        let Some(engine) = self.built().filter(|_| self.listed.get().is_none()) else {
            return self
                .clauses()
                .iter()
                .filter(|c| {
                    is_collapsible(c.literals().iter().map(|l| (l.positive, l.predicate())))
                })
                .cloned()
                .collect();
        };
        let clauses = engine.eta.ids().map(|id| engine.eta.clause(id));
        let wanted = clauses
            .filter(|clause| is_collapsible(clause.iter().map(|&lit| engine.terms.key(lit))));
        wanted.map(engine.terms.exporter()).collect()
    }

    /// A held clause that θ-subsumes `clause`, or an error if that is too hard to tell.
    pub fn subsuming(&self, clause: &Clause) -> Result<Option<Clause>, StopReason> {
        let scan =
            self.engine.get().is_none() && self.look_ups.fetch_add(1, Ordering::Relaxed) < SCANS;
        let prime = match scan {
            true => look_up(&mut self.stored.engine_for(clause), clause),
            false => look_up(&mut self.engine(), clause),
        }?;
        Ok(prime.or_else(|| self.unread.iter().find(|unread| *unread == clause).cloned()))
    }

    pub fn image(&self) -> SaturationImage {
        let held = self.held().into_iter().map(|(clause, role)| (clause, role.mark()));
        let clauses =
            held.chain(self.unread.iter().map(|clause| (clause.clone(), UNREAD))).collect();
        let notes = stored::notes(&self.sums().tally);
        SaturationImage { clauses, stopped_by: self.status.stopped_by(), notes }
    }

    /// `None` if the image is malformed. Its notes are the fingerprint, or else empty.
    pub fn from_image(image: SaturationImage) -> Option<Self> {
        let (mut stored, mut unread) =
            (Stored(Vec::with_capacity(image.clauses.len())), Vec::new());
        for (clause, mark) in image.clauses {
            match mark {
                UNREAD => unread.push(clause),
                _ => stored.0.push((clause, Role::from_mark(mark)?)),
            }
        }
        let finished = unread.is_empty() && !stored.0.iter().any(|(_, role)| role.waiting);
        (finished || image.stopped_by.is_some()).then_some(())?;
        let tally = if image.notes.is_empty() {
            OnceLock::new()
        } else {
            Sums::of(stored.tally(&image.notes)?, stored.clauses()).into()
        };
        Some(Saturation { unread, tally, ..Saturation::of(stored, image.stopped_by) })
    }
}

fn look_up(engine: &mut Incrpi, clause: &Clause) -> Result<Option<Clause>, StopReason> {
    let Incrpi { terms, eta, .. } = engine;
    let checkpoint = terms.checkpoint();
    let query = terms.import(clause);
    let found = within(LOOK_UP_STEPS, |budget| eta.subsumer(terms, &query, budget));
    terms.roll_back(checkpoint);
    Ok(found?.map(|id| terms.export(eta.clause(id))))
}

/// Exports a few clauses at a time, so that they stay in the cache.
fn tally_of(engine: &Incrpi, ids: impl Iterator<Item = ClauseId>) -> Sums {
    let mut tally = Sums::default();
    for piece in ids.collect::<Vec<_>>().chunks(256) {
        let clauses = piece.iter().map(|&id| engine.eta.clause(id)).map(engine.terms.exporter());
        let clauses = Vec::from_iter(clauses);
        tally.add(&Sums::of(Tally::of(&clauses), &clauses));
    }
    tally
}
