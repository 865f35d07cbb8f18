//! The primes of one and two literals, where π itself is out of reach.
//!
//! Each pair of literals needs a model in which both are true, or a proof that there is none. Most
//! proofs are unit propagation, so the models are the dear part. They are kept with the result, and
//! after a change only the pairs that have lost theirs are searched again.

mod earlier;

use super::manager::{Manager, Outcome};
use super::node::{Level, Set, with_stack};
use super::{Cnf, GroundPi, inherited_order, numbered, order, unlimited};
use crate::engines::ground::tuning::short::MOST_KEPT;
use crate::engines::sat::{Lit, Sampler};
use crate::limits::{Allowance, Budget, Task};
use crate::logic::{Atom, Clause};
pub(crate) use earlier::Earlier;
use earlier::Legacy;

impl GroundPi {
    /// The primes of `clauses` that have at most two literals. Complete means exactly those, and
    /// that the clauses have a model. A partial result has short clauses that follow.
    pub fn short(clauses: &[Clause], earlier: Earlier<'_>, allowance: &Allowance) -> Self {
        let (atoms, cnf) = ordered_as(earlier.results, clauses);
        let Some(sampler) = Sampler::new(cnf.clauses().map(<[Lit]>::to_vec), atoms.len()) else {
            return GroundPi::listing(&[Clause::empty()]);
        };
        let budget = allowance.budget(Task::Sat, clauses.len());
        let manager = Manager::new(budget.slice(0));
        let mut pi = GroundPi::new(atoms, manager.freeze(Set::TRUE));
        let legacy = Legacy::new(earlier, &pi);
        let mut sieve = Sieve { cnf, legacy, sampler, manager, found: Set::TRUE, budget };
        pi.stopped_by = sieve.run().err();
        let steps = sieve.budget.spent();
        allowance.phase(|| match pi.stopped_by {
            None => format!("found the short primes after {steps} steps"),
            Some(reason) => format!("short primes: stopped by {reason} after {steps} steps"),
        });
        pi.diagram = with_stack(pi.atoms.len(), || {
            let set = if pi.stopped_by.is_some() { sieve.salvage() } else { Ok(sieve.found) };
            sieve.manager.freeze(set.expect("no limit was set"))
        });
        pi.notes.models = sieve.sampler.models;
        pi.notes.models.truncate(MOST_KEPT);
        pi
    }
}

/// The atom of each level, and `clauses` over those. The order is that of `results`, so that a store
/// shares most nodes; but where most atoms are new, it is min-fill's from the root.
fn ordered_as(results: &[&GroundPi], clauses: &[Clause]) -> (Vec<Atom>, Cnf) {
    let (atoms, cnf) = numbered(clauses);
    let inherited = inherited_order(results, &atoms, &cnf);
    let order = match 2 * inherited.len() > atoms.len() {
        true => order::extend(&inherited, &cnf),
        false => order::tree_walk(&cnf, &vec![true; atoms.len()]).into_iter().rev().collect(),
    };
    (order.iter().map(|&var| atoms[var].clone()).collect(), cnf.in_order(&order))
}

/// One search for the short primes.
struct Sieve<'a> {
    cnf: Cnf,
    legacy: Legacy<'a>,
    sampler: Sampler,
    manager: Manager<'a>,
    /// The short primes from some level down.
    found: Set,
    budget: Budget<'a>,
}

impl Sieve<'_> {
    /// Builds the diagram from its last level up.
    fn run(&mut self) -> Outcome<()> {
        if !self.find_models()? {
            self.found = Set::FALSE;
            return Ok(());
        }
        let levels = self.cnf.variables();
        let every = Vec::from_iter((0..2 * levels).map(Lit::from_index));
        let (mut impossible, mut below) = (self.excluded(&[], &every)?, Vec::new());
        for level in (0..levels).rev().map(Level::new) {
            let lits = [true, false].map(|sign| level.lit(sign));
            let [positive, negative] = match impossible.pop_if(|lit| Level::of(*lit) == level) {
                Some(lit) => only(!lit),
                None => {
                    let sides = [self.partners(lits[0], &below)?, self.partners(lits[1], &below)?];
                    below.extend(lits);
                    sides
                }
            };
            self.found = self.manager.make(level, [positive, negative, self.found])?;
        }
        Ok(())
    }

    /// Stocks the sampler with the kept models that still are models, and tells if there is any.
    fn find_models(&mut self) -> Outcome<bool> {
        self.budget.spend(self.cnf.size() as u64)?;
        self.sampler.models = self.legacy.models(&self.cnf, |_| false);
        if self.sampler.models.is_empty() {
            if !self.sampler.is_satisfiable(&mut self.budget)? {
                return Ok(false);
            }
            let revived = self.legacy.models(&self.cnf, |var| self.sampler.models.example(var));
            if !revived.is_empty() {
                self.sampler.models = revived;
            }
        }
        Ok(true)
    }

    /// What makes a prime with `lit`, as unit clauses. `below` has the literals of the later atoms
    /// that are not fixed, the last first.
    fn partners(&mut self, lit: Lit, below: &[Lit]) -> Outcome {
        let excluded = self.excluded(&[!lit], below)?;
        self.budget.spend(2 * excluded.len() as u64)?;
        excluded.into_iter().try_fold(Set::TRUE, |rest, other| {
            let [positive, negative] = only(!other);
            self.manager.make(Level::of(other), [positive, negative, rest])
        })
    }

    fn excluded(&mut self, given: &[Lit], candidates: &[Lit]) -> Outcome<Vec<Lit>> {
        let known = |lit| self.legacy.excludes(given.iter().copied().chain([lit]));
        self.sampler.excluded(given, candidates, known, &mut self.budget)
    }

    /// All the short clauses that are known to follow when a limit is reached.
    fn salvage(&mut self) -> Outcome {
        let manager = &mut self.manager;
        manager.refuel(unlimited());
        let units = self.sampler.fixed().chunks(1);
        let given = manager.set_of(self.cnf.clauses().filter(|c| c.len() <= 2).chain(units))?;
        let mut sets = self.legacy.clauses(manager)?;
        sets.extend([self.found, given]);
        let all = manager.union_of(sets)?;
        manager.minimal(all)
    }
}

/// The first two children of a node at which only the unit `lit` starts.
fn only(lit: Lit) -> [Set; 2] {
    if lit.is_positive() { [Set::FALSE, Set::TRUE] } else { [Set::TRUE, Set::FALSE] }
}
