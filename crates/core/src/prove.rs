//! A theorem prover's verdict on a problem.

use std::fmt;

use crate::clausify;
use crate::engines::calculus::{Outcome, Rule, Step};
use crate::engines::search::refute;
use crate::error::{Error, Result};
use crate::limits::{Allowance, Limits, StopReason};
use crate::logic::Clause;
use crate::syntax::Document;

/// A status of the SZS ontology, which TPTP provers report in. It displays as its SZS name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SzsStatus {
    /// Every conjecture follows from the axioms.
    Theorem,
    /// The conjectures follow because the axioms have no model.
    ContradictoryAxioms,
    /// Some conjecture fails in a model of the axioms.
    CounterSatisfiable,
    /// There is no conjecture, and the axioms have no model.
    Unsatisfiable,
    /// There is no conjecture, and the axioms have a model.
    Satisfiable,
    /// A limit was reached first: `Timeout`, or else `ResourceOut`.
    Undecided(StopReason),
}

impl fmt::Display for SzsStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            SzsStatus::Theorem => "Theorem",
            SzsStatus::ContradictoryAxioms => "ContradictoryAxioms",
            SzsStatus::CounterSatisfiable => "CounterSatisfiable",
            SzsStatus::Unsatisfiable => "Unsatisfiable",
            SzsStatus::Satisfiable => "Satisfiable",
            SzsStatus::Undecided(StopReason::Timeout) => "Timeout",
            SzsStatus::Undecided(_) => "ResourceOut",
        })
    }
}

/// Decides by search whether the conjectures of `problem` follow from its axioms, or, if it has
/// none, whether the axioms have a model. Nothing is compiled.
///
/// ```
/// use kbctl_core::{Limits, Reader, SzsStatus, prove};
///
/// let problem = Reader::default().read_str(
///     "fof(men, axiom, ![X]: (man(X) => mortal(X))).
///      fof(socrates, axiom, man(socrates)).
///      fof(goal, conjecture, ?[X]: mortal(X)).",
/// )?;
/// assert_eq!(prove(&problem, &Limits::default())?, SzsStatus::Theorem);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove(problem: &Document, limits: &Limits) -> Result<SzsStatus> {
    let allowance = Allowance::start(limits);
    let axioms: Vec<Clause> = problem.axioms().iter().flat_map(clausify::for_search).collect();
    let status = match problem.conjectures() {
        [] => match refute(&axioms, &[], &allowance) {
            Outcome::Refuted(_) => SzsStatus::Unsatisfiable,
            Outcome::Satisfiable => SzsStatus::Satisfiable,
            Outcome::Stopped(reason) => SzsStatus::Undecided(reason),
        },
        conjectures => {
            let goals = conjectures.iter().map(clausify::negation).collect::<Result<Vec<_>>>()?;
            prove_each(&axioms, &goals, &allowance)
        }
    };
    match status {
        SzsStatus::Undecided(StopReason::Interrupted) => Err(Error::Interrupted),
        status => Ok(status),
    }
}

fn prove_each(axioms: &[Clause], goals: &[Vec<Clause>], allowance: &Allowance) -> SzsStatus {
    let is_goal = |step: &Step| matches!(step.rule, Rule::Input(index) if index >= axioms.len());
    let mut status = SzsStatus::Theorem;
    for goal in goals {
        match refute(axioms, goal, allowance) {
            Outcome::Refuted(proof) if proof.steps.iter().any(is_goal) => {}
            Outcome::Refuted(_) => return SzsStatus::ContradictoryAxioms,
            Outcome::Satisfiable => return SzsStatus::CounterSatisfiable,
            Outcome::Stopped(reason) => status = SzsStatus::Undecided(reason),
        }
    }
    status
}
