//! The engines' results as plain data.

use super::{Compiled, Tally};
use crate::engines::first_order::{Saturation, SaturationImage};
use crate::engines::ground::{DiagramImage, GroundPi};
use crate::kb::Form;
use crate::logic::Clause;

/// A [`Compiled`] as the store sees it.
pub enum Image {
    /// A lone ground clause, or the empty one.
    Clause(Clause),
    /// The result of the ground engine.
    Ground(DiagramImage),
    /// The result of the first-order engine.
    FirstOrder(SaturationImage),
}

impl Image {
    /// The image of `compiled`.
    pub fn of(compiled: &Compiled) -> Self {
        match &compiled.0 {
            Form::Clause(clause) => Image::Clause(clause.clone()),
            Form::Ground(pi) => Image::Ground(pi.image()),
            Form::FirstOrder(saturation) => Image::FirstOrder(saturation.image()),
        }
    }

    /// What it is the image of, unless it is malformed.
    pub fn compiled(self) -> Option<Compiled> {
        match self {
            Image::Clause(clause) => clause.is_ground().then(|| clause.into()),
            Image::Ground(image) => GroundPi::from_image(image).map(Into::into),
            Image::FirstOrder(image) => Saturation::from_image(image).map(Into::into),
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
