//! INCRPI on diagrams: from a π and new clauses Σ, the π of both.
//!
//! Tison showed that resolving on each atom once, in any order, gives all primes. Take the atoms
//! that Σ lacks first: π is closed already, so nothing happens. That leaves Σ's own atoms, and only
//! pairs with a parent in Σ. With an empty π this is Tison's method itself.
//!
//! Two more kinds of pair give nothing new. A literal that the new clauses lack came from π, whose
//! resolvents on it are there already. And two descendants of one new clause need not meet.

use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::Set;
use crate::engines::ground::tuning::method_incrpi::MOST_STRENGTHENED;
use crate::engines::sat::Lit;

/// An update that can be interrupted between any two literals.
pub(in crate::engines::ground) struct Incrpi {
    /// The consequences so far that π does not subsume. It is minimal.
    pub sigma: Set,
    /// The literals yet to be resolved on, the next one last.
    lits: Vec<Lit>,
    /// Whether it started from one clause.
    single: bool,
}

impl Incrpi {
    /// `new` is minimal.
    pub fn start(manager: &mut Manager<'_>, pi: Set, new: Set) -> Outcome<Self> {
        let mut sigma = manager.unsubsumed(new, pi)?;
        let mut lits = manager.support(sigma)?;
        if (2..=MOST_STRENGTHENED).contains(&lits.len()) {
            sigma =
                lits.iter().try_fold(sigma, |sigma, &lit| strengthen(manager, sigma, pi, lit))?;
            lits = manager.support(sigma)?;
        }
        Ok(Incrpi { sigma, lits, single: manager.is_one_clause(sigma) })
    }

    /// Adds all resolvents on one more literal and names it. After the last, Σ holds exactly the
    /// primes that π lacks.
    pub fn step(&mut self, manager: &mut Manager<'_>, pi: Set) -> Outcome<Option<Lit>> {
        let Some(&lit) = self.lits.last() else { return Ok(None) };
        let mut partners = manager.holding(pi, !lit)?;
        if !self.single {
            let opposed = manager.holding(self.sigma, !lit)?;
            partners = manager.merge(partners, opposed)?;
        }
        if !partners.is_empty() {
            let own = manager.holding(self.sigma, lit)?;
            let partners = manager.unsubsumed(partners, self.sigma)?;
            let resolvents = manager.product(own, partners)?;
            let resolvents = manager.unsubsumed(resolvents, pi)?;
            self.sigma = manager.merge(self.sigma, resolvents)?;
        }
        Ok(self.lits.pop())
    }

    /// The new π, once no step is left.
    pub fn unite(&self, manager: &mut Manager<'_>, pi: Set) -> Outcome {
        let kept = manager.unsubsumed(pi, self.sigma)?;
        manager.union(kept, self.sigma)
    }
}

/// Drops `lit` from each clause of Σ whose other literals it implies. Resolving on such a literal
/// later would be a large product that yields nothing.
fn strengthen(manager: &mut Manager<'_>, sigma: Set, pi: Set, lit: Lit) -> Outcome {
    let (own, partners) = (manager.holding(sigma, lit)?, manager.holding(pi, !lit)?);
    let needing = manager.unsubsumed(own, partners)?;
    let shorter = manager.difference(own, needing)?;
    manager.merge(sigma, shorter)
}
