//! The π of a part as the store sees it, whichever engine holds it.

use super::{Compiled, DiagramImage, NodeImage, Reason, SaturationImage, Tally};
use crate::first_order::Saturation;
use crate::ground::GroundPi;
use crate::kb::Form;
use crate::limits::StopReason;
use crate::logic::{Clause, Literal};

/// A [`Compiled`] as plain data.
pub enum Portrait {
    /// A lone ground clause, or the empty one.
    Clause(Clause),
    /// The result of the ground engine.
    Ground(Diagram, Outcome),
    /// The result of the first-order engine: each clause with the engine's mark on it.
    FirstOrder(Vec<(Clause, u8)>, Outcome),
}

/// A set of ground clauses.
#[derive(Debug, PartialEq, Eq)]
pub struct Diagram {
    /// The atom order from the root down, as positive literals.
    pub atoms: Vec<Literal>,
    /// The nodes in the order in which a depth-first walk leaves them.
    pub nodes: Vec<NodeImage>,
    /// Numbered as the child of a node is.
    pub root: u32,
}

/// How far an engine got.
pub struct Outcome {
    /// The limit that stopped it, if one did.
    pub stopped_by: Option<Reason>,
    /// What else it needs to add and to resume.
    pub notes: Vec<u64>,
}

impl Outcome {
    fn new(stopped_by: Option<StopReason>, notes: Vec<u64>) -> Self {
        Outcome { stopped_by: stopped_by.map(Reason), notes }
    }

    fn reason(&self) -> Option<StopReason> {
        self.stopped_by.map(|reason| reason.0)
    }
}

impl Portrait {
    /// The portrait of `compiled`.
    pub fn of(compiled: &Compiled) -> Self {
        match &compiled.0 {
            Form::Clause(clause) => Portrait::Clause(clause.clone()),
            Form::Ground(pi) => {
                let DiagramImage { atoms, nodes, root, stopped_by, notes } = pi.image();
                let atoms = atoms.into_iter().map(|atom| Literal::new(true, atom)).collect();
                Portrait::Ground(Diagram { atoms, nodes, root }, Outcome::new(stopped_by, notes))
            }
            Form::FirstOrder(saturation) => {
                let SaturationImage { clauses, stopped_by, notes } = saturation.image();
                Portrait::FirstOrder(clauses, Outcome::new(stopped_by, notes))
            }
        }
    }

    /// What it portrays, unless it is malformed.
    pub fn compiled(self) -> Option<Compiled> {
        match self {
            Portrait::Clause(clause) => clause.is_ground().then(|| clause.into()),
            Portrait::Ground(Diagram { atoms, nodes, root }, outcome) => {
                let ground = |literal: Literal| literal.atom.is_ground().then_some(literal.atom);
                let atoms = atoms.into_iter().map(ground).collect::<Option<_>>()?;
                let (stopped_by, notes) = (outcome.reason(), outcome.notes);
                let image = DiagramImage { atoms, nodes, root, stopped_by, notes };
                GroundPi::from_image(image).map(Into::into)
            }
            Portrait::FirstOrder(clauses, outcome) => {
                let (stopped_by, notes) = (outcome.reason(), outcome.notes);
                let image = SaturationImage { clauses, stopped_by, notes };
                Saturation::from_image(image).map(Into::into)
            }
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
