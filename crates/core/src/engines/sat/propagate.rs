//! Unit propagation with two watched literals, for callers that make their own decisions.

use super::Lit;

/// A clause, by its place in the order of adding.
pub(super) type ClauseIndex = usize;

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another literal of the clause: while it is true the clause need not be read.
    blocker: Lit,
    /// Whether no third literal can ever be true, so that the clause need never be read.
    binary: bool,
}

pub(super) struct Propagator {
    clauses: Vec<Vec<Lit>>,
    watches: Vec<Vec<Watch>>,
    holds: Vec<bool>,
    reasons: Vec<Option<u32>>,
    trail: Vec<Lit>,
    steps: u64,
}

impl Propagator {
    pub fn new(variables: usize) -> Self {
        Propagator {
            clauses: Vec::new(),
            watches: vec![Vec::new(); 2 * variables],
            holds: vec![false; 2 * variables],
            reasons: vec![None; variables],
            trail: Vec::new(),
            steps: 0,
        }
    }

    /// Adds a clause of distinct literals and propagates; `Err` names a clause that is now false.
    /// What is on the trail at this point must never be undone.
    pub fn add(&mut self, mut lits: Vec<Lit>) -> Result<(), ClauseIndex> {
        lits.sort_by_key(|&lit| self.holds(!lit));
        let index = self.clauses.len();
        let open = lits.iter().take_while(|&&lit| !self.holds(!lit)).count();
        self.clauses.push(lits);
        match self.clauses[index][..open] {
            [] => Err(index),
            [only] if self.holds(only) => Ok(()),
            [only] => self.propagate(only, Some(index as u32)),
            [a, b, ..] => {
                let (clause, binary) = (index as u32, open == 2);
                self.watches[a.index()].push(Watch { clause, blocker: b, binary });
                self.watches[b.index()].push(Watch { clause, blocker: a, binary });
                Ok(())
            }
        }
    }

    /// Makes an unassigned literal true, with all that follows; `Err` names a false clause.
    pub fn decide(&mut self, lit: Lit) -> Result<(), ClauseIndex> {
        debug_assert!(self.is_open(lit));
        self.propagate(lit, None)
    }

    /// Takes back all but the first `length` literals of the trail.
    pub fn undo(&mut self, length: usize) {
        self.trail.drain(length..).for_each(|lit| self.holds[lit.index()] = false);
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.index()]
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.holds(!lit)
    }

    /// The true literals, in the order in which they became so.
    #[inline]
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The clause that forced a literal of the trail, unless it was decided.
    pub fn reason(&self, lit: Lit) -> Option<ClauseIndex> {
        self.reasons[lit.var()].map(|index| index as usize)
    }

    pub fn clause(&self, index: ClauseIndex) -> &[Lit] {
        &self.clauses[index]
    }

    /// The work done since the last call.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Option<u32>) {
        self.holds[lit.index()] = true;
        self.reasons[lit.var()] = reason;
        self.trail.push(lit);
    }

    fn propagate(&mut self, lit: Lit, reason: Option<u32>) -> Result<(), ClauseIndex> {
        let mut next = self.trail.len();
        self.assign(lit, reason);
        while let Some(&lit) = self.trail.get(next) {
            next += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            self.steps += 1 + watches.len() as u64 / 4;
            let result = self.visit(!lit, &mut watches);
            self.watches[(!lit).index()] = watches;
            result?;
        }
        Ok(())
    }

    /// Finds each clause that watches `falsified` another watch, or draws its consequence.
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>) -> Result<(), ClauseIndex> {
        let mut i = 0;
        while let Some(&Watch { clause, blocker, binary }) = watches.get(i) {
            i += 1;
            if self.holds(blocker) {
                continue;
            }
            if binary && !self.holds(!blocker) {
                self.assign(blocker, Some(clause));
                continue;
            }
            let lits = &mut self.clauses[clause as usize];
            if lits[0] == falsified {
                lits.swap(0, 1);
            }
            let other = lits[0];
            if self.holds[other.index()] {
                watches[i - 1].blocker = other;
            } else if let Some(k) = (2..lits.len()).find(|&k| !self.holds[(!lits[k]).index()]) {
                lits.swap(1, k);
                self.watches[lits[1].index()].push(Watch { clause, blocker: other, binary });
                i -= 1;
                watches.swap_remove(i);
            } else if self.holds(!other) {
                return Err(clause as usize);
            } else {
                self.assign(other, Some(clause));
            }
        }
        Ok(())
    }
}
