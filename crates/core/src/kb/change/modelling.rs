//! The outline of a first-order part whose π is out of reach, from its model.

use super::build::Builder;
use crate::engines::horn::{Edit, Findings, Model, ModelId, Sketch, Taxonomy, Tuples};
use crate::error::Result;
use crate::kb::axioms::Piece;
use crate::kb::outline::shapes::minimal;
use crate::kb::parts::{Basis, Modelled, Outlined, Part};
use crate::kb::query::premises::Premises;
use crate::kb::tuning::change_modelling::TOP_UP;
use crate::logic::{Atom, Census, Clause, Filter, OutlineKind};

/// A part's clauses, as they stand to those of the model that it is to have.
#[derive(Default)]
pub(super) struct Makeup<'a> {
    /// The model that is carried on, if there is one.
    pub host: Option<&'a Modelled>,
    /// Those that it has and keeps. Of its facts, none need be here.
    pub kept: Vec<&'a Piece>,
    pub arrived: Vec<&'a Piece>,
    pub departed: Vec<&'a Piece>,
    /// Whether a model that is no fixpoint is to be made again with the whole budget.
    pub resuming: bool,
}

/// The rows that a model has gained and lost.
pub(super) struct Moves {
    pub id: ModelId,
    pub gained: Vec<Tuples>,
    pub lost: Vec<Tuples>,
    /// The new facts that followed already.
    pub confirmed: Vec<Tuples>,
}

impl Makeup<'_> {
    pub fn rules(&self) -> Vec<Clause> {
        rules_among(self.kept.iter().chain(&self.arrived))
    }

    pub fn has_new_rules(&self) -> bool {
        self.arrived.iter().chain(&self.departed).any(|piece| !piece.is_fact)
    }

    /// How many facts the part has.
    pub fn facts(&self) -> u64 {
        let count = |pieces: &[&Piece]| pieces.iter().filter(|piece| piece.is_fact).count() as u64;
        (self.host.map_or(0, |host| host.facts) + count(&self.arrived))
            .saturating_sub(count(&self.departed))
    }
}

fn rules_among<'a>(pieces: impl Iterator<Item = &'a &'a Piece>) -> Vec<Clause> {
    pieces.filter(|piece| !piece.is_fact).map(|piece| piece.clause.clone()).collect()
}

fn facts_among<'a>(pieces: impl Iterator<Item = &'a &'a Piece>) -> Vec<&'a Atom> {
    pieces.filter_map(|piece| piece.fact()).collect()
}

