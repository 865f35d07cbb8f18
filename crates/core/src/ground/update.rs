//! Adding clauses to compiled parts, in their own atom order.

use super::manager::{Manager, Outcome};
use super::method::{Frontier, Incrpi};
use super::node::{Level, Set, with_stack};
use super::notes::Notes;
use super::{Cnf, GroundPi, order, unlimited};
use crate::limits::{Allowance, Task};
use crate::logic::{Atom, Clause};
use crate::sat::{Lit, Numbering};

/// INCRPI may take half the steps that compiling took, and besides a fixed number and a few for
/// each node, which is what compiling spends outside its count.
const GRACE: (u64, u64) = (5_000, 6);

impl GroundPi {
    /// INCRPI: the π of `parts`, which share no atom, together with `new`. `None` if compiling
    /// again is the better route. Where a part is partial, so is the result, at little cost.
    pub fn add(parts: &[&GroundPi], new: &[Clause], allowance: &Allowance) -> Option<Self> {
        let addition = Addition::new(parts, new);
        with_stack(addition.atoms.len(), || match addition.base().stopped_by {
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
        allowance.trace(|| format!("Σ starts with {}", self.describe(&manager, update.sigma)));
        while let Some(lit) = update.step(&mut manager, pi)? {
            let atom = || self.atoms[lit.var()].predicate().name();
            allowance.trace(|| {
                format!("resolved on {}: Σ has {}", atom(), self.describe(&manager, update.sigma))
            });
            manager.tidy([&mut pi, &mut update.sigma]);
        }
        let pi = update.unite(&mut manager, pi)?;
        allowance.phase(|| format!("finished INCRPI after {} steps", manager.budget.spent()));
        let notes = Notes::new(self.base().notes.method, cost);
        Ok(GroundPi { notes, ..GroundPi::new(self.atoms.clone(), manager.freeze(pi)) })
    }

    fn describe(&self, manager: &Manager<'_>, set: Set) -> String {
        let count: num_bigint::BigUint =
            manager.freeze(set).by_length().into_iter().map(|(_, n)| n).sum();
        format!("{count} clause{}", if count == 1u8.into() { "" } else { "s" })
    }

    /// Holds the new clauses beside a partial result, and leaves resolving them to `resume`.
    fn defer(&self) -> Outcome<GroundPi> {
        let (base, (mut manager, mut held)) = (self.base(), self.load()?);
        let shift = self.atoms.len() - base.atoms.len();
        let open = shift + base.notes.frontier.open;
        let shifted = |lit: &Lit| Lit::new(lit.var() + shift, lit.is_positive());
        let mut pending: Cnf =
            base.notes.pending.clauses().map(|clause| clause.iter().map(shifted)).collect();
        let mut fresh = Vec::new();
        for clause in self.new.clauses() {
            let alone = manager.set_of([clause])?;
            if !manager.unsubsumed(alone, held)?.is_empty() {
                fresh.push(clause);
            }
        }
        let is_closed = |clause: &&&[Lit]| clause.iter().all(|lit| lit.var() >= open);
        fresh.iter().filter(is_closed).for_each(|clause| pending.push(clause.iter().copied()));
        let added = manager.set_of(fresh.iter().copied())?;
        held = if fresh.contains(&&[][..]) { Set::FALSE } else { manager.union(held, added)? };
        let notes = match fresh.is_empty() && shift == 0 {
            true => base.notes.clone(),
            false => {
                Notes { cost: 0, frontier: Frontier { eliminated: 0, open }, pending, ..base.notes }
            }
        };
        let pi = GroundPi::new(self.atoms.clone(), manager.freeze(held));
        Ok(GroundPi { notes, stopped_by: base.stopped_by.filter(|_| held != Set::FALSE), ..pi })
    }
}
