//! The axioms, by position and by id. Plain [`facts`] stand on the shelf, and the others in tables.

mod facts;
mod labels;
mod record;
mod sources;
mod vocabulary;

pub(in crate::kb) use facts::{Facts, Span, is_constant, unit};
pub(in crate::kb) use record::Recorded;

use super::parts::{Input, Position};
use super::{KnowledgeBase, dangling};
use crate::error::Result;
use crate::kb::tuning::axioms::SCATTER;
use crate::logic::{Atom, Axiom, Cell, Checksum, Clause, Id, Kind, Literal};
use crate::shelf::Lexicon;

/// A clause of an axiom.
#[derive(Clone)]
pub(in crate::kb) struct Piece {
    pub input: Input,
    pub clause: Clause,
    /// Whether the axiom is a fact.
    pub is_fact: bool,
    /// Its share of a fingerprint, if that is at hand.
    pub checksum: Option<Checksum>,
    /// The same for the terms of a fact that has just been recorded.
    pub terms: Option<Span>,
}

impl Piece {
    /// The clauses of an axiom that belong in parts.
    pub fn all_of(position: Position, axiom: &Axiom) -> impl Iterator<Item = Piece> {
        let clauses = (0..).zip(axiom.clauses()).filter_map(|(i, own)| Some((i, in_part(own)?)));
        clauses.map(move |(index, clause)| Piece {
            input: Input { axiom: position, clause: index },
            clause,
            is_fact: axiom.fact().is_some(),
            checksum: None,
            terms: None,
        })
    }

    pub fn fact(&self) -> Option<&Atom> {
        self.clause.atoms().next().filter(|_| self.is_fact)
    }
}

/// What stands for `clause` in a part. A tautology says nothing but that its numbers exist, which
/// matters only beside an equation. So it becomes one about those alone, which joins no other part.
fn in_part(clause: &Clause) -> Option<Clause> {
    if !clause.is_tautology() {
        return Some(clause.clone());
    }
    let values = Vec::from_iter(clause.symbols().filter(|symbol| symbol.is_value()).cloned());
    let predicate = Lexicon::reserved("values", values.len(), Kind::Predicate);
    let atom = Atom::new(Vec::from_iter([predicate].into_iter().chain(values).map(Cell::Symbol)));
    let both = [false, true].map(|sign| Literal::new(sign, atom.clone()));
    (atom.cells().len() > 1).then(|| Clause::new(both))
}

impl KnowledgeBase {
    /// The axioms, in the order in which they came.
    pub fn axioms(&self) -> Result<Vec<Axiom>> {
        let (mut all, mut facts) = (self.axioms.all()?, self.facts());
        for (position, clause) in facts.all()? {
            all.push((position, facts.with_source(position, clause)?));
        }
        all.sort_by_key(|(position, _)| *position);
        Ok(all.into_iter().map(|(_, axiom)| axiom).collect())
    }

    /// The axiom with this id, if there is one.
    pub fn axiom(&self, id: Id) -> Result<Option<Axiom>> {
        let facts = &mut self.facts();
        self.position_of(id, facts)?.map(|position| self.axiom_at(position, facts)).transpose()
    }

    /// The position and id of each axiom, in order.
    pub(in crate::kb) fn ids(&self) -> Result<Vec<(Position, Id)>> {
        let mut ids =
            Vec::from_iter(self.positions.all()?.into_iter().map(|(id, position)| (position, id)));
        ids.extend(
            self.facts().all()?.into_iter().map(|(position, clause)| (position, clause.id())),
        );
        ids.sort_unstable();
        Ok(ids)
    }

    pub(in crate::kb) fn facts(&self) -> Facts {
        Facts::open(&self.shelf, self.lexicon())
    }

    fn position_of(&self, id: Id, facts: &mut Facts) -> Result<Option<Position>> {
        self.positions.get(&id)?.map_or_else(|| facts.with_id(id), |position| Ok(Some(position)))
    }

    fn axiom_at(&self, position: Position, facts: &mut Facts) -> Result<Axiom> {
        let found =
            self.axioms.get(&position)?.map_or_else(|| facts.axiom(position), |a| Ok(Some(a)));
        found?.ok_or_else(|| dangling("an axiom"))
    }

    pub(crate) fn axioms_at(
        &self,
        positions: impl IntoIterator<Item = Position>,
    ) -> Result<Vec<Axiom>> {
        let facts = &mut self.facts();
        positions.into_iter().map(|position| self.axiom_at(position, facts)).collect()
    }

    pub(in crate::kb) fn pieces(&self, inputs: &[Input]) -> Result<Vec<Piece>> {
        let mut facts = self.facts();
        let piece = |&input: &Input| {
            let (clause, is_fact) = match self.axioms.get(&input.axiom)? {
                Some(axiom) => (
                    axiom.clauses().get(input.clause as usize).and_then(in_part),
                    axiom.fact().is_some(),
                ),
                None => (facts.clause(input.axiom)?, true),
            };
            Ok(Piece {
                input,
                clause: clause.ok_or_else(|| dangling("a clause"))?,
                is_fact,
                checksum: None,
                terms: None,
            })
        };
        inputs.iter().map(piece).collect()
    }

    pub(crate) fn clauses(&self, inputs: &[Input]) -> Result<Vec<Clause>> {
        Ok(self.pieces(inputs)?.into_iter().map(|piece| piece.clause).collect())
    }

    /// Those of `atoms` that are axioms, in the order in which they came.
    pub(in crate::kb) fn pieces_of_facts(&self, atoms: Vec<Atom>) -> Result<Vec<Piece>> {
        let (mut facts, mut pieces) = (self.facts_for(atoms.len())?, Vec::new());
        for atom in atoms {
            let (found, clause) = (facts.find(&atom)?, unit(atom));
            let position =
                if found.is_some() { found } else { self.positions.get(&clause.id())? };
            let input = position.map(|axiom| Input { axiom, clause: 0 });
            pieces.extend(input.map(|input| Piece {
                input,
                clause,
                is_fact: true,
                checksum: None,
                terms: None,
            }));
        }
        pieces.sort_by_key(|piece| piece.input);
        Ok(pieces)
    }

    /// The facts, ready for so many look-ups.
    fn facts_for(&self, look_ups: usize) -> Result<Facts> {
        let mut facts = self.facts();
        if look_ups as u64 * SCATTER > self.totals.axioms {
            facts.read_all()?;
        }
        Ok(facts)
    }
}

/// The plain facts of `kb`, present or retracted, whose ids lie from `first` to `last`.
pub fn facts_between(kb: &KnowledgeBase, first: Id, last: Id) -> Result<Vec<Clause>> {
    kb.facts().between(first, last)
}

/// The plain facts that can be read of a `kb` whose shelf has lost pages.
pub fn surviving_facts(kb: &KnowledgeBase) -> Vec<(Position, Axiom)> {
    let mut facts = kb.facts();
    let positions = facts.positions().unwrap_or_default().into_iter();
    let mut read = |position| {
        facts
            .axiom(position)
            .or_else(|_| Ok::<_, crate::Error>(facts.clause(position)?.map(Axiom::of_clause)))
    };
    positions.filter_map(|position| Some((position, read(position).ok()??))).collect()
}
