//! The calculus of Raut's "An Incremental Knowledge Compilation in First Order Logic", as published.
//!
//! Clauses share their variables, each carries the substitution that made it, and two have a
//! consensus under the unifier σ only if σ₁σ = σ₂σ. That is sound but not complete, so nothing else
//! in kbctl rests on it; `docs/paper.md` compares the two. It is written to be read beside the
//! paper, with no index of any kind.

mod implicate;
mod refusal;
mod substitution;
mod subsume;
#[cfg(test)]
mod tests;
mod variables;

pub use implicate::Implicate;
pub use refusal::Refusal;

use crate::limits::{Allowance, Budget, Limits, StopReason, Task};
use crate::logic::Axiom;
use refusal::Refusals;
use subsume::subsumes;
use variables::Variables;

/// A set of clauses under the paper's calculus. What it ends with follows from the axioms, but
/// need be neither prime nor all.
///
/// ```
/// use kbctl_core::{Consensus, Limits, Reader};
/// let document = Reader::default().read_str("man(X) => mortal(X). man(zeno).")?;
/// let mut consensus = Consensus::default();
/// consensus.add(document.axioms(), &Limits::default());
/// let last = consensus.clauses().last().unwrap();
/// assert_eq!(last.to_string(), "mortal(zeno)");
/// assert_eq!(last.substitution().collect::<Vec<_>>(), [("X", "zeno")]);
/// # Ok::<(), kbctl_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Consensus {
    variables: Variables,
    clauses: Vec<Implicate>,
    stopped_by: Option<StopReason>,
}

/// The state of INCRPI between two rounds.
#[derive(Clone, Debug)]
pub struct Round {
    /// What is left of the old clauses, then Σ, which ends with those new in this round.
    eta: Vec<Implicate>,
    sigma_start: usize,
    new_start: usize,
    refused: Refusals,
}

impl Consensus {
    /// Runs INCRPI with the clauses of `axioms` as Σ, and gives η₁, η₂ and so on up to the first
    /// that the next would equal. Once a limit has stopped it, it takes no more axioms.
    pub fn add(&mut self, axioms: &[Axiom], limits: &Limits) -> Vec<Round> {
        let mut rounds = Vec::new();
        if self.stopped_by.is_none() {
            let allowance = Allowance::start(limits);
            let mut budget = allowance.budget(Task::Consensus, axioms.len());
            self.stopped_by = self.incrpi(axioms, &mut rounds, &mut budget).err();
        }
        if let Some(last) = rounds.last() {
            self.clauses.clone_from(&last.eta);
        }
        rounds
    }

    /// The last η that was finished.
    pub fn clauses(&self) -> &[Implicate] {
        &self.clauses
    }

    /// The limit that stopped it before two rounds agreed, if one did.
    pub fn stopped_by(&self) -> Option<StopReason> {
        self.stopped_by
    }

    fn incrpi(
        &mut self,
        axioms: &[Axiom],
        rounds: &mut Vec<Round>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let mut round = Round::after(&self.clauses, self.clauses.len());
        for axiom in axioms {
            let clauses = self.variables.clauses_of(axiom).into_iter();
            for clause in clauses.filter_map(|literals| Implicate::given(literals, &self.variables))
            {
                round.admit(clause, budget)?;
            }
        }
        round.number_after(&self.clauses);
        loop {
            let next = round.next(&self.variables, budget);
            rounds.push(round);
            round = next?;
            if round.derived().is_empty() {
                return Ok(());
            }
        }
    }
}

impl Round {
    fn after(eta: &[Implicate], sigma_start: usize) -> Self {
        Round { eta: eta.to_vec(), sigma_start, new_start: eta.len(), refused: Refusals::default() }
    }

    /// η: the clauses so far, none of which subsumes another.
    pub fn eta(&self) -> &[Implicate] {
        &self.eta
    }

    /// Σ: the end of η, which holds the clauses that were added or derived from those.
    pub fn sigma(&self) -> &[Implicate] {
        &self.eta[self.sigma_start..]
    }

    /// The end of Σ, which holds the clauses that the round before did not have.
    pub fn derived(&self) -> &[Implicate] {
        &self.eta[self.new_start..]
    }

    /// The first thousand refusals among the pairs of η that have a clause new in this round.
    pub fn refused(&self) -> &[Refusal] {
        &self.refused.kept
    }

    /// How many such refusals there are in all, or were before a limit was reached.
    pub fn refused_count(&self) -> usize {
        self.refused.count
    }

    /// Res(L(η)). Pairs that an earlier round had would give only what is subsumed by now.
    fn next(&mut self, variables: &Variables, budget: &mut Budget) -> Result<Round, StopReason> {
        let mut next = Round::after(&self.eta, self.sigma_start);
        for (index, second) in self.eta.iter().enumerate().skip(self.new_start) {
            for first in &self.eta[..index] {
                for consensus in first.consensus(second, variables, &mut self.refused, budget)? {
                    next.admit(consensus, budget)?;
                }
            }
        }
        next.number_after(&self.eta);
        Ok(next)
    }

    /// Numbers the new clauses. Only a newer clause removes one, so the last has the highest number.
    fn number_after(&mut self, earlier: &[Implicate]) {
        let first = earlier.last().map_or(1, |last| last.number + 1);
        for (clause, number) in self.eta[self.new_start..].iter_mut().zip(first..) {
            clause.number = number;
        }
    }

    /// Adds a clause to Σ and takes the residue. Of two that subsume each other, the older stays.
    fn admit(&mut self, clause: Implicate, budget: &mut Budget) -> Result<(), StopReason> {
        for kept in &self.eta {
            if subsumes(kept.literals(), clause.literals(), budget)? {
                return Ok(());
            }
        }
        for index in (0..self.eta.len()).rev() {
            if subsumes(clause.literals(), self.eta[index].literals(), budget)? {
                self.eta.remove(index);
                self.sigma_start -= usize::from(index < self.sigma_start);
                self.new_start -= usize::from(index < self.new_start);
            }
        }
        self.eta.push(clause);
        budget.allowance().hold(self.eta.iter().map(Implicate::bytes).sum())
    }
}
