//! Plain INCRPI: from no clauses, add one at a time.
//!
//! The clauses go from the bottom of the order up, so each addition changes only the top of π.
//! Nothing is eliminated first, and a clause that π already subsumes costs one look-up. So this wins
//! where redundant clauses hide a model's structure from the methods that read an order off them.

use std::cmp::Reverse;

use super::incrpi::Incrpi;
use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::{Level, Set};

pub(in crate::engines::ground) struct Stepwise {
    /// In the order in which they are added.
    clauses: Cnf,
    /// How many of them `pi` has taken in.
    pub added: usize,
    pi: Set,
    /// The addition under way.
    update: Option<Incrpi>,
}

impl Stepwise {
    pub fn new(cnf: &Cnf) -> Self {
        let mut clauses = Vec::from_iter(cnf.clauses());
        clauses.sort_by_key(|clause| Reverse(clause.first().map(|lit| lit.var())));
        let clauses = clauses.into_iter().map(|clause| clause.iter().copied()).collect();
        Stepwise { clauses, added: 0, pi: Set::TRUE, update: None }
    }

    /// The π of the clauses with the first `forgotten` atoms quantified away.
    pub fn run(&mut self, manager: &mut Manager<'_>, forgotten: usize) -> Outcome {
        while self.added < self.clauses.len() {
            self.add_next(manager)?;
            (self.added, self.update) = (self.added + 1, None);
            manager.tidy([&mut self.pi]);
        }
        manager.seek(self.pi, Level::new(forgotten))
    }

    fn add_next(&mut self, manager: &mut Manager<'_>) -> Outcome<()> {
        let update = match &mut self.update {
            Some(update) => update,
            none => {
                let new = manager.set_of([self.clauses.clause(self.added)])?;
                none.insert(Incrpi::start(manager, self.pi, new)?)
            }
        };
        while update.step(manager, self.pi)?.is_some() {
            manager.tidy([&mut self.pi, &mut update.sigma]);
        }
        self.pi = update.unite(manager, self.pi)?;
        Ok(())
    }
}
