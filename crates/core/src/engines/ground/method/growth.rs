//! Growing π one atom at a time, from the last atom of the order to the first.
//!
//! The primes without the first atom v are those of ∃v F, and they are the `neither` child of π.
//! So one pass down the order eliminates the atoms by directional resolution, leaving each a bucket
//! of the clauses that start with it. A pass up then puts the atoms back: the primes with v are v
//! joined to what INCRPI gains when the clauses with v, less it, are added to the π below.
//!
//! Every π on the way is a part of the final diagram, which is why this seldom swells, and why a
//! run that is cut short leaves true primes and can go on later.

use super::incrpi::Incrpi;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::order::Reduction;
use crate::engines::ground::tuning::method_growth::{FIRST_SIFTING, STEPS_PER_NODE};

/// The clauses that start with an atom, and those that start with its negation, less that literal.
type Bucket = [Set; 2];

/// How far a growth has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::engines::ground) struct Frontier {
    /// How many atoms, from the first, have passed their resolvents down.
    pub eliminated: usize,
    /// How many atoms, from the first, are not in π yet.
    pub open: usize,
}

pub(in crate::engines::ground) struct Growth {
    /// One for each open atom.
    buckets: Vec<Bucket>,
    eliminated: usize,
    pi: Set,
    /// Clauses without an open atom that `pi` has yet to take in.
    pending: Set,
    /// The updates under way: of `pending`, or else one for each side of the last bucket.
    updates: Vec<Incrpi>,
    /// The manager's count of steps after the last sifting, and when the next is due.
    sifted_at: u64,
    sift_at: u64,
}

impl Growth {
    /// Starts from any `clauses` and from `pi`, which is closed and has no open atom.
    pub fn new(
        manager: &mut Manager<'_>,
        clauses: Set,
        pi: Set,
        frontier: Frontier,
    ) -> Outcome<Self> {
        let mut growth = Growth {
            buckets: vec![[Set::TRUE; 2]; frontier.open],
            eliminated: frontier.eliminated,
            pi,
            pending: Set::TRUE,
            updates: Vec::new(),
            sifted_at: 0,
            sift_at: FIRST_SIFTING,
        };
        let clauses = manager.minimal(clauses)?;
        growth.distribute(manager, clauses)?;
        Ok(growth)
    }

    pub fn frontier(&self) -> Frontier {
        Frontier { eliminated: self.eliminated.min(self.buckets.len()), open: self.buckets.len() }
    }

    /// The level of the atom that it is working on, or the nearest open one.
    pub fn working_on(&self) -> Option<usize> {
        Some(self.eliminated.min(self.buckets.len().checked_sub(1)?))
    }

    /// Whether the pass down is over.
    pub fn is_rising(&self) -> bool {
        self.eliminated >= self.buckets.len()
    }

    /// The π of the clauses with the first `forgotten` atoms quantified away.
    pub fn run(&mut self, manager: &mut Manager<'_>, forgotten: usize) -> Outcome {
        while !self.is_rising() && self.pending != Set::FALSE {
            let [positive, negative] = self.buckets[self.eliminated];
            let resolvents = manager.product(positive, negative)?;
            self.distribute(manager, resolvents)?;
            self.eliminated += 1;
            manager.tidy(self.roots());
        }
        if !self.pending.is_empty() {
            self.update(manager, 0, self.pending)?;
            self.pi = self.updates[0].unite(manager, self.pi)?;
            (self.pending, self.updates) = (Set::TRUE, Vec::new());
        }
        while self.buckets.len() > forgotten && self.pi != Set::FALSE {
            if self.updates.is_empty() && manager.spent() >= self.sift_at {
                self.sift(manager)?;
            }
            self.restore_atom(manager)?;
        }
        Ok(self.pi)
    }

    /// Puts each clause in the bucket of its first atom.
    fn distribute(&mut self, manager: &mut Manager<'_>, mut clauses: Set) -> Outcome<()> {
        while let Some(bucket) = self.buckets.get_mut(manager.level(clauses).index()) {
            let node = manager.node(clauses);
            *bucket = [
                manager.merge(bucket[0], node.positive)?,
                manager.merge(bucket[1], node.negative)?,
            ];
            clauses = node.neither;
        }
        self.pending = manager.merge(self.pending, clauses)?;
        Ok(())
    }

    fn restore_atom(&mut self, manager: &mut Manager<'_>) -> Outcome<()> {
        let last = self.buckets.len() - 1;
        for side in 0..2 {
            self.update(manager, side, self.buckets[last][side])?;
        }
        self.pi = manager
            .make(Level::new(last), [self.updates[0].sigma, self.updates[1].sigma, self.pi])?;
        self.updates.clear();
        self.buckets.pop();
        Ok(())
    }

    /// Starts the update at `index` with `new`, unless it is under way, and finishes it.
    fn update(&mut self, manager: &mut Manager<'_>, index: usize, new: Set) -> Outcome<()> {
        if self.updates.len() == index {
            self.updates.push(Incrpi::start(manager, self.pi, new)?);
        }
        while self.updates[index].step(manager, self.pi)?.is_some() {
            manager.tidy(self.roots());
        }
        Ok(())
    }

    /// Reorders the atoms of π, for at most as long as growing took since the last time.
    fn sift(&mut self, manager: &mut Manager<'_>) -> Outcome<()> {
        let (open, since) = (self.buckets.len(), manager.spent() - self.sifted_at);
        if !manager.is_sifting() && since < STEPS_PER_NODE * manager.size(self.pi) as u64 {
            self.sift_at = manager.spent() + since;
            return Ok(());
        }
        let report = manager.sift(self.roots().collect(), open, Reduction::Clauses, since)?;
        let patience = if report.helped { 1 } else { 4 };
        self.sifted_at = manager.spent();
        self.sift_at = self.sifted_at + patience * report.steps;
        Ok(())
    }

    /// The primes so far, which have no open atom.
    pub fn closed(&self) -> Set {
        self.pi
    }

    /// Those primes under the buckets, which together subsume each clause it started from. `None`
    /// while clauses are pending.
    pub fn so_far(&self, manager: &mut Manager<'_>) -> Option<Set> {
        if !self.pending.is_empty() {
            return None;
        }
        let mut buckets = self.buckets.iter().enumerate().rev();
        buckets.try_fold(self.pi, |rest, (level, &[with, against])| {
            manager.make(Level::new(level), [with, against, rest]).ok()
        })
    }

    fn roots(&mut self) -> impl Iterator<Item = &mut Set> {
        let sigmas = self.updates.iter_mut().map(|update| &mut update.sigma);
        self.buckets.iter_mut().flatten().chain(sigmas).chain([&mut self.pi, &mut self.pending])
    }
}
