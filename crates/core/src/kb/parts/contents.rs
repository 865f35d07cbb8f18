//! The clauses of a part, some of which may be on the shelf.

use std::sync::Arc;

use super::compiled::Form;
use super::{Basis, Modelled, Outlined, Part};
use crate::engines::first_order::Saturation;
use crate::engines::horn::{Model, ModelId, Taxonomy};
use crate::error::Result;
use crate::kb::axioms::{Piece, unit};
use crate::kb::{Compiled, KnowledgeBase};
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Atom, Clause};
use crate::shelf::Lexicon;

impl Part {
    /// A part whose outline is yet to be found.
    pub fn new(inputs: Vec<super::Input>, compiled: Compiled) -> Self {
        let consistent = compiled.status() == Status::Complete;
        Part { inputs, tally: compiled.tally(), compiled, consistent, outline: Outlined::default() }
    }

    /// Clauses that are their own π, as if they were a part.
    pub(in crate::kb) fn listing(primes: Vec<Clause>) -> Self {
        Part::new(Vec::new(), Saturation::closed(primes).into())
    }

    pub(crate) fn model(&self) -> Option<&Modelled> {
        if let Basis::Model(model) = &self.outline.basis { Some(model) } else { None }
    }

    /// Whether its facts are in its model alone, and not among its inputs.
    pub(crate) fn is_shelved(&self) -> bool {
        matches!(self.compiled.0, Form::Shelved(_))
    }

    /// Whether it is many facts of one predicate and nothing else, and so its own π.
    pub(in crate::kb) fn is_table(&self) -> bool {
        self.is_shelved() && self.inputs.is_empty()
    }

    /// How many clauses it has.
    pub(in crate::kb) fn size(&self) -> u64 {
        self.inputs.len() as u64 + self.model().filter(|_| self.is_shelved()).map_or(0, |m| m.facts)
    }

    /// The unit clauses that it holds, but for the rows of its model.
    pub(in crate::kb) fn units(&self) -> Vec<Clause> {
        let is_unit = |member: &&Clause| member.len() == 1;
        let mut units = match &self.outline.basis {
            Basis::Model(model) => model.listed.iter().filter(is_unit).cloned().collect(),
            Basis::Short(short) => short.of_length(1).collect(),
            Basis::Primes | Basis::Missing => Vec::new(),
        };
        if self.outline.stopped_by.is_some()
            || matches!(self.outline.basis, Basis::Primes | Basis::Missing)
        {
            units.extend(self.compiled.of_length(1));
        }
        units
    }

    /// A compiled clause or a listed member that subsumes `clause`, or an error if that is too hard
    /// to tell.
    pub(in crate::kb) fn subsuming(&self, clause: &Clause) -> Result<Option<Clause>, StopReason> {
        let member = match &self.outline.basis {
            Basis::Short(short) => short.subsuming(clause)?,
            Basis::Model(model) if clause.len() <= 2 => {
                let body = clause.literals().iter().filter(|literal| !literal.positive).take(1);
                [Clause::new(body.cloned()), clause.tidied()]
                    .into_iter()
                    .find(|member| model.lists(member))
            }
            _ => None,
        };
        member.map_or_else(|| self.compiled.subsuming(clause), |member| Ok(Some(member)))
    }
}

impl KnowledgeBase {
    pub(in crate::kb) fn lexicon(&self) -> Lexicon {
        Lexicon::open(&self.shelf, self.totals.terms)
    }

    /// The model of a part, with its rules, and the pieces that those are.
    pub(in crate::kb) fn open_model(
        &self,
        part: &Part,
        modelled: &Modelled,
        allowance: &Allowance,
    ) -> Result<(Model, Vec<Piece>)> {
        let mut pieces = self.pieces(&part.inputs)?;
        pieces.retain(|piece| !piece.is_fact);
        let rules = Vec::from_iter(pieces.iter().map(|piece| piece.clause.clone()));
        Ok((Model::open((&self.shelf, modelled.id), &rules, self.lexicon(), allowance)?, pieces))
    }

    /// The rows of a model, for reading them and nothing else.
    pub(in crate::kb) fn open_rows(&self, model: &Modelled) -> Result<Model> {
        Model::open(
            (&self.shelf, model.id),
            &[],
            self.lexicon(),
            &Allowance::start(&Limits::default()),
        )
    }

    pub(in crate::kb) fn open_taxonomy(&self, id: ModelId) -> Result<Taxonomy> {
        Taxonomy::open((&self.shelf, id), self.lexicon(), &Allowance::start(&Limits::default()))
    }

    fn shelved_facts(&self, part: &Part) -> Result<Vec<Atom>> {
        part.model()
            .filter(|_| part.is_shelved())
            .map_or(Ok(Vec::new()), |m| self.open_rows(m)?.told())
    }

    /// All the clauses of a part.
    pub(crate) fn clauses_of(&self, part: &Part) -> Result<Vec<Clause>> {
        let mut clauses = self.clauses(&part.inputs)?;
        clauses.extend(self.shelved_facts(part)?.into_iter().map(unit));
        Ok(clauses)
    }

    /// Those that say something.
    pub(in crate::kb) fn stated_by(&self, part: &Part) -> Result<Vec<Clause>> {
        Ok(self.clauses_of(part)?.into_iter().filter(|clause| !clause.is_tautology()).collect())
    }

    /// All its clauses with their axioms, in the order of those. A fact that is no axiom any more is left out.
    pub(in crate::kb) fn pieces_of(&self, part: &Part) -> Result<Vec<Piece>> {
        let mut pieces = self.pieces(&part.inputs)?;
        pieces.extend(self.pieces_of_facts(self.shelved_facts(part)?)?);
        pieces.sort_by_key(|piece| piece.input);
        Ok(pieces)
    }

    /// A part as it would be with nothing on the shelf, but for its inputs.
    pub(crate) fn spelt_out(&self, part: Arc<Part>) -> Result<Arc<Part>> {
        let compiled = match part.compiled.status() {
            _ if part.model().is_none() => return Ok(part),
            _ if !part.is_shelved() => part.compiled.clone(),
            Status::Complete => Saturation::closed(self.clauses_of(&part)?).into(),
            Status::Partial(reason) => Saturation::unread(self.stated_by(&part)?, reason).into(),
            Status::Inconsistent => Clause::empty().into(),
        };
        Ok(Arc::new(Part { compiled, outline: Outlined::default(), ..Part::clone(&part) }))
    }
}
