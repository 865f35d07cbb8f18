//! Reading the outline off a diagram.

use super::{Diagram, GroundPi, without_limits};
use crate::logic::Census;

impl GroundPi {
    /// The held clauses of at most two literals over the user's own symbols.
    pub fn outline(&self) -> Self {
        let diagram = self.short_over(&self.own_atoms());
        GroundPi { stopped_by: self.stopped_by, ..GroundPi::new(self.atoms.clone(), diagram) }
    }

    /// The held clauses of at most two literals whose levels are `allowed`.
    pub(super) fn short_over(&self, allowed: &[bool]) -> Diagram {
        let short = match self.diagram.longest() {
            ..=2 => self.diagram.clone(),
            _ => without_limits(allowed.len(), |manager| self.diagram.up_to(2, manager)),
        };
        match allowed.contains(&false) {
            true => without_limits(allowed.len(), |manager| short.over(allowed, manager)),
            false => short,
        }
    }

    /// The size of its [`GroundPi::outline`].
    pub fn census(&self) -> Census {
        *self.census.get_or_init(|| self.diagram.census(&self.own_atoms()))
    }

    pub(super) fn own_atoms(&self) -> Vec<bool> {
        self.atoms.iter().map(|atom| !atom.symbols().any(|s| s.is_introduced())).collect()
    }
}

impl Diagram {
    /// Its clauses of one and two literals whose levels are `own`, by kind, in one pass.
    pub(super) fn census(&self, own: &[bool]) -> Census {
        // For each set: whether it has the empty clause, and then its short clauses by kind.
        let mut counts = Vec::with_capacity(2 + self.size());
        counts.extend([[0u64; 6], [1, 0, 0, 0, 0, 0]]);
        for node in self.inner_nodes() {
            let [plus, minus, mut sum]: [[u64; 6]; 3] = node.children_in(&counts);
            if own[node.level.index()] {
                let more = [0, plus[0], minus[0], plus[2] + minus[1], minus[2], plus[1]];
                sum.iter_mut().zip(more).for_each(|(count, more)| *count += more);
            }
            counts.push(sum);
        }
        let [_, kinds @ ..] = counts[self.root().index()];
        Census(kinds)
    }
}
