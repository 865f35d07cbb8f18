//! Existentials: what the members of a concept demand of a function's value, and its shared witness.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Encoder, Role, Simple, Table};
use crate::error::Result;
use crate::logic::{Cell, Clause};
use crate::shelf::TermId;

/// What a clause says of the value of a function for the members of a concept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Demand {
    Filler(TermId),
    Edge(Role),
}

/// A demand, and the index of the clause that makes it.
pub(super) type Demanded = (Demand, Option<u32>);

impl Encoder<'_> {
    /// Takes a clause that says something of `f(X)` for every `X` in one concept.
    pub(super) fn take_demand(&mut self, clause: &Clause, body: &[Simple]) -> Result<bool> {
        let (&[Simple::Concept(concept, _)], Some(head)) =
            (body, clause.literals().iter().find(|l| l.positive))
        else {
            return Ok(false);
        };
        if clause.len() != 2 || clause.var_count() != 1 || head.atom.is_interpreted() {
            return Ok(false);
        }
        let predicate = self.lexicon.intern(head.predicate())?;
        let (function, demand) = match &head.atom.cells()[1..] {
            [Cell::Symbol(f), Cell::Var(_)] => (f, Demand::Filler(predicate)),
            [Cell::Var(_), Cell::Symbol(f), Cell::Var(_)] => {
                (f, Demand::Edge(Role(predicate, false)))
            }
            [Cell::Symbol(f), Cell::Var(_), Cell::Var(_)] => {
                (f, Demand::Edge(Role(predicate, true)))
            }
            _ => return Ok(false),
        };
        if function.arity() != 1 {
            return Ok(false);
        }
        self.looks_up |= matches!(demand, Demand::Edge(Role(_, true)));
        let key = (self.lexicon.intern(function)?, concept);
        self.demands.entry(key).or_default().push((demand, self.clause));
        Ok(true)
    }

    /// Gives each concept that demands something of a function a witness for it.
    pub(super) fn make_witnesses(&mut self) -> Result<()> {
        let (demands, mut first) = (std::mem::take(&mut self.demands), FxHashMap::default());
        let kinds = |own: &[(Demand, _)]| {
            std::collections::BTreeSet::from_iter(own.iter().map(|(demand, _)| *demand))
        };
        let differs = |(&(function, _), own): (&(TermId, TermId), &Vec<_>)| {
            (*first.entry(function).or_insert_with(|| kinds(own)) != kinds(own)).then_some(function)
        };
        let mixed = FxHashSet::from_iter(demands.iter().filter_map(differs));
        for (&(function, concept), own) in &demands {
            let fillers = Vec::from_iter(
                kinds(own).into_iter().filter(|demand| matches!(demand, Demand::Filler(_))),
            );
            let witness = match fillers[..] {
                [Demand::Filler(filler)] if !self.looks_up => filler,
                _ => self.lexicon.apply(&[self.names.witness, concept, function])?,
            };
            self.put(Table::Seed, [witness, self.names.top]);
            // One value that meets the demands of two concepts may have to be more than either's.
            if mixed.contains(&function) || fillers.len() == kinds(own).len() {
                self.put(Table::Hard, [concept]);
            }
            if mixed.contains(&function) {
                self.put(Table::Demand, [function, self.names.bottom]);
            }
            for &(demand, clause) in own {
                let wanted = match demand {
                    Demand::Filler(filler) => filler,
                    Demand::Edge(role) => self.term(role)?,
                };
                self.put(Table::Demand, [function, wanted]);
                self.clause = clause;
                match demand {
                    Demand::Filler(filler) => self.put(Table::Seed, [witness, filler]),
                    Demand::Edge(role) => self.state_edge((concept, witness), role, own)?,
                }
                self.clause = None;
            }
        }
        Ok(())
    }

    fn state_edge(
        &mut self,
        (concept, witness): (TermId, TermId),
        role: Role,
        all: &[Demanded],
    ) -> Result<()> {
        let (forwards, backwards) = (self.term(role)?, self.term(Role(role.0, !role.1))?);
        for &(_, clause) in all {
            self.done.push(((Table::Has, [concept, forwards, witness]), clause));
        }
        if self.looks_up {
            self.put(Table::Edge, [witness, backwards, concept]);
            self.done.push(((Table::Seed, [concept; 3]), None));
        }
        Ok(())
    }
}
