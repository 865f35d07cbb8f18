//! Taking fixed and equivalent atoms out before compiling, and putting them back afterwards.
//!
//! A fixed atom adds one unit prime and occurs in no other. A class of equivalent literals adds the
//! implications between its members, and every other prime has at most one of them, any one. So
//! only one member of each class is compiled, and the rest are a linear pass over the diagram.

use super::cnf::{Cnf, Lists};
use super::diagram::Diagram;
use super::manager::{Manager, Outcome};
use super::node::{Level, Set};
use crate::sat::Lit;

/// What is known of a literal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Fixed(bool),
    /// Equivalent to this literal, which may be itself.
    Like(Lit),
}

/// Clauses that are equivalent to the original ones, given the values of the variables.
#[derive(Clone)]
pub(super) struct Simplified {
    /// Over the variables that stand for themselves.
    pub cnf: Cnf,
    values: Vec<Value>,
}

impl Simplified {
    pub fn new(cnf: Cnf) -> Self {
        let values = (0..cnf.variables()).map(|var| Value::Like(Lit::new(var, true))).collect();
        let mut simplified = Simplified { cnf, values };
        simplified.reduce();
        simplified
    }

    /// Simplifies further, with clauses that follow from its own.
    pub fn learn(&mut self, consequences: &Cnf) {
        consequences.clauses().for_each(|clause| self.cnf.push(clause.iter().copied()));
        self.reduce();
    }

    /// Each round is linear, and few inputs gain from more than a few.
    fn reduce(&mut self) {
        const MOST_ROUNDS: usize = 8;
        self.propagate_units();
        for _ in 0..MOST_ROUNDS {
            if !self.join_cycles() {
                break;
            }
            self.propagate_units();
        }
    }

    fn value(&self, mut lit: Lit) -> Value {
        loop {
            match self.values[lit.var()] {
                Value::Fixed(value) => return Value::Fixed(value == lit.is_positive()),
                Value::Like(other) if other.var() == lit.var() => return Value::Like(lit),
                Value::Like(other) => lit = if lit.is_positive() { other } else { !other },
            }
        }
    }

    fn propagate_units(&mut self) {
        let mut ready: Vec<usize> =
            (0..self.cnf.len()).filter(|&i| self.cnf.clause(i).len() == 1).collect();
        if ready.is_empty() {
            return;
        }
        let clauses = self.cnf.clauses().enumerate();
        let pairs =
            clauses.flat_map(|(index, clause)| clause.iter().map(move |lit| (lit.index(), index)));
        let occurrences = Lists::new(2 * self.values.len(), pairs);
        let mut unfalsified: Vec<usize> = self.cnf.clauses().map(<[Lit]>::len).collect();
        while let Some(index) = ready.pop() {
            let last =
                self.cnf.clause(index).iter().find(|&&lit| self.value(lit) != Value::Fixed(false));
            let Some(&lit) = last.filter(|&&lit| self.value(lit) == Value::Like(lit)) else {
                continue;
            };
            self.values[lit.var()] = Value::Fixed(lit.is_positive());
            for &other in occurrences.of((!lit).index()) {
                unfalsified[other] -= 1;
                ready.extend((unfalsified[other] == 1).then_some(other));
            }
        }
        self.substitute();
    }

    /// Makes the literals on each cycle of implications one. Says whether there were any.
    fn join_cycles(&mut self) -> bool {
        let leaders = super::cycles::leaders(&self.cnf);
        let mut joined = false;
        for var in 0..self.values.len() {
            let (own, leader) = (Lit::new(var, true), leaders[Lit::new(var, true).index()]);
            if leader == leaders[(!own).index()] {
                self.cnf = Cnf::new(self.values.len());
                self.cnf.push([]);
                return false;
            }
            if leader != own {
                (self.values[var], joined) = (Value::Like(leader), true);
            }
        }
        if joined {
            self.substitute();
        }
        joined
    }

