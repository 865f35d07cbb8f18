//! The engines' results as plain data.

use super::{Compiled, Tally};
use crate::first_order::Saturation;
use crate::ground::GroundPi;
use crate::kb::Form;
use crate::limits::StopReason;
use crate::logic::{Clause, Literal};

/// A [`Compiled`] as the store sees it.
pub enum Image {
    /// A lone ground clause, or the empty one.
    Clause(Clause),
    /// The result of the ground engine.
    Ground(DiagramImage),
    /// The result of the first-order engine.
    FirstOrder(SaturationImage),
}

/// A node of a [`DiagramImage`]. A child is 0 for no clauses, 1 for the empty clause alone, and
/// otherwise 2 more than the index of an earlier node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeImage {
    /// The index of its atom, which is less than that of its children.
    pub level: u32,
    /// The clauses with the atom, with its negation, and with neither.
    pub children: [u32; 3],
}

/// A ground π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiagramImage {
    /// The atom order, from the root down, as positive literals.
    pub atoms: Vec<Literal>,
    /// The nodes below the root, in the order in which a depth-first walk leaves them.
    pub nodes: Vec<NodeImage>,
    /// Numbered as the child of a node is.
    pub root: u32,
    /// The limit that stopped the engine, if one did.
    pub stopped_by: Option<StopReason>,
    /// What else the engine needs to add and to resume.
    pub notes: Vec<u64>,
}

/// A first-order π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaturationImage {
    /// Each clause with the engine's mark on it, in an order that an addition disturbs little.
    pub clauses: Vec<(Clause, u8)>,
    /// The limit that stopped the engine, if one did.
    pub stopped_by: Option<StopReason>,
    /// What else the engine needs to add and to resume.
    pub notes: Vec<u64>,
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
