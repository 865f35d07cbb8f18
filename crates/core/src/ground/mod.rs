//! The ground engine: π as a shared diagram.
#![allow(unused_variables)]

use std::sync::Arc;

use crate::limits::{Allowance, Status, StopReason};
use crate::logic::{Atom, Clause, Filter, Literal, Tally};
use crate::storage::DiagramImage;

/// A set of ground clauses as an immutable diagram: the π of a part, or what was found of it.
pub(crate) struct GroundPi;

impl GroundPi {
    /// The π of `clauses`. The atom orders of `earlier` versions are worth trying first.
    pub fn compile(clauses: &[Clause], earlier: &[&GroundPi], allowance: &Allowance) -> Self {
        todo!()
    }

    /// INCRPI: the π of `parts`, which share no atom, together with `new`. `None` if compiling
    /// again is the better route. Where a part is partial, so is the result, at little cost.
    pub fn add(parts: &[&GroundPi], new: &[Clause], allowance: &Allowance) -> Option<Self> {
        todo!()
    }

    /// Carries a partial result further. `clauses` are all that it was compiled from.
    pub fn resume(&self, clauses: &[Clause], allowance: &Allowance) -> Self {
        todo!()
    }

    /// Exactly the primes of `clauses` all of whose atoms `keep` accepts.
    pub fn project(
        clauses: &[Clause],
        keep: &dyn Fn(&Atom) -> bool,
        allowance: &Allowance,
    ) -> Result<Self, StopReason> {
        todo!()
    }

    /// Just these clauses, taken as complete.
    pub fn listing(clauses: &[Clause]) -> Self {
        todo!()
    }

    /// The clauses that only the union of `old` has, and those that only the union of `new` has.
    /// The diagrams may have different atom orders.
    pub fn difference(
        old: &[&GroundPi],
        new: &[&GroundPi],
        allowance: &Allowance,
    ) -> Result<(Self, Self), StopReason> {
        todo!()
    }

    pub fn status(&self) -> Status {
        todo!()
    }

    pub fn tally(&self) -> Tally {
        todo!()
    }

    /// A held clause all of whose literals are among these, which may be of any atoms.
    pub fn subsuming(&self, literals: &[Literal]) -> Option<Clause> {
        todo!()
    }

    /// The held clauses that `filter` keeps.
    pub fn select(&self, filter: &Filter) -> Self {
        todo!()
    }

    /// The held clauses of this length, one at a time.
    pub fn of_length(
        self: &Arc<Self>,
        length: usize,
    ) -> impl Iterator<Item = Clause> + Send + use<> {
        std::iter::empty()
    }

    pub fn image(&self) -> DiagramImage {
        todo!()
    }

    /// `None` if the image is malformed.
    pub fn from_image(image: DiagramImage) -> Option<Self> {
        todo!()
    }
}
