//! The first-order engine: INCRPI as a given-clause loop, and the same loop as a search.
#![allow(unused_variables)]

mod condense;
mod given_clause;
mod incrpi;
mod index;
mod pacing;
mod residue;
mod resolve;
mod saturation;
mod subsume;
mod term;
mod unify;

use crate::limits::{Allowance, StopReason};
use crate::logic::{Atom, Clause};
pub(crate) use saturation::Saturation;

/// How a search ended.
pub(crate) enum Outcome {
    Refuted(Derivation),
    Satisfiable,
    Stopped(StopReason),
}

/// Steps that end in the empty clause, parents first, each of them needed.
pub(crate) struct Derivation {
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub clause: Clause,
    pub rule: Rule,
    pub parents: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The clause with this index among the axioms followed by the goal.
    Input(usize),
    Resolution,
}

impl Rule {
    pub fn name(&self) -> &'static str {
        todo!()
    }
}

/// Searches for a refutation of `axioms` and `goal`, with `=` as real equality.
pub(crate) fn refute(axioms: &[Clause], goal: &[Clause], allowance: &Allowance) -> Outcome {
    Outcome::Stopped(StopReason::Effort)
}

/// The most general instances of `atom` that follow from `axioms`, which have a model, and the
/// limit that was reached if they are not known to be all.
pub(crate) fn instances(
    axioms: &[Clause],
    atom: &Atom,
    allowance: &Allowance,
) -> (Vec<Atom>, Option<StopReason>) {
    todo!()
}
