//! The primes of a BDD in stages, in an order that suits the primes rather than the BDD.
//!
//! The π of the last atoms is a part of the final diagram. So each stage derives that for a few
//! more atoms, and sifts it. The next stage starts afresh in the sifted order, where π is often
//! many times smaller.

use super::CoudertMadre;
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::Set;
use crate::engines::ground::order::{self, Reduction};
use crate::engines::ground::tuning::method_staged::{SIFTING, STAGES};

pub(in crate::engines::ground) struct Staged {
    /// For each stage that is left, its first level and the BDD with those above quantified away.
    /// The current one is last.
    stages: Vec<(usize, Diagram)>,
    /// The variable of each level of those.
    order: Vec<usize>,
    /// The size of the whole BDD.
    pub nodes: usize,
    phase: Phase,
    /// The manager's count of steps when the current stage began.
    began: u64,
}

enum Phase {
    Unstarted,
    Deriving(CoudertMadre),
    /// These primes, for at most so many steps.
    Sifting(Set, u64),
}

impl Staged {
    /// Takes over from `method`, which has at least one atom.
    pub fn new(manager: &mut Manager<'_>, method: &CoudertMadre) -> Outcome<Self> {
        let (levels, mut function, mut stages) = (manager.order.len(), method.function, Vec::new());
        for first in (0..levels).step_by(levels.div_ceil(STAGES)) {
            function = manager.forget_above(function, first)?;
            stages.push((first, manager.freeze(function.0)));
        }
        let order = manager.order.clone();
        Ok(Staged {
            stages,
            order,
            nodes: method.nodes,
            phase: Phase::Unstarted,
            began: manager.spent(),
        })
    }

    /// How many atoms the stage under way leaves out.
    pub fn open(&self) -> usize {
        self.stages.last().map_or(0, |(first, _)| *first)
    }

    pub fn run(&mut self, manager: &mut Manager<'_>) -> Outcome {
        loop {
            let (first, function) = self.stages.last().expect("the last stage ends it");
            self.phase = match &mut self.phase {
                Phase::Unstarted => {
                    let now = order::levels(&manager.order);
                    let levels = Vec::from_iter(self.order.iter().map(|&var| now[var]));
                    Phase::Deriving(CoudertMadre::unsifted(manager.import_bdd(function, &levels)?))
                }
                Phase::Deriving(method) if *first == 0 => return method.run(manager),
                Phase::Deriving(method) => {
                    let primes = method.run(manager)?;
                    Phase::Sifting(primes, SIFTING * (manager.spent() - self.began))
                }
                Phase::Sifting(primes, steps) => {
                    manager.sift(vec![primes], *first, Reduction::Clauses, *steps)?;
                    self.stages.pop();
                    self.began = manager.spent();
                    Phase::Unstarted
                }
            };
        }
    }
}
