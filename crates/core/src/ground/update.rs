//! Adding clauses to compiled parts.

use super::manager::{Manager, Outcome};
use super::method::Incrpi;
use super::node::{Level, Set, with_stack};
use super::{Cnf, GroundPi, order};
use crate::limits::{Allowance, Task};
use crate::logic::Clause;
use crate::sat::Numbering;

impl GroundPi {
    /// INCRPI: the π of `parts`, which share no atom, together with `new`. `None` if compiling
    /// again is the better route. Where a part is partial, so is the result, at little cost.
    pub fn add(parts: &[&GroundPi], new: &[Clause], allowance: &Allowance) -> Option<Self> {
        let mut numbering = Numbering::default();
        let numbers: Vec<_> = parts.iter().map(|part| part.levels_in(&mut numbering)).collect();
        let old: Vec<usize> = (0..numbering.atoms().len()).collect();
        let cnf: Cnf = new.iter().map(|clause| numbering.lits(clause)).collect();
        let order = order::extend(&old, &cnf);
        let mut levels = vec![Level::BOTTOM; numbering.atoms().len()];
        order.iter().enumerate().for_each(|(level, &var)| levels[var] = Level::new(level));
        let stopped_by = parts.iter().find_map(|part| part.stopped_by);
        let manager = &mut Manager::new(allowance.budget(Task::Ground, new.len()).slice(1 << 22));
        let diagram = with_stack(order.len(), || -> Outcome<_> {
            let mut pi = Set::TRUE;
            for (part, numbers) in parts.iter().zip(numbers).rev() {
                let own: Vec<Level> = numbers.iter().map(|number| levels[number.index()]).collect();
                let set = manager.import(&part.diagram, &own)?;
                pi = manager.merge(pi, set)?;
            }
            let new = manager.set_of(cnf.in_order(&order).clauses())?;
            let new = manager.minimal(new)?;
            let mut update = Incrpi::start(manager, pi, new)?;
            while stopped_by.is_none() && update.step(manager, pi)?.is_some() {}
            let pi = update.unite(manager, pi)?;
            Ok(manager.freeze(pi))
        });
        let atoms = order.iter().map(|&var| numbering.atoms()[var].clone()).collect();
        Some(GroundPi { stopped_by, ..GroundPi::new(atoms, diagram.ok()?) })
    }
}
