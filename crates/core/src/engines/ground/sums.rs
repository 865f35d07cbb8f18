//! The tally and the census of a π, which are sums over its clauses.
//!
//! Each takes a pass over the whole diagram, which costs more than the usual addition. So a π keeps
//! them, and an addition corrects them by the primes that came and went.

use super::{Diagram, GroundPi};
use crate::engines::sat::Lit;
use crate::logic::{Checksum, Tally};

impl GroundPi {
    pub fn tally(&self) -> Tally {
        self.tally.get_or_init(|| self.tally_of(&self.diagram)).clone()
    }

    /// The tally of any clauses over its levels.
    fn tally_of(&self, diagram: &Diagram) -> Tally {
        let hash = |lit: Lit| {
            *self.hashes[lit.index()].get_or_init(|| Checksum::of_literal(&self.literal(lit)))
        };
        Tally { by_length: diagram.by_length(), fingerprint: diagram.fingerprint(hash) }
    }

    /// Whether it has been counted.
    pub(super) fn has_sums(&self) -> bool {
        self.tally.get().is_some()
    }

    /// Takes its sums from those of `parts`, whose clauses it has but for `lost` and `gained`. Those
    /// are over its own levels. It does nothing where they are no smaller than itself.
    pub(super) fn inherit_sums(&mut self, parts: &[&GroundPi], [lost, gained]: [Diagram; 2]) {
        if lost.size() + gained.size() >= self.diagram.size() {
            return;
        }
        let own = self.own_atoms();
        let (mut tally, mut census) = (self.tally_of(&gained), gained.census(&own));
        for part in parts {
            tally.add(&part.tally());
            census.add(part.census());
        }
        tally.remove(&self.tally_of(&lost));
        census.remove(lost.census(&own));
        (self.tally, self.census) = (tally.into(), census.into());
    }
}
