//! The primes of a BDD, after Coudert and Madre.
//!
//! The primes without the first atom v are those of F₀ ∨ F₁. Those with v are the primes of F₀ less
//! the former, and those with ¬v likewise from F₁. No subsumption is needed, so this wins on
//! circuits and on formulas with few models, whenever the BDD is small.

use crate::engines::ground::manager::{Bdd, Manager, Outcome};
use crate::engines::ground::node::Set;
use crate::engines::ground::order::{Reduction, Sifter};

pub(in crate::engines::ground) struct CoudertMadre {
    pub function: Bdd,
    /// The size of `function` before sifting.
    pub nodes: usize,
    /// The primes of each function by its node, or `Set::TRUE` if they are not known. They are too
    /// dear to leave in the manager's memo, which forgets.
    known: Vec<Set>,
    /// The manager's count of steps at which the BDD is sifted, if it has not been.
    sift_at: Option<u64>,
}

impl CoudertMadre {
    /// For `function` with its first `forgotten` atoms quantified away.
    pub fn new(
        manager: &mut Manager<'_>,
        function: Bdd,
        forgotten: usize,
        patience: u64,
    ) -> Outcome<Self> {
        let function = manager.forget_above(function, forgotten)?;
        let nodes = manager.size(function.0);
        // Sifting throws away the work so far, so it waits until that has cost `patience` times as much.
        let cost = patience * Sifter::estimate(nodes, manager.order.len());
        Ok(CoudertMadre {
            function,
            nodes,
            known: Vec::new(),
            sift_at: Some(manager.spent() + cost),
        })
    }

    /// For `function` in the order that it has.
    pub fn unsifted(function: Bdd) -> Self {
        CoudertMadre { function, nodes: 0, known: Vec::new(), sift_at: None }
    }

    /// Whether the order is final.
    pub fn is_settled(&self) -> bool {
        self.sift_at.is_none()
    }

    pub fn run(&mut self, manager: &mut Manager<'_>) -> Outcome {
        if let Some(steps) = self.sift_at.filter(|&steps| manager.spent() >= steps) {
            self.known = Vec::new();
            manager.sift(vec![&mut self.function.0], 0, Reduction::Bdd, 4 * steps)?;
            self.sift_at = None;
        }
        self.primes(manager, self.function)
    }

    #[inline]
    fn primes(&mut self, manager: &mut Manager<'_>, f: Bdd) -> Outcome {
        match self.known.get(f.0.index()) {
            _ if f.0.is_terminal() => Ok(f.0),
            Some(&primes) if !primes.is_empty() => Ok(primes),
            _ => self.derive(manager, f),
        }
    }

    fn derive(&mut self, manager: &mut Manager<'_>, f: Bdd) -> Outcome {
        manager.budget.spend(1)?;
        let level = manager.level(f.0);
        let [low, high] = manager.cofactors(f, level);
        let either = manager.or(low, high)?;
        let neither = self.primes(manager, either)?;
        let (low, high) = (self.primes(manager, low)?, self.primes(manager, high)?);
        let children =
            [manager.difference(low, neither)?, manager.difference(high, neither)?, neither];
        let primes = manager.make(level, children)?;
        if self.known.len() <= f.0.index() {
            self.known.resize(f.0.index() + 1, Set::TRUE);
        }
        self.known[f.0.index()] = primes;
        Ok(primes)
    }
}
