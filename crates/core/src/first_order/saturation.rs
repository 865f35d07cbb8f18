//! The result of INCRPI, which keeps its indexes so that the next addition need not build them.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::incrpi::{Incrpi, Role};
use super::pacing::{self, Prospect, without_limit};
use super::residue::ClauseId;
use crate::limits::{Allowance, Status, StopReason, Task};
use crate::logic::{Clause, Tally};
use crate::storage::SaturationImage;

/// The bits of a clause's mark in an image. They are stored, so they may not change.
const GENERATOR: u8 = 1;
const WAITING: u8 = 2;
/// The whole mark of an input clause that a limit kept from being taken in.
const UNREAD: u8 = 4;

/// The π of a part with variables or equations, or what was found of it. Immutable.
pub(crate) struct Saturation {
    /// Locked because a look-up borrows its working memory.
    engine: Mutex<Incrpi>,
    /// Input clauses that are not in the engine yet.
    unread: Vec<Clause>,
    stopped_by: Option<StopReason>,
    /// The tally of the clauses in the engine.
    tally: OnceLock<Tally>,
    listed: OnceLock<Vec<Clause>>,
}

impl Saturation {
    /// Clauses that are known to be their own π.
    pub fn closed(primes: Vec<Clause>) -> Self {
        let mut engine = Incrpi::default();
        let role = Role { generator: true, waiting: false };
        primes.iter().for_each(|prime| engine.restore(prime, role));
        Saturation::new(engine, Vec::new(), None)
    }

    fn new(engine: Incrpi, unread: Vec<Clause>, stopped_by: Option<StopReason>) -> Self {
        let (tally, listed) = Default::default();
        Saturation { engine: Mutex::new(engine), unread, stopped_by, tally, listed }
    }

    /// INCRPI: the π of `parts`, which do not interact, together with `new`. Where a part is
    /// partial already, this does not spend the whole budget again.
    pub fn add(parts: &[&Saturation], new: &[Clause], allowance: &Allowance) -> Self {
        let stopped = parts.iter().any(|part| !part.engine().is_saturated());
        Saturation::extend(parts, new, stopped, allowance)
    }

    /// Carries a partial result further.
    pub fn resume(&self, allowance: &Allowance) -> Self {
        Saturation::extend(&[self], &[], false, allowance)
    }

    fn extend(parts: &[&Saturation], new: &[Clause], stopped: bool, allowance: &Allowance) -> Self {
        let (mut engine, base) = Saturation::unite(parts);
        let old = engine.eta.len();
        let inputs: Vec<&Clause> = parts.iter().flat_map(|part| &part.unread).chain(new).collect();
        allowance.phase(|| format!("INCRPI: {} clauses added to {old}", inputs.len()));
        let equality = parts.iter().any(|part| part.stopped_by == Some(StopReason::Equality))
            || new.iter().any(Clause::has_equality);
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
        let stop = read.and_then(|()| pacing::run(&mut engine, prospect, &mut budget)).err();
        if let Some(reason) = stop {
            allowance
                .phase(|| format!("INCRPI stopped by {reason} at {} clauses", engine.eta.len()));
        }
        let stopped_by = if equality { Some(StopReason::Equality) } else { stop };
        let result = match engine.is_refuted() {
            true => Saturation::closed(vec![Clause::empty()]),
            false => Saturation::new(engine, rest.iter().copied().cloned().collect(), stopped_by),
        };
        if let Some(base) = base.filter(|_| result.status() != Status::Inconsistent) {
            result.inherit_tally(base);
        }
        result
    }

