//! The primes of one and two literals, where π itself is out of reach.

use super::{GroundPi, without_limits};
use crate::engines::sat::short_primes;
use crate::limits::Allowance;
use crate::logic::{Census, Clause, Filter};

/// What is known of the clauses as they were before a change.
#[derive(Clone, Copy, Default)]
pub(crate) struct Earlier<'a> {
    /// The short primes, or the whole π, of the parts that the clauses come from.
    pub results: &'a [&'a GroundPi],
    /// The clauses that none of those parts had.
    pub added: &'a [Clause],
    /// Whether those parts had clauses that are not among the present ones.
    pub lost_some: bool,
}

impl GroundPi {
    /// The primes of `clauses` that have at most two literals. Complete means exactly those, and
    /// that the clauses have a model.
    pub fn short(clauses: &[Clause], _earlier: Earlier<'_>, allowance: &Allowance) -> Self {
        let found = short_primes(clauses, &Filter::default().max_len(2), allowance);
        let stopped_by = found.as_ref().err().copied();
        GroundPi { stopped_by, ..GroundPi::listing(&found.unwrap_or_default()) }
    }

    /// The held clauses of at most two literals over the user's own symbols.
    pub fn outline(&self) -> Self {
        let (own, levels) = (self.own_atoms(), self.atoms.len());
        let short = without_limits(levels, |manager| self.diagram.up_to(2, manager));
        let diagram = without_limits(levels, |manager| short.over(&own, manager));
        GroundPi { stopped_by: self.stopped_by, ..GroundPi::new(self.atoms.clone(), diagram) }
    }

    /// The size of its [`GroundPi::outline`], in one pass.
    pub fn census(&self) -> Census {
        let own = self.own_atoms();
        // For each set: whether it has the empty clause, and then its short clauses by kind.
        let mut counts = vec![[0u64; 6], [1, 0, 0, 0, 0, 0]];
        for node in self.diagram.inner_nodes() {
            let [plus, minus, mut sum]: [[u64; 6]; 3] = node.children_in(&counts);
            if own[node.level.index()] {
                let more = [0, plus[0], minus[0], plus[2] + minus[1], minus[2], plus[1]];
                sum.iter_mut().zip(more).for_each(|(count, more)| *count += more);
            }
            counts.push(sum);
        }
        let [_, kinds @ ..] = counts[self.diagram.root().index()];
        Census(kinds)
    }

    fn own_atoms(&self) -> Vec<bool> {
        self.atoms.iter().map(|atom| !atom.symbols().any(|s| s.is_introduced())).collect()
    }
}