impl Builder<'_> {
    /// Brings the model up to date and saves it. Gives it, and what it shows.
    pub(super) fn update_model(&mut self, makeup: &Makeup<'_>) -> Result<(Modelled, Findings)> {
        let (id, cut_by) = match makeup.host {
            Some(host) => (host.id, host.cut_by),
            None => (self.kb.totals.new_model(), None),
        };
        let afresh = cut_by.is_some() && (makeup.resuming || !makeup.departed.is_empty());
        let allowance =
            self.allowance().share(if cut_by.is_some() && !afresh { TOP_UP } else { 1 });
        allowance.phase(|| format!("the model of {} facts", makeup.facts()));
        let (earlier, rules) =
            (rules_among(makeup.kept.iter().chain(&makeup.departed)), makeup.rules());
        let mut model = Model::open(
            (&self.kb.shelf, id),
            &earlier,
            std::mem::take(&mut self.lexicon),
            &allowance,
        )?;
        let spans = makeup.arrived.iter().filter_map(|piece| piece.terms);
        let interned =
            Vec::from_iter(spans.map(|(start, end)| &self.cells[start as usize..end as usize]));
        let others = makeup.arrived.iter().filter(|piece| piece.terms.is_none());
        let (added, removed) = (facts_among(others), facts_among(makeup.departed.iter()));
        let edit = Edit {
            rules: makeup.has_new_rules().then_some(&rules),
            added: &added,
            interned: &interned,
            removed: &removed,
            afresh,
        };
        let mut cut_by = model.update(&edit, &earlier)?.err().or(cut_by.filter(|_| !afresh));
        drop(interned);
        let ([gained, lost], confirmed) = (model.gained_and_lost()?, model.confirmed()?);
        self.save(&mut model, Moves { id, gained, lost, confirmed })?;
        let (mut taxonomy, mut sketch) = (None, Sketch::default());
        if Taxonomy::suits(&rules, &mut model)? {
            let old = makeup.host.and_then(|host| host.taxonomy);
            let id = *taxonomy.insert(old.unwrap_or_else(|| self.kb.totals.new_model()));
            let earlier = if old.is_some() {
                makeup.has_new_rules().then_some(&earlier[..])
            } else {
                Some(&[][..])
            };
            allowance.phase(|| format!("the taxonomy of {} rules", rules.len()));
            let mut opened =
                Taxonomy::open((&self.kb.shelf, id), std::mem::take(model.lexicon()), &allowance)?;
            cut_by = cut_by.or(opened.update(earlier, &rules, afresh)?.err());
            let [gained, lost] = opened.gained_and_lost()?;
            self.save(&mut opened.model, Moves { id, gained, lost, confirmed: Vec::new() })?;
            sketch = opened.sketch()?.unwrap_or_default();
            *model.lexicon() = std::mem::take(opened.model.lexicon());
        }
        allowance.phase(|| "reading the outline off the model".into());
        let findings = model.outline(cut_by, sketch)?;
        self.lexicon = std::mem::take(model.lexicon());
        self.lexicon.truncate(self.kb.totals.terms);
        let (is_bounded, is_exact, has_rows) =
            (findings.is_bounded(), findings.is_exact, findings.rows.is_some());
        let (facts, listed) = (makeup.facts(), Vec::new());
        Ok((
            Modelled { id, taxonomy, facts, cut_by, is_bounded, is_exact, has_rows, listed },
            findings,
        ))
    }

    pub(super) fn save(&mut self, model: &mut Model, moves: Moves) -> Result<()> {
        self.allowance().phase(|| format!("packing a model of {} rows", model.size()));
        model.save(&mut self.kb.shelf)?;
        model.lexicon().save(&mut self.kb.shelf)?;
        self.kb.totals.terms = model.lexicon().len();
        self.moves.push(moves);
        Ok(())
    }

    /// Gives `part` the outline that its model shows, with what search finds between the bounds.
    /// Tells whether it has a model, if either could.
    pub(super) fn outline_from(
        &self,
        part: &mut Part,
        (model, mut findings): (Modelled, Findings),
    ) -> Result<Option<bool>> {
        part.outline.basis = Basis::Model(model.clone().into());
        let mut taxonomy = model.taxonomy.map(|id| self.kb.open_taxonomy(id)).transpose()?;
        if let Some(taxonomy) = &mut taxonomy {
            self.leave_to_rows(taxonomy, &model, &mut findings)?;
        }
        let is_open = !findings.undecided.is_empty() || !findings.vital.is_empty();
        if findings.consistent != Some(false) && is_open {
            Premises::new(self.kb.clauses_of(part)?).settle(&mut findings, self.allowance())?;
        }
        let mut model = Modelled { listed: minimal(findings.listed), ..model };
        model.listed.sort_unstable_by(|a, b| a.literals().cmp(b.literals()));
        let mut census = Census::of(&model.listed);
        census.count(OutlineKind::Always, findings.rows.unwrap_or(0));
        if let Some(taxonomy) = taxonomy.as_mut().filter(|_| model.has_rows) {
            census.count(OutlineKind::Implies, taxonomy.count(model.empty_concepts())?);
        }
        let basis = Basis::Model(model.into());
        part.outline = Outlined { census, stopped_by: findings.stopped_by, basis };
        Ok(findings.consistent)
    }

    /// Takes the inclusions that `taxonomy` has out of `findings`, or if its rows cannot be members
    /// puts them all in.
    fn leave_to_rows(
        &self,
        taxonomy: &mut Taxonomy,
        model: &Modelled,
        findings: &mut Findings,
    ) -> Result<()> {
        for clauses in [&mut findings.listed, &mut findings.undecided] {
            for clause in std::mem::take(clauses) {
                let is_row = clause.len() == 2 && taxonomy.proves(&clause)?;
                clauses.extend((!is_row).then_some(clause));
            }
        }
        if !model.has_rows {
            let rows = self.kb.rows(
                &Modelled { has_rows: true, ..model.clone() },
                OutlineKind::Implies,
                &Filter::default(),
            )?;
            findings.listed.extend(rows.iter().flat_map(|rows| rows.clauses(None)));
        }
        Ok(())
    }
}
