//! A resolution proof from a run of the SAT solver.
//!
//! Each learnt clause follows by unit propagation from those before it. Replaying that propagation
//! backwards from its conflict gives a chain of binary resolutions.

use std::collections::BTreeSet;

use super::propagate::{ClauseIndex, Propagator};
use super::{Lit, Solver};
use crate::limits::{Budget, StopReason};

/// Where a line of a proof comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The input clause with this index.
    Input(usize),
    /// The resolvent of two earlier lines.
    Resolvent(usize, usize),
}

/// Lines that end in the empty clause, parents first, each of them needed.
pub(crate) type Refutation = Vec<(Vec<Lit>, Origin)>;

/// Refutes `clauses`, or gives `None` if they have a model.
pub(crate) fn refutation(
    clauses: &[Vec<Lit>],
    budget: &mut Budget<'_>,
) -> Result<Option<Refutation>, StopReason> {
    let mut solver = Solver::recording();
    clauses.iter().for_each(|clause| solver.add_clause(clause.iter().copied()));
    if solver.solve(&[], budget)? {
        return Ok(None);
    }
    let variables = clauses.iter().flatten().map(|lit| lit.var() + 1).max().unwrap_or(0);
    let mut replay =
        Replay { propagator: Propagator::new(variables), origins: Vec::new(), lines: Vec::new() };
    let mut conflict = clauses.iter().enumerate().try_for_each(|(index, clause)| {
        replay.origins.push(Step::Input(index));
        replay.keep(clause.iter().copied().collect(), replay.origins.len() - 1)
    });
    for lemma in solver.into_lemmas() {
        if conflict.is_err() {
            break;
        }
        let before = replay.origins.len();
        conflict = replay.learn(&lemma);
        budget
            .spend(replay.propagator.take_steps() + 4 * (replay.origins.len() - before) as u64)?;
    }
    let conflict = conflict.expect_err("the lemmas of a refutation propagate to a conflict");
    let (_, last) = replay.resolve_back(conflict);
    Ok(Some(spell_out(&replay.origins, last, clauses)))
}

/// A line without its literals, which would take far more room.
#[derive(Clone, Copy)]
enum Step {
    Input(usize),
    /// The second line holds the pivot, and the first its negation.
    Resolve(usize, usize, Lit),
}

struct Replay {
    propagator: Propagator,
    origins: Vec<Step>,
    /// The line of each clause of the propagator.
    lines: Vec<usize>,
}

impl Replay {
    fn keep(&mut self, clause: BTreeSet<Lit>, line: usize) -> Result<(), ClauseIndex> {
        self.lines.push(line);
        self.propagator.add(clause.into_iter().collect())
    }

    /// Derives `lemma`, or a subset of it, and keeps that.
    fn learn(&mut self, lemma: &[Lit]) -> Result<(), ClauseIndex> {
        if lemma.iter().any(|&lit| self.propagator.holds(lit)) {
            return Ok(());
        }
        let settled = self.propagator.trail().len();
        let mut derived = None;
        for &lit in lemma {
            if let Some(reason) = self.propagator.reason(lit).filter(|_| self.propagator.holds(lit))
            {
                derived = Some(self.resolve_back(reason));
            } else if self.propagator.is_open(lit) {
                derived = self.propagator.decide(!lit).err().map(|c| self.resolve_back(c));
            }
            if derived.is_some() {
                break;
            }
        }
        self.propagator.undo(settled);
        let (clause, line) = derived.expect("a lemma follows by unit propagation");
        self.keep(clause, line)
    }

    /// Resolves away every false literal of a clause that was forced rather than decided.
    fn resolve_back(&mut self, start: ClauseIndex) -> (BTreeSet<Lit>, usize) {
        let mut clause: BTreeSet<Lit> = self.propagator.clause(start).iter().copied().collect();
        let mut line = self.lines[start];
        for &lit in self.propagator.trail().iter().rev() {
            if let Some(reason) = self.propagator.reason(lit).filter(|_| clause.contains(&!lit)) {
                clause.remove(&!lit);
                clause.extend(self.propagator.clause(reason).iter().filter(|&&other| other != lit));
                self.origins.push(Step::Resolve(line, self.lines[reason], lit));
                line = self.origins.len() - 1;
            }
        }
        (clause, line)
    }
}

/// The lines that `last` rests on, with their literals.
fn spell_out(steps: &[Step], last: usize, inputs: &[Vec<Lit>]) -> Refutation {
    let mut needed = vec![false; last + 1];
    needed[last] = true;
    for line in (0..=last).rev() {
        if let (true, Step::Resolve(a, b, _)) = (needed[line], steps[line]) {
            (needed[a], needed[b]) = (true, true);
        }
    }
    let mut numbers = vec![0; last + 1];
    let mut proof = Refutation::new();
    for line in (0..=last).filter(|&line| needed[line]) {
        numbers[line] = proof.len();
        proof.push(match steps[line] {
            Step::Input(index) => (inputs[index].clone(), Origin::Input(index)),
            Step::Resolve(a, b, pivot) => {
                let (a, b) = (numbers[a], numbers[b]);
                let left = proof[a].0.iter().filter(|&&lit| lit != !pivot);
                let right = proof[b].0.iter().filter(|&&lit| lit != pivot);
                let lits: BTreeSet<Lit> = left.chain(right).copied().collect();
                (lits.into_iter().collect(), Origin::Resolvent(a, b))
            }
        });
    }
    proof
}
