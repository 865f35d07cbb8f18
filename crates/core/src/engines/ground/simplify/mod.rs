//! Taking fixed and equivalent atoms out before compiling, and putting them back afterwards.
//!
//! A fixed atom adds one unit prime and occurs in no other. A class of equivalent literals adds the
//! implications between its members, and every other prime has at most one of them, any one. So
//! only one member of each class is compiled, and the rest are a linear pass over the diagram.

mod cycles;
mod restore;
mod sweep;

use super::cnf::{Cnf, Lists};
use crate::engines::sat::Lit;
pub(super) use sweep::Sweep;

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
        if self.cnf.clauses().any(<[Lit]>::is_empty) {
            self.cnf = Cnf::new(self.values.len());
            self.cnf.push([]);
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
        let leaders = cycles::leaders(&self.cnf);
        let mut joined = false;
        for var in 0..self.values.len() {
            let (own, leader) = (Lit::new(var, true), leaders[Lit::new(var, true).index()]);
            if leader == leaders[(!own).index()] {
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

    /// For each variable, whether it stands for one that is `chosen`.
    pub fn standing_for(&self, chosen: &[bool]) -> Vec<bool> {
        let mut standing = vec![false; chosen.len()];
        for var in (0..chosen.len()).filter(|&var| chosen[var]) {
            if let Value::Like(leader) = self.value(Lit::new(var, true)) {
                standing[leader.var()] = true;
            }
        }
        standing
    }
}
