//! Telling what a change did, from the parts that it touched and the rows that their models moved.

use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Report;
use super::modelling::Moves;
use crate::engines::horn::ModelId;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::outline::{Direction, Rows, Sides};
use crate::kb::parts::{Modelled, Part};
use crate::limits::Allowance;
use crate::logic::{Clause, OutlineKind};
use crate::shelf::Lexicon;

/// The rows that each model has lost and gained.
pub(super) struct Moved(FxHashMap<ModelId, [Arc<Rows>; 2]>);

impl Moved {
    /// Also notes in `report` the facts that followed already.
    pub fn new(moves: Vec<Moves>, lexicon: Lexicon, report: &mut Report) -> Result<Self> {
        let (lexicon, mut moved) = (Arc::new(Mutex::new(lexicon)), FxHashMap::default());
        let mut confirmed = FxHashSet::<Clause>::default();
        for Moves { id, gained, lost, confirmed: known } in moves {
            confirmed.extend(Rows::new(known, &lexicon)?.clauses(None));
            moved.insert(
                id,
                [Rows::new(lost, &lexicon)?.into(), Rows::new(gained, &lexicon)?.into()],
            );
        }
        report
            .implied
            .iter()
            .flat_map(|axiom| axiom.clauses())
            .for_each(|clause| _ = confirmed.remove(clause));
        if !confirmed.is_empty() {
            let facts = report.added.iter().filter(|axiom| axiom.fact().is_some());
            report
                .implied
                .extend(facts.filter(|fact| confirmed.contains(&fact.clauses()[0])).cloned());
        }
        Ok(Moved(moved))
    }

    /// The rows that the model of `part` has and that of the other side lacks, unless all of its
    /// rows have to be compared. `side` is 0 before the change and 1 after it.
    fn own_rows(
        &self,
        part: &Part,
        side: usize,
        others: &FxHashMap<ModelId, &Modelled>,
    ) -> Option<&Arc<Rows>> {
        let model = part.model().filter(|model| model.has_rows)?;
        let is_comparable = others.get(&model.id).map_or(side == 1, |other| other.has_rows);
        self.0.get(&model.id).filter(|_| is_comparable).map(|rows| &rows[side])
    }

    /// The same for the inclusions of its taxonomy.
    fn own_inclusions(
        &self,
        part: &Part,
        side: usize,
        others: &FxHashMap<ModelId, &Modelled>,
    ) -> Result<Option<Rows>> {
        let Some(model) = part.model().filter(|model| model.has_rows) else { return Ok(None) };
        let is_comparable = others.get(&model.id).map_or(side == 1, |other| {
            other.has_rows
                && other.taxonomy == model.taxonomy
                && other.empty_concepts().eq(model.empty_concepts())
        });
        let moved = model.taxonomy.and_then(|id| self.0.get(&id)).filter(|_| is_comparable);
        moved.map(|rows| rows[side].of_possible(model)).transpose()
    }

    /// Notes in `report` the facts that left and entered tables, which are primes that no part lists.
    pub fn note_tables(&self, versions: [&KnowledgeBase; 2], report: &mut Report) -> Result<()> {
        let sides = [&report.before, &report.after];
        if sides
            .iter()
            .flat_map(|parts| parts.values())
            .any(|part| part.compiled.status().stopped_by().is_some())
        {
            return Ok(());
        }
        for side in [0, 1] {
            let tables = |side: usize| sides[side].values().filter(|part| part.is_table());
            let (others, earlier) = (models(tables(1 - side)), models(report.before.values()));
            for table in tables(side) {
                // The moves tell all, unless the model is a table on only one of its two sides.
                let is_told = |id| others.contains_key(id) || !earlier.contains_key(id);
                let is_told = table.model().is_some_and(|model| is_told(&model.id));
                match self.own_rows(table, side, &others).filter(|_| is_told) {
                    Some(rows) => report.tabled[side].include_rows(rows),
                    None => {
                        versions[side].gather(table, OutlineKind::ALL, &mut report.tabled[side])?
                    }
                }
            }
        }
        Ok(())
    }

    /// Works out what the outline gains and loses.
    pub fn review(
        &self,
        versions: [&KnowledgeBase; 2],
        report: &mut Report,
        allowance: &Allowance,
    ) -> Result<()> {
        let (sides, has_more) = (
            [&report.before, &report.after],
            [&report.retracted, &report.added].map(|a| !a.is_empty()),
        );
        let direction = |side: usize| -> Result<Direction<'_>> {
            let (kb, theirs) = (versions[side], sides[1 - side]);
            let (mut direction, others) = (
                Direction::new(kb, has_more[side], !sides[side].is_empty()),
                models(theirs.values()),
            );
            // A complete outline of rows has every fact that follows.
            let is_decisive = |id| {
                theirs.len() == 1
                    && theirs.values().all(|other| {
                        let is_listed =
                            |member: &Clause| member.len() == 1 && member.literals()[0].positive;
                        other.outline.stopped_by.is_none()
                            && other
                                .model()
                                .is_some_and(|m| m.id == id && !m.listed.iter().any(is_listed))
                    })
            };
            for part in sides[side].values() {
                let rows = self.own_rows(part, side, &others);
                let inclusions = self.own_inclusions(part, side, &others)?;
                let unmoved = [
                    (OutlineKind::Always, rows.is_none()),
                    (OutlineKind::Implies, inclusions.is_none()),
                ];
                let unmoved =
                    Vec::from_iter(unmoved.into_iter().filter_map(|(kind, is)| is.then_some(kind)));
                kb.gather(part, &unmoved, &mut direction.members)?;
                inclusions
                    .into_iter()
                    .for_each(|rows| direction.members.include_rows(&rows.into()));
                match rows.zip(part.model()) {
                    Some((rows, model)) if is_decisive(model.id) => {
                        direction.certain.push(rows.clone())
                    }
                    Some((rows, _)) => direction.members.include_rows(rows),
                    None => {}
                }
            }
            Ok(direction)
        };
        report.outline = Some(Sides([direction(0)?, direction(1)?]).changes(allowance)?);
        Ok(())
    }
}

fn models<'a>(parts: impl Iterator<Item = &'a Arc<Part>>) -> FxHashMap<ModelId, &'a Modelled> {
    parts.filter_map(|part| part.model()).map(|model| (model.id, model)).collect()
}
