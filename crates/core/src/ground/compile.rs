//! Compiling from clauses.

use super::manager::{Manager, Outcome};
use super::method::{Growth, ThroughBdd};
use super::node::with_stack;
use super::simplify::Simplified;
use super::{Cnf, Diagram, GroundPi, numbered, order, without_limits};
use crate::limits::{Allowance, Budget, StopReason, Task};
use crate::logic::{Atom, Clause};

impl GroundPi {
    /// The π of `clauses`. The atom orders of `earlier` versions are worth trying first.
    pub fn compile(clauses: &[Clause], _earlier: &[&GroundPi], allowance: &Allowance) -> Self {
        let (numbering, cnf) = numbered(clauses);
        let simplified = Simplified::new(cnf);
        let cnf = &simplified.cnf;
        let budget = allowance.budget(Task::Ground, clauses.len());
        let walk = order::tree_walk(cnf, &|_| false);
        let forced = order::force(cnf, order::natural(cnf));
        let mut steps = 1 << 20;
        let found = loop {
            let found = grow(&cnf.in_order(&walk), 0, budget.slice(steps)).map(|d| (d, &walk));
            let found = found.or_else(|_| {
                through_bdd(&cnf.in_order(&forced), budget.slice(steps)).map(|d| (d, &forced))
            });
            steps *= 4;
            if found.is_ok() || steps > budget.remaining() / 2 {
                break found;
            }
        };
        match found {
            Ok((diagram, order)) => {
                let mut atoms = Vec::new();
                let diagram = without_limits(cnf.variables(), |manager| {
                    let (set, order) = simplified.restore(&diagram, order, manager)?;
                    atoms.extend(order.iter().map(|&var| numbering.atoms()[var].clone()));
                    Ok(set)
                });
                GroundPi::new(atoms, diagram)
            }
            Err(reason) => GroundPi { stopped_by: Some(reason), ..GroundPi::listing(clauses) },
        }
    }

    /// Carries a partial result further. `clauses` are all that it was compiled from.
    pub fn resume(&self, clauses: &[Clause], allowance: &Allowance) -> Self {
        GroundPi::compile(clauses, &[self], allowance)
    }

    /// Exactly the primes of `clauses` all of whose atoms `keep` accepts.
    pub fn project(
        clauses: &[Clause],
        keep: &dyn Fn(&Atom) -> bool,
        allowance: &Allowance,
    ) -> Result<Self, StopReason> {
        let (numbering, cnf) = numbered(clauses);
        let kept: Vec<bool> = numbering.atoms().iter().map(keep).collect();
        let order = order::tree_walk(&cnf, &|var| kept[var]);
        let forgotten = order.iter().filter(|&&var| !kept[var]).count();
        let budget = allowance.budget(Task::Ground, clauses.len());
        let diagram = grow(&cnf.in_order(&order), forgotten, budget)?;
        Ok(GroundPi::new(
            order.iter().map(|&var| numbering.atoms()[var].clone()).collect(),
            diagram,
        ))
    }
}

fn grow(cnf: &Cnf, forgotten: usize, budget: Budget<'_>) -> Outcome<Diagram> {
    with_stack(cnf.variables(), || {
        let manager = &mut Manager::new(budget);
        let clauses = manager.set_of(cnf.clauses())?;
        let clauses = manager.minimal(clauses)?;
        let pi = Growth::new(manager, clauses, cnf.variables())?.run(manager, forgotten)?;
        Ok(manager.freeze(pi))
    })
}

fn through_bdd(cnf: &Cnf, budget: Budget<'_>) -> Outcome<Diagram> {
    with_stack(cnf.variables(), || {
        let manager = &mut Manager::new(budget);
        let pi = ThroughBdd::new(manager, cnf)?.run(manager)?;
        Ok(manager.freeze(pi))
    })
}
