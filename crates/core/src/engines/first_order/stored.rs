//! The clauses of an image, which are indexed only when that is worth its cost.

use rustc_hash::FxHashSet;

use super::incrpi::{Incrpi, Role};
use crate::limits::StopReason;
use crate::logic::{Checksum, Clause, Symbol, Tally};

/// A first-order π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaturationImage {
    /// Each clause with the engine's mark on it, in an order that an addition disturbs little.
    pub clauses: Vec<(Clause, u8)>,
    /// The limit that stopped the engine, if one did.
    pub stopped_by: Option<StopReason>,
    /// What else the engine needs to add and to resume.
    pub notes: Vec<u64>,
}

/// The bits of a clause's mark in an image. They are stored, so they may not change.
const GENERATOR: u8 = 1;
const WAITING: u8 = 2;
/// The whole mark of an input clause that a limit kept from being taken in.
pub(super) const UNREAD: u8 = 4;

impl Role {
    pub fn mark(self) -> u8 {
        u8::from(self.generator) * GENERATOR + u8::from(self.waiting) * WAITING
    }

    pub fn from_mark(mark: u8) -> Option<Self> {
        let role = Role { generator: mark & GENERATOR != 0, waiting: mark & WAITING != 0 };
        (mark < UNREAD).then_some(role)
    }
}

/// A residue as a plain list. In its engine, a clause's id is its place here.
#[derive(Default)]
pub(super) struct Stored(pub Vec<(Clause, Role)>);

impl Stored {
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.0.iter().map(|(clause, _)| clause)
    }

    pub fn engine(&self) -> Incrpi {
        engine_of(self.0.iter())
    }

    /// An engine with only the clauses that could subsume `query`: those with no other symbol.
    pub fn engine_for(&self, query: &Clause) -> Incrpi {
        let symbols: FxHashSet<&Symbol> = query.symbols().collect();
        engine_of(self.0.iter().filter(|(clause, _)| clause.symbols().all(|s| symbols.contains(s))))
    }

    /// The tally, if `notes` are a fingerprint as [`notes`] writes it.
    pub fn tally(&self, notes: &[u64]) -> Option<Tally> {
        let &[low, high] = notes else { return None };
        let fingerprint = Checksum::new(u128::from(high) << 64 | u128::from(low));
        Some(Tally::with_fingerprint(self.clauses(), fingerprint))
    }
}

pub(super) fn notes(tally: &Tally) -> Vec<u64> {
    let fingerprint = tally.fingerprint.value();
    vec![fingerprint as u64, (fingerprint >> 64) as u64]
}

fn engine_of<'a>(clauses: impl Iterator<Item = &'a (Clause, Role)>) -> Incrpi {
    let mut engine = Incrpi::default();
    clauses.for_each(|(clause, role)| engine.restore(clause, *role));
    engine
}
