//! The engines' results as plain data.

use super::{Compiled, Tally};
use crate::engines::first_order::{Saturation, SaturationImage};
use crate::engines::ground::{DiagramImage, GroundPi};
use crate::kb::Form;
use crate::limits::Status;
use crate::logic::Clause;

/// A [`Compiled`] as the store sees it.
pub enum Image {
    /// A lone ground clause, or the empty one.
    Clause(Clause),
    /// The result of the ground engine.
    Ground(DiagramImage),
    /// The result of the first-order engine.
    FirstOrder(SaturationImage),
    /// The status and the tally of a part whose compiled clauses are just its own.
    Shelved(Status, Tally),
}

impl Image {
    /// The image of `compiled`.
    pub fn of(compiled: &Compiled) -> Self {
        match &compiled.0 {
            Form::Clause(clause) => Image::Clause(clause.clone()),
            Form::Ground(pi) => Image::Ground(pi.image()),
            Form::FirstOrder(saturation) => Image::FirstOrder(saturation.image()),
            Form::Shelved(shelved) => Image::Shelved(shelved.0, shelved.1.clone()),
        }
    }

    /// What it is the image of, unless it is malformed.
    pub fn compiled(self) -> Option<Compiled> {
        match self {
            Image::Clause(clause) => clause.is_ground().then(|| clause.into()),
            Image::Ground(image) => GroundPi::from_image(image).map(Into::into),
            Image::FirstOrder(image) => Saturation::from_image(image).map(Into::into),
            Image::Shelved(status, tally) => Some(Compiled::shelved(status, tally)),
        }
    }
}

impl Tally {
    /// Counts the clauses of these results afresh.
    pub fn recount<'a>(results: impl IntoIterator<Item = &'a Compiled>) -> Tally {
        let mut sum = Tally::default();
        results.into_iter().for_each(|compiled| sum.add(&compiled.tally()));
        sum
    }
}
