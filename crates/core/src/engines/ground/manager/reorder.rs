//! Changing a manager's atom order while it works.

use super::{Manager, Memo, Outcome, UniqueTable};
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::node::Set;
use crate::engines::ground::order::{Reduction, Sifter};

/// What a sifting came to.
pub(in crate::engines::ground) struct Sifted {
    pub steps: u64,
    /// Whether it saved a tenth of the nodes.
    pub helped: bool,
}

impl Manager<'_> {
    /// Reorders the levels from `first` on to make `roots` smaller, within about `steps`, and drops
    /// all other nodes. If the budget cuts it short, the old order stands, and the next call, which
    /// must have the same roots, goes on.
    pub fn sift(
        &mut self,
        mut roots: Vec<&mut Set>,
        first: usize,
        reduction: Reduction,
        steps: u64,
    ) -> Outcome<Sifted> {
        let mut sifter = self.sifter.take().unwrap_or_else(|| {
            self.collect(roots.iter_mut().map(|root| &mut **root));
            let held: Vec<Set> = roots.iter().map(|root| **root).collect();
            Box::new(Sifter::new(
                self.table.nodes().to_vec(),
                &held,
                first..self.order.len(),
                reduction,
                steps,
            ))
        });
        if let Err(reason) = sifter.run(&mut self.budget) {
            self.sifter = Some(sifter);
            return Err(reason);
        }
        let (steps, before) = (sifter.steps(), self.table.nodes().len());
        let (nodes, former) = sifter.finish();
        self.order = former.iter().map(|level| self.order[level.index()]).collect();
        self.table = UniqueTable::new(Diagram::reachable(&nodes, roots));
        self.memo = Memo::new(self.table.slots());
        Ok(Sifted { steps, helped: 10 * self.table.nodes().len() < 9 * before })
    }

    pub fn is_sifting(&self) -> bool {
        self.sifter.is_some()
    }
}
