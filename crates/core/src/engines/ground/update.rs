//! Adding clauses to compiled parts, in their own atom order.

use std::sync::Arc;

use super::manager::{Manager, Outcome};
use super::method::Incrpi;
use super::node::{Level, Set, with_stack};
use super::notes::Notes;
use super::partial::hold_beside;
use super::setback::Setback;
use super::{Cnf, Diagram, GroundPi, order, unlimited};
use crate::engines::ground::tuning::update::{GRACE, MOST_TRACED};
use crate::engines::sat::{Lit, Numbering};
use crate::limits::{Allowance, Task};
use crate::logic::{Atom, Clause, Count, Literal};

impl GroundPi {
    /// INCRPI: the π of `parts`, which share no atom, together with `new`. `None` if compiling
    /// again is the better route. Where a part is partial, so is the result, at little cost, unless
    /// `new` displaces what was blamed for that.
    pub fn add(parts: &[&GroundPi], new: &[Clause], allowance: &Allowance) -> Option<Self> {
        let addition = Addition::new(parts, new);
        with_stack(addition.atoms.len(), || match addition.base().stopped_by {
            Some(_) if addition.base().is_relieved_by(new) => None,
            Some(_) => addition.defer().ok(),
            None => addition
                .update(allowance)
                .inspect_err(|reason| {
                    allowance.phase(|| format!("INCRPI stopped by {reason}: compiling again"));
                })
                .ok(),
        })
    }
}

/// Parts and new clauses over one order.
struct Addition<'p> {
    /// Each part with the level that each of its own has now. The last is the base.
    parts: Vec<(&'p GroundPi, Vec<Level>)>,
    atoms: Vec<Atom>,
    new: Cnf,
}

impl<'p> Addition<'p> {
    /// The parts lie one above another, with the partial or else the largest at the bottom, where
    /// its nodes stay as they are. A new atom goes beside a neighbour, or on top of a partial part.
    fn new(parts: &[&'p GroundPi], new: &[Clause]) -> Self {
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| (part.stopped_by.is_some(), part.diagram.size()));
        let mut numbering = Numbering::default();
        let numbers: Vec<_> = parts.iter().map(|part| part.levels_in(&mut numbering)).collect();
        let old = numbering.atoms().len();
        let new: Cnf = new.iter().map(|clause| numbering.lits(clause)).collect();
        let order: Vec<usize> = match parts.iter().any(|part| part.stopped_by.is_some()) {
            true => (old..numbering.atoms().len()).chain(0..old).collect(),
            false => order::extend(&Vec::from_iter(0..old), &new),
        };
        let levels = order::levels(&order);
        let placed =
            |numbers: Vec<Level>| numbers.iter().map(|number| levels[number.index()]).collect();
        Addition {
            parts: parts.into_iter().zip(numbers.into_iter().map(placed)).collect(),
            atoms: order.iter().map(|&var| numbering.atoms()[var].clone()).collect(),
            new: new.in_order(&order),
        }
    }

    fn base(&self) -> &'p GroundPi {
        self.parts.last().expect("there is a part to add to").0
    }

    /// A manager with the clauses of all the parts.
    fn load<'a>(&self) -> Outcome<(Manager<'a>, Set)> {
        let ((base, levels), others) = self.parts.split_last().expect("there is a part to add to");
        let mut manager = Manager::with_nodes(base.diagram.nodes_at(levels), unlimited());
        let mut sets = vec![base.diagram.root()];
        for (part, levels) in others {
            sets.push(manager.import(&part.diagram, levels)?);
        }
        let all = if sets.contains(&Set::FALSE) { Set::FALSE } else { manager.union_of(sets)? };
        Ok((manager, all))
    }

    fn update(&self, allowance: &Allowance) -> Outcome<GroundPi> {
        let cost =
            self.parts.iter().fold(0u64, |sum, (part, _)| sum.saturating_add(part.notes.cost));
        let nodes: usize = self.parts.iter().map(|(part, _)| part.diagram.size()).sum();
        let steps = cost / 2 + GRACE.0 + GRACE.1 * (nodes + self.new.size()) as u64;
        let (mut manager, mut pi) = self.load()?;
        manager.refuel(allowance.budget(Task::Ground, self.new.len()).slice(steps));
        let new = manager.set_of(self.new.clauses())?;
        let new = manager.minimal(new)?;
        let mut update = Incrpi::start(&mut manager, pi, new)?;
        allowance.trace(|| format!("Σ = {}", self.describe(&manager, update.sigma)));
        while let Some(lit) = update.step(&mut manager, pi)? {
            let atom = || Literal::new(lit.is_positive(), self.atoms[lit.var()].clone());
            allowance.trace(|| {
                format!("resolved on {}: Σ = {}", atom(), self.describe(&manager, update.sigma))
            });
            manager.tidy([&mut pi, &mut update.sigma]);
        }
        let united = update.unite(&mut manager, pi)?;
        allowance.phase(|| format!("finished INCRPI after {} steps", manager.budget.spent()));
        let notes = Notes::new(self.base().notes.method, cost);
        let mut result = GroundPi { notes, ..self.result(manager.freeze(united)) };
        if self.base().has_sums()
            && let Ok(lost) = manager.difference(pi, united)
        {
            let parts = Vec::from_iter(self.parts.iter().map(|&(part, _)| part));
            result.inherit_sums(&parts, [lost, update.sigma].map(|set| manager.freeze(set)));
        }
        Ok(result)
    }

    fn result(&self, diagram: Diagram) -> GroundPi {
        let mut pi = GroundPi::new(self.atoms.clone(), diagram);
        for (part, levels) in &self.parts {
            for (level, hashes) in levels.iter().zip(part.hashes.chunks(2)) {
                pi.hashes[2 * level.index()..][..2].clone_from_slice(hashes);
            }
        }
        pi
    }

    /// The clauses of `set` if they are few, and otherwise their number.
    fn describe(&self, manager: &Manager<'_>, set: Set) -> String {
        let held = Arc::new(self.result(manager.freeze(set)));
        let tally = held.tally();
        if tally.total() > Count::from(MOST_TRACED) {
            return format!("{} clauses", tally.total());
        }
        let clauses = tally.lengths().flat_map(|length| held.of_length(length));
        format!("{{{}}}", clauses.map(|clause| clause.to_string()).collect::<Vec<_>>().join(", "))
    }

    /// Holds the new clauses beside a partial result, and leaves resolving them to `resume`.
    fn defer(&self) -> Outcome<GroundPi> {
        let (base, (mut manager, held)) = (self.base(), self.load()?);
        let shift = self.atoms.len() - base.atoms.len();
        let lower = |lit: &Lit| Lit::new(lit.var() + shift, lit.is_positive());
        let shifted = |cnf: &Cnf| cnf.clauses().map(|clause| clause.iter().map(lower)).collect();
        let mut notes = Notes::new(base.notes.method, 0);
        notes.frontier.open = shift + base.notes.frontier.open;
        notes.pending = shifted(&base.notes.pending);
        notes.setback =
            base.notes.setback.as_ref().map(|old| Setback { blamed: shifted(&old.blamed), ..*old });
        let (held, changed) = match held {
            Set::FALSE => (held, true),
            _ => hold_beside(held, &self.new, &mut notes, &mut manager)?,
        };
        let notes = if changed || shift > 0 { notes } else { base.notes.clone() };
        let stopped_by = base.stopped_by.filter(|_| held != Set::FALSE);
        Ok(GroundPi { notes, stopped_by, ..self.result(manager.freeze(held)) })
    }
}