    /// One engine with the clauses of all `parts`, and the part of which it began as a copy.
    fn unite<'a>(parts: &[&'a Saturation]) -> (Incrpi, Option<&'a Saturation>) {
        let size = |index: &usize| parts[*index].engine().eta.len();
        let mostly_held =
            |index: &usize| 2 * size(index) >= parts[*index].engine().eta.history().len();
        let base = (0..parts.len()).max_by_key(size).filter(mostly_held);
        let mut engine = base.map_or_else(Incrpi::default, |index| parts[index].engine().clone());
        for index in (0..parts.len()).filter(|&index| Some(index) != base) {
            parts[index].held().iter().for_each(|(clause, role)| engine.restore(clause, *role));
        }
        (engine, base.map(|index| parts[index]))
    }

    /// Corrects the tally of `base` by the clauses that have come and gone since.
    fn inherit_tally(&self, base: &Saturation) {
        let Some(mut tally) = base.tally.get().cloned() else { return };
        let (now, then) = (self.engine(), base.engine());
        let gone = then.eta.ids().filter(|&id| !now.eta.holds(id));
        let come = now.eta.history().skip(then.eta.history().len()).filter(|&id| now.eta.holds(id));
        tally.remove(&tally_of(&now, gone));
        tally.add(&tally_of(&now, come));
        self.tally.get_or_init(|| tally);
    }

    pub(super) fn engine(&self) -> MutexGuard<'_, Incrpi> {
        self.engine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The clauses in the engine, oldest first.
    fn held(&self) -> Vec<(Clause, Role)> {
        let engine = self.engine();
        let roles = engine.eta.ids().map(|id| engine.role(id));
        export(&engine, engine.eta.ids()).into_iter().zip(roles).collect()
    }

    pub fn status(&self) -> Status {
        match self.stopped_by {
            Some(reason) => Status::Partial(reason),
            None if self.engine().is_refuted() => Status::Inconsistent,
            None => Status::Complete,
        }
    }

    pub fn tally(&self) -> Tally {
        let held = self.tally.get_or_init(|| {
            let engine = self.engine();
            tally_of(&engine, engine.eta.ids())
        });
        let mut tally = Tally::of(&self.unread);
        tally.add(held);
        tally
    }

    /// The primes, or the consequences found, shortest first.
    pub fn clauses(&self) -> &[Clause] {
        self.listed.get_or_init(|| {
            let engine = self.engine();
            let mut clauses = export(&engine, engine.eta.ids());
            clauses.extend_from_slice(&self.unread);
            clauses.sort_by_key(Clause::len);
            clauses
        })
    }

    /// A held clause that θ-subsumes `clause`.
    pub fn subsuming(&self, clause: &Clause) -> Option<Clause> {
        // On a complete π a miss means "no", so this test may not give up.
        let Incrpi { terms, eta, .. } = &mut *self.engine();
        let checkpoint = terms.checkpoint();
        let query = terms.import(clause);
        let found = without_limit(|budget| eta.subsumer(terms, &query, budget));
        terms.roll_back(checkpoint);
        let prime = found.map(|id| terms.export(eta.clause(id)));
        prime.or_else(|| self.unread.iter().find(|unread| *unread == clause).cloned())
    }

    pub fn image(&self) -> SaturationImage {
        let mark =
            |role: Role| u8::from(role.generator) * GENERATOR + u8::from(role.waiting) * WAITING;
        let held = self.held().into_iter().map(|(clause, role)| (clause, mark(role)));
        let clauses = held.chain(self.unread.iter().map(|clause| (clause.clone(), UNREAD)));
        SaturationImage {
            clauses: clauses.collect(),
            stopped_by: self.stopped_by,
            notes: Vec::new(),
        }
    }

    /// `None` if the image is malformed.
    pub fn from_image(image: SaturationImage) -> Option<Self> {
        let (mut engine, mut unread) = (Incrpi::default(), Vec::new());
        for (clause, mark) in image.clauses {
            let role = Role { generator: mark & GENERATOR != 0, waiting: mark & WAITING != 0 };
            match mark {
                ..UNREAD => engine.restore(&clause, role),
                UNREAD => unread.push(clause),
                _ => return None,
            }
        }
        let finished = unread.is_empty() && engine.is_saturated();
        let well_formed = image.notes.is_empty() && (finished || image.stopped_by.is_some());
        well_formed.then(|| Saturation::new(engine, unread, image.stopped_by))
    }
}

/// Exports a few clauses at a time, so that they stay in the cache.
fn tally_of(engine: &Incrpi, ids: impl Iterator<Item = ClauseId>) -> Tally {
    let mut tally = Tally::default();
    for piece in ids.collect::<Vec<_>>().chunks(256) {
        tally.add(&Tally::of(&export(engine, piece.iter().copied())));
    }
    tally
}

fn export(engine: &Incrpi, ids: impl Iterator<Item = ClauseId>) -> Vec<Clause> {
    ids.map(|id| engine.eta.clause(id)).map(engine.terms.exporter()).collect()
}
