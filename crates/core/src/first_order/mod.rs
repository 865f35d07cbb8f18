//! The first-order engine: INCRPI as a given-clause loop, and the same loop as a search.
#![allow(unused_variables)]

use crate::limits::{Allowance, Status, StopReason};
use crate::logic::{Atom, Clause, Tally};
use crate::storage::SaturationImage;

/// The π of a part with variables or equations, or what was found of it. Immutable.
pub(crate) struct Saturation;

impl Saturation {
    /// Clauses that are known to be their own π.
    pub fn closed(primes: Vec<Clause>) -> Self {
        todo!()
    }

    /// INCRPI: the π of `parts`, which do not interact, together with `new`. Where a part is
    /// partial already, this does not spend the whole budget again.
    pub fn add(parts: &[&Saturation], new: &[Clause], allowance: &Allowance) -> Self {
        todo!()
    }

    /// Carries a partial result further.
    pub fn resume(&self, allowance: &Allowance) -> Self {
        todo!()
    }

    pub fn status(&self) -> Status {
        todo!()
    }

    pub fn tally(&self) -> Tally {
        todo!()
    }

    /// The primes, or the consequences found, shortest first.
    pub fn clauses(&self) -> &[Clause] {
        todo!()
    }

    /// A held clause that θ-subsumes `clause`.
    pub fn subsuming(&self, clause: &Clause) -> Option<Clause> {
        todo!()
    }

    pub fn image(&self) -> SaturationImage {
        todo!()
    }

    /// `None` if the image is malformed.
    pub fn from_image(image: SaturationImage) -> Option<Self> {
        todo!()
    }
}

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
    todo!()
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
