//! INCRPI on diagrams: from a π and new clauses Σ, the π of both.
//!
//! Tison showed that resolving on each atom once, in any order, gives all primes. Take the atoms
//! that Σ lacks first: π is closed already, so nothing happens. That leaves Σ's own atoms, and only
//! pairs with a parent in Σ. With an empty π this is Tison's method itself.

use crate::ground::manager::{Manager, Outcome};
use crate::ground::node::{Level, Set};

/// An update that can be interrupted between any two atoms.
pub(in crate::ground) struct Incrpi {
    /// The consequences so far that π does not subsume. It is minimal.
    pub sigma: Set,
    /// The atoms yet to be resolved on, the next one last.
    atoms: Vec<Level>,
}

impl Incrpi {
    /// `new` is minimal.
    pub fn start(manager: &mut Manager<'_>, pi: Set, new: Set) -> Outcome<Self> {
        let sigma = manager.unsubsumed(new, pi)?;
        Ok(Incrpi { sigma, atoms: manager.support(sigma)? })
    }

    /// Adds all resolvents on one more atom and names it. After the last, Σ holds exactly the
    /// primes that π lacks.
    pub fn step(&mut self, manager: &mut Manager<'_>, pi: Set) -> Outcome<Option<Level>> {
        let Some(&atom) = self.atoms.last() else { return Ok(None) };
        let resolvents = self.resolvents(manager, pi, atom)?;
        let resolvents = manager.unsubsumed(resolvents, pi)?;
        self.sigma = manager.merge(self.sigma, resolvents)?;
        Ok(self.atoms.pop())
    }

    fn resolvents(&self, manager: &mut Manager<'_>, pi: Set, atom: Level) -> Outcome {
        let positive = manager.holding(self.sigma, atom.lit(true))?;
        let negative = manager.holding(self.sigma, atom.lit(false))?;
        let mut resolvents = manager.product(positive, negative)?;
        for (own, opposed, sign) in [(positive, negative, false), (negative, positive, true)] {
            if !own.is_empty() {
                let partners = manager.holding(pi, atom.lit(sign))?;
                let partners = manager.unsubsumed_by_either(partners, opposed, self.sigma)?;
                let more = manager.product(own, partners)?;
                resolvents = manager.merge(resolvents, more)?;
            }
        }
        Ok(resolvents)
    }

    /// The new π, once no step is left.
    pub fn unite(&self, manager: &mut Manager<'_>, pi: Set) -> Outcome {
        let kept = manager.unsubsumed(pi, self.sigma)?;
        manager.union(kept, self.sigma)
    }
}
