//! One face for whatever holds the π of a part.

use std::sync::Arc;

use crate::engines::first_order::Saturation;
use crate::engines::ground::GroundPi;
use crate::limits::{Status, StopReason};
use crate::logic::{Clause, Tally};

/// The π of a part, or what was found of it.
#[derive(Clone)]
pub struct Compiled(pub(crate) Form);

#[derive(Clone)]
pub(crate) enum Form {
    /// A lone ground clause, or the empty one. Most parts of a base of facts are such.
    Clause(Clause),
    Ground(Arc<GroundPi>),
    FirstOrder(Arc<Saturation>),
    /// The part's own clauses and no others, with a status and their tally. They are not held
    /// here: the rules are its inputs, and the facts are in its model.
    Shelved(Arc<(Status, Tally)>),
}

impl From<Clause> for Compiled {
    fn from(clause: Clause) -> Self {
        Compiled(Form::Clause(clause))
    }
}

impl From<GroundPi> for Compiled {
    fn from(pi: GroundPi) -> Self {
        Compiled(Form::Ground(Arc::new(pi)))
    }
}

impl From<Saturation> for Compiled {
    fn from(saturation: Saturation) -> Self {
        Compiled(Form::FirstOrder(Arc::new(saturation)))
    }
}

impl Compiled {
    pub(crate) fn shelved(status: Status, tally: Tally) -> Self {
        Compiled(Form::Shelved(Arc::new((status, tally))))
    }

    /// Whether it is of a part that has no variables or equations.
    pub(crate) fn is_ground(&self) -> bool {
        matches!(self.0, Form::Clause(_) | Form::Ground(_))
    }

    pub(crate) fn status(&self) -> Status {
        match &self.0 {
            Form::Clause(clause) if clause.is_empty() => Status::Inconsistent,
            Form::Clause(_) => Status::Complete,
            Form::Ground(pi) => pi.status(),
            Form::FirstOrder(saturation) => saturation.status(),
            Form::Shelved(shelved) => shelved.0,
        }
    }

    pub(crate) fn tally(&self) -> Tally {
        match &self.0 {
            Form::Clause(clause) => Tally::of([clause]),
            Form::Ground(pi) => pi.tally(),
            Form::FirstOrder(saturation) => saturation.tally(),
            Form::Shelved(shelved) if shelved.0 == Status::Inconsistent => {
                Tally::of([&Clause::empty()])
            }
            Form::Shelved(shelved) => shelved.1.clone(),
        }
    }

    /// A held clause that subsumes `clause`, or an error if that is too hard to tell.
    pub(crate) fn subsuming(&self, clause: &Clause) -> Result<Option<Clause>, StopReason> {
        match &self.0 {
            Form::Clause(own) => Ok(own
                .literals()
                .iter()
                .all(|l| clause.literals().contains(l))
                .then(|| own.clone())),
            Form::Ground(pi) => Ok(pi.subsuming(clause.literals())),
            Form::FirstOrder(saturation) => saturation.subsuming(clause),
            Form::Shelved(_) => Ok(None),
        }
    }

    /// The held clauses of this length, one at a time.
    pub(crate) fn of_length(&self, length: usize) -> Box<dyn Iterator<Item = Clause> + Send> {
        match &self.0 {
            Form::Clause(own) => Box::new((own.len() == length).then(|| own.clone()).into_iter()),
            Form::Ground(pi) => Box::new(pi.of_length(length)),
            Form::Shelved(_) => Box::new(std::iter::empty()),
            Form::FirstOrder(saturation) => {
                let start = |length| saturation.clauses().partition_point(|c| c.len() < length);
                let (range, held) = (start(length)..start(length + 1), saturation.clone());
                Box::new(range.map(move |index| held.clauses()[index].clone()))
            }
        }
    }

    /// The same clauses as a diagram, if the part is ground.
    pub(crate) fn diagram(&self) -> Option<Arc<GroundPi>> {
        match &self.0 {
            Form::Clause(clause) => Some(Arc::new(GroundPi::listing(std::slice::from_ref(clause)))),
            Form::Ground(pi) => Some(pi.clone()),
            Form::FirstOrder(_) | Form::Shelved(_) => None,
        }
    }

    /// The held clauses, unless a diagram holds them.
    pub(crate) fn listed(&self) -> &[Clause] {
        match &self.0 {
            Form::Clause(clause) => std::slice::from_ref(clause),
            Form::Ground(_) | Form::Shelved(_) => &[],
            Form::FirstOrder(saturation) => saturation.clauses(),
        }
    }

    pub(crate) fn saturation(&self) -> Option<&Saturation> {
        match &self.0 {
            Form::FirstOrder(saturation) => Some(saturation),
            Form::Clause(_) | Form::Ground(_) | Form::Shelved(_) => None,
        }
    }
}
