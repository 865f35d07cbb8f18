//! Building a BDD from the top, by exhaustive search (Huang and Darwiche).
//!
//! Conjoining clauses can swell where the constraints are tight, although the result is small.
//! Search with unit propagation makes only nodes of the result, so it suits formulas with few
//! models. What is left of the formula at a level is recognised by a 128-bit hash of the level, the
//! values forced below it, and which long clauses are satisfied.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::engines::ground::cnf::{Cnf, Lists};
use crate::engines::ground::manager::{Bdd, Manager, Outcome};
use crate::engines::ground::node::Level;
use crate::engines::ground::tuning::method_top_down::VISITS_PER_STEP;
use crate::engines::sat::Lit;

pub(in crate::engines::ground) struct TopDown {
    cnf: Cnf,
    /// For each literal, those that binary clauses make it imply.
    implied: Lists<Lit>,
    /// For each literal, the other clauses that have it.
    occurrences: Lists<u32>,
    clauses: Vec<ClauseState>,
    holds: Vec<bool>,
    trail: Vec<Lit>,
    /// How much of the trail `clauses` reflects.
    counted: usize,
    /// The sum of the keys of the literals on the trail and of the satisfied clauses.
    state: u128,
    keys: Vec<u128>,
    known: FxHashMap<u128, Bdd>,
    visits: usize,
}

#[derive(Clone, Copy)]
struct ClauseState {
    satisfiers: u32,
    unfalsified: u32,
}

impl TopDown {
    /// Unit clauses are found only on their own level, so they are best propagated beforehand.
    pub fn new(cnf: Cnf) -> Self {
        let literals = 2 * cnf.variables();
        let long = cnf.clauses().zip(0..).filter(|(clause, _)| clause.len() != 2);
        let occurrences =
            long.flat_map(|(clause, index)| clause.iter().map(move |lit| (lit.index(), index)));
        let state =
            |clause: &[Lit]| ClauseState { satisfiers: 0, unfalsified: clause.len() as u32 };
        let key = |index: usize| xxh3_128(&(index as u64).to_le_bytes());
        TopDown {
            implied: cnf.implications(),
            occurrences: Lists::new(literals, occurrences),
            clauses: cnf.clauses().map(state).collect(),
            holds: vec![false; literals],
            trail: Vec::new(),
            counted: 0,
            state: 0,
            keys: (0..literals + cnf.len() + cnf.variables()).map(key).collect(),
            known: FxHashMap::default(),
            visits: 0,
            cnf,
        }
    }

    /// If it is cut short, the next call finds again what this one finished.
    pub fn run(&mut self, manager: &mut Manager<'_>) -> Outcome<Bdd> {
        if self.cnf.clauses().any(<[Lit]>::is_empty) {
            return Ok(Bdd::FALSE);
        }
        self.undo(0);
        self.below(manager, 0, 0)
    }

    /// What is left from `level` on. `passed` is the sum of the keys of the true literals above it.
    fn below(&mut self, manager: &mut Manager<'_>, level: usize, passed: u128) -> Outcome<Bdd> {
        if level == self.cnf.variables() {
            return Ok(Bdd::TRUE);
        }
        let lits = [false, true].map(|sign| Lit::new(level, sign));
        if let Some(side) = lits.iter().position(|lit| self.holds[lit.index()]) {
            self.visits += 2;
            let mut cofactors = [Bdd::FALSE; 2];
            cofactors[side] =
                self.below(manager, level + 1, passed ^ self.keys[lits[side].index()])?;
            return manager.decide(Level::new(level), cofactors);
        }
        let key = self.state ^ passed ^ self.keys[self.holds.len() + self.cnf.len() + level];
        if let Some(&bdd) = self.known.get(&key) {
            return Ok(bdd);
        }
        manager.budget.spend(1 + (std::mem::take(&mut self.visits) / VISITS_PER_STEP) as u64)?;
        let cofactors =
            [self.branch(manager, lits[0], passed)?, self.branch(manager, lits[1], passed)?];
        let bdd = manager.decide(Level::new(level), cofactors)?;
        if self.known.len() == self.known.capacity() {
            manager.hold_besides(4 * self.known.len() * size_of::<(u128, Bdd)>())?;
        }
        self.known.insert(key, bdd);
        Ok(bdd)
    }

    fn branch(&mut self, manager: &mut Manager<'_>, lit: Lit, passed: u128) -> Outcome<Bdd> {
        let mark = self.trail.len();
        let bdd = match self.propagate(lit) {
            true => self.below(manager, lit.var() + 1, passed ^ self.keys[lit.index()])?,
            false => Bdd::FALSE,
        };
        self.undo(mark);
        Ok(bdd)
    }

    /// Makes `lit` true, with all that follows. Says whether no clause became false.
    fn propagate(&mut self, lit: Lit) -> bool {
        let mut consistent = assign(&mut self.holds, &mut self.trail, lit);
        while consistent && self.counted < self.trail.len() {
            let lit = self.trail[self.counted];
            self.counted += 1;
            let implied = self.implied.of(lit.index());
            self.visits += 1 + implied.len() / 4;
            consistent =
                implied.iter().all(|&other| assign(&mut self.holds, &mut self.trail, other));
            self.satisfy(lit);
            consistent &= self.falsify(!lit);
        }
        consistent
    }

    fn satisfy(&mut self, lit: Lit) {
        self.state ^= self.keys[lit.index()];
        for &index in self.occurrences.of(lit.index()) {
            let clause = &mut self.clauses[index as usize];
            clause.satisfiers += 1;
            if clause.satisfiers == 1 {
                self.state ^= self.keys[self.holds.len() + index as usize];
            }
        }
        self.visits += self.occurrences.of(lit.index()).len();
    }

    fn falsify(&mut self, lit: Lit) -> bool {
        let mut consistent = true;
        for &index in self.occurrences.of(lit.index()) {
            let clause = &mut self.clauses[index as usize];
            clause.unfalsified -= 1;
            if clause.unfalsified <= 1 && clause.satisfiers == 0 && consistent {
                let last = self
                    .cnf
                    .clause(index as usize)
                    .iter()
                    .find(|&&lit| !self.holds[(!lit).index()]);
                consistent =
                    last.is_some_and(|&last| assign(&mut self.holds, &mut self.trail, last));
            }
        }
        self.visits += self.occurrences.of(lit.index()).len();
        consistent
    }

    fn undo(&mut self, mark: usize) {
        for &lit in &self.trail[mark..self.counted] {
            self.state ^= self.keys[lit.index()];
            for &index in self.occurrences.of(lit.index()) {
                let clause = &mut self.clauses[index as usize];
                clause.satisfiers -= 1;
                if clause.satisfiers == 0 {
                    self.state ^= self.keys[self.holds.len() + index as usize];
                }
            }
            for &index in self.occurrences.of((!lit).index()) {
                self.clauses[index as usize].unfalsified += 1;
            }
        }
        self.trail.drain(mark..).for_each(|lit| self.holds[lit.index()] = false);
        self.counted = mark;
    }
}

/// Puts `lit` on the trail if it is open. Says whether it is now true.
#[inline]
fn assign(holds: &mut [bool], trail: &mut Vec<Lit>, lit: Lit) -> bool {
    if !holds[lit.index()] && !holds[(!lit).index()] {
        holds[lit.index()] = true;
        trail.push(lit);
    }
    holds[lit.index()]
}