    fn substitute(&mut self) {
        let (mut cnf, mut open) = (Cnf::new(self.values.len()), Vec::new());
        'clauses: for clause in self.cnf.clauses() {
            open.clear();
            for &lit in clause {
                match self.value(lit) {
                    Value::Fixed(true) => continue 'clauses,
                    Value::Fixed(false) => {}
                    Value::Like(other) => open.push(other),
                }
            }
            cnf.push(open.iter().copied());
        }
        self.cnf = cnf;
    }

    /// From a diagram for the simplified clauses in `order`, one for the original clauses, with its
    /// order. The members of a class are adjacent in it.
    pub fn restore(
        &self,
        diagram: &Diagram,
        order: &[usize],
        manager: &mut Manager<'_>,
    ) -> Outcome<(Set, Vec<usize>)> {
        let (units, classes) = self.classes(order);
        let mut full: Vec<usize> = units.iter().map(|lit| lit.var()).collect();
        // The members of each class as literals over the new levels.
        let mut members = Vec::new();
        for (class, lits) in classes.iter().enumerate() {
            for lit in lits {
                members.push((class, Level::new(full.len()).lit(lit.is_positive())));
                full.push(lit.var());
            }
        }
        let members = Lists::new(classes.len(), members.into_iter());
        let spare = classes.len() - order.len();
        let mut sets = vec![Set::TRUE, Set::FALSE];
        for node in diagram.inner_nodes() {
            let children = node.children().map(|child| sets[child.index()]);
            sets.push(any_member(manager, members.of(spare + node.level.index()), children)?);
        }
        let mut links = Set::TRUE;
        let mut fixed = vec![false; classes.len()];
        diagram.units().for_each(|level| fixed[spare + level.index()] = true);
        for class in (0..classes.len()).rev().filter(|&class| !fixed[class]) {
            links = implications(manager, members.of(class), links)?;
        }
        let mut set = sets[diagram.root().index()];
        if set != Set::FALSE {
            set = manager.union(set, links)?;
            for (level, lit) in units.iter().enumerate().rev() {
                let unit = Level::new(level).lit(lit.is_positive());
                set = any_member(manager, &[unit], [Set::FALSE, Set::TRUE, set])?;
            }
        }
        Ok((set, full))
    }

    /// The true literals, and the classes: first those that `order` lacks, then its own.
    fn classes(&self, order: &[usize]) -> (Vec<Lit>, Vec<Vec<Lit>>) {
        let (mut units, mut by_leader) = (Vec::new(), vec![Vec::new(); self.values.len()]);
        for var in 0..self.values.len() {
            match self.value(Lit::new(var, true)) {
                Value::Fixed(value) => units.push(Lit::new(var, value)),
                Value::Like(leader) => {
                    by_leader[leader.var()].push(Lit::new(var, leader.is_positive()))
                }
            }
        }
        let own: Vec<_> = order.iter().map(|&var| std::mem::take(&mut by_leader[var])).collect();
        (units, by_leader.into_iter().filter(|class| !class.is_empty()).chain(own).collect())
    }
}

/// The node with these children whose atom is any one of the equivalent `members`.
fn any_member(
    manager: &mut Manager<'_>,
    members: &[Lit],
    [with, against, rest]: [Set; 3],
) -> Outcome {
    members.iter().rev().try_fold(rest, |rest, &lit| {
        let children =
            if lit.is_positive() { [with, against, rest] } else { [against, with, rest] };
        manager.make(Level::of(lit), children)
    })
}

/// `rest`, which lies below `members`, and the clauses that say each of them implies each other.
fn implications(manager: &mut Manager<'_>, members: &[Lit], mut rest: Set) -> Outcome {
    let (mut later, mut later_negated) = (Set::TRUE, Set::TRUE);
    for pair in members.windows(2).rev() {
        later = any_member(manager, &pair[1..], [Set::FALSE, Set::TRUE, later])?;
        later_negated = any_member(manager, &pair[1..], [Set::TRUE, Set::FALSE, later_negated])?;
        rest = any_member(manager, &pair[..1], [later_negated, later, rest])?;
    }
    Ok(rest)
}
