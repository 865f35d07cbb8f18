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
use crate::ground::manager::{Manager, Outcome};
use crate::ground::node::{Level, Set};

/// The clauses that start with an atom, and those that start with its negation, less that literal.
type Bucket = [Set; 2];

pub(in crate::ground) struct Growth {
    /// One for each level.
    buckets: Vec<Bucket>,
    /// How many atoms, from the first, have passed their resolvents down.
    eliminated: usize,
    /// How many atoms, from the first, are not in `pi` yet.
    open: usize,
    pi: Set,
    /// The updates under way for the last open atom, one for each sign.
    updates: Vec<Incrpi>,
}

impl Growth {
    /// `clauses` is minimal.
    pub fn new(manager: &mut Manager<'_>, clauses: Set, levels: usize) -> Outcome<Self> {
        let buckets = vec![[Set::TRUE; 2]; levels];
        let mut growth =
            Growth { buckets, eliminated: 0, open: levels, pi: Set::TRUE, updates: Vec::new() };
        growth.distribute(manager, clauses)?;
        Ok(growth)
    }

    /// The π of the clauses with the first `forgotten` atoms quantified away.
    pub fn run(&mut self, manager: &mut Manager<'_>, forgotten: usize) -> Outcome {
        while self.eliminated < self.open && self.pi != Set::FALSE {
            let [positive, negative] = self.buckets[self.eliminated];
            let resolvents = manager.product(positive, negative)?;
            self.distribute(manager, resolvents)?;
            self.eliminated += 1;
            self.tidy(manager);
        }
        while self.open > forgotten && self.pi != Set::FALSE {
            self.restore_atom(manager)?;
        }
        Ok(self.pi)
    }

    /// Puts each clause in the bucket of its first atom.
    fn distribute(&mut self, manager: &mut Manager<'_>, mut clauses: Set) -> Outcome<()> {
        while !clauses.is_terminal() {
            let node = manager.node(clauses);
            let bucket = &mut self.buckets[node.level.index()];
            *bucket = [
                manager.merge(bucket[0], node.positive)?,
                manager.merge(bucket[1], node.negative)?,
            ];
            clauses = node.neither;
        }
        self.pi = manager.merge(self.pi, clauses)?;
        Ok(())
    }

    fn restore_atom(&mut self, manager: &mut Manager<'_>) -> Outcome<()> {
        let level = Level::new(self.open - 1);
        for side in 0..2 {
            if self.updates.len() == side {
                self.updates.push(Incrpi::start(
                    manager,
                    self.pi,
                    self.buckets[level.index()][side],
                )?);
            }
            while self.updates[side].step(manager, self.pi)?.is_some() {
                self.tidy(manager);
            }
        }
        self.pi = manager.make(level, [self.updates[0].sigma, self.updates[1].sigma, self.pi])?;
        self.updates.clear();
        self.open -= 1;
        Ok(())
    }

    pub fn progress(&self) -> (usize, usize) {
        (self.eliminated, self.open)
    }

    fn tidy(&mut self, manager: &mut Manager<'_>) {
        let sigmas = self.updates.iter_mut().map(|update| &mut update.sigma);
        manager.tidy(self.buckets.iter_mut().flatten().chain(sigmas).chain([&mut self.pi]));
    }
}
