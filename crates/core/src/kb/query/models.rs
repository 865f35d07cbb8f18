//! Clause queries that the parts settle without search: by their primes, outlines and models.

use std::collections::hash_map;

use super::Inquiry;
use super::lookup::Finding;
use crate::clausify;
use crate::error::Result;
use crate::kb::outline::shapes::is_about_a_predicate;
use crate::kb::parts::{Basis, Link, Modelled, Part, PartId};
use crate::limits::{Allowance, Status};
use crate::logic::{Clause, Formula};

impl Inquiry<'_> {
    /// What the parts say of `formula`. If it follows and is just facts, those come with it.
    pub(super) fn consult_models(
        &mut self,
        formula: &Formula,
        allowance: &Allowance,
    ) -> Result<Finding<Option<Vec<Clause>>>> {
        let Some(mut clauses) = clausify::equivalent(formula) else {
            return Ok(match self.kb.has_witness(formula, allowance)? {
                Some(true) => Finding::Subsumed(None),
                Some(false) => Finding::Refused,
                None => Finding::Unsettled,
            });
        };
        clauses.retain(|clause| !clause.is_tautology());
        let mut is_settled = true;
        for clause in &clauses {
            match self.follows(clause, allowance)? {
                Some(false) => return Ok(Finding::Refused),
                answer => is_settled &= answer.is_some(),
            }
        }
        let is_fact = |clause: &Clause| {
            clause.is_ground() && matches!(clause.literals(), [only] if only.positive)
        };
        Ok(if is_settled {
            Finding::Subsumed(clauses.iter().all(is_fact).then_some(clauses))
        } else {
            Finding::Unsettled
        })
    }

    /// Whether `clause` follows from one of the parts that it touches, if they can tell. Parts do
    /// not interact, so it then follows from no others either, if those have a model.
    pub(in crate::kb) fn follows(
        &mut self,
        clause: &Clause,
        allowance: &Allowance,
    ) -> Result<Option<bool>> {
        if clause.has_tests() {
            let Some(instance) = clause.tested_instance() else { return Ok(None) };
            let is_refuted =
                !instance.is_tautology() && self.follows(&instance, allowance)? == Some(false);
            return Ok(is_refuted.then_some(false));
        }
        let mut is_settled = !clause.has_equality();
        for id in self.kb.parts_holding(clause)? {
            let mut own = Vec::new();
            for literal in clause.literals() {
                let is_own =
                    self.kb.owner(Link::of(&literal.atom))?.is_some_and(|(_, owner)| owner == id);
                own.extend(is_own.then(|| literal.clone()));
            }
            match self.follows_from(id, &*self.kb.part(id)?, &Clause::new(own), allowance)? {
                Some(true) => return Ok(Some(true)),
                answer => is_settled &= answer.is_some(),
            }
        }
        Ok(is_settled.then_some(false))
    }

    /// Whether `clause`, which no listed member subsumes, follows, if it has the shape of one that
    /// says what a predicate implies. This reads no rule.
    fn look_in_outline(
        &mut self,
        part: &Part,
        model: &Modelled,
        clause: &Clause,
    ) -> Result<Option<bool>> {
        if let Some(id) = model.taxonomy.filter(|_| clause.len() == 2) {
            let taxonomy = match self.taxonomies.entry(id) {
                hash_map::Entry::Occupied(open) => open.into_mut(),
                hash_map::Entry::Vacant(place) => place.insert(self.kb.open_taxonomy(id)?),
            };
            if taxonomy.proves(clause)? {
                return Ok(Some(true));
            }
        }
        let is_decisive = model.has_rows
            && part.outline.stopped_by.is_none()
            && is_about_a_predicate(&clause.tidied());
        Ok(is_decisive.then_some(false))
    }

    fn follows_from(
        &mut self,
        id: PartId,
        part: &Part,
        clause: &Clause,
        allowance: &Allowance,
    ) -> Result<Option<bool>> {
        let found = part.subsuming(clause);
        if matches!(found, Ok(Some(_))) {
            return Ok(Some(true));
        }
        let is_decisive = match &part.outline.basis {
            Basis::Model(modelled) => {
                if let Some(follows) = self.look_in_outline(part, modelled, clause)? {
                    return Ok(Some(follows));
                }
                let model = match self.models.entry(id) {
                    hash_map::Entry::Occupied(open) => open.into_mut(),
                    hash_map::Entry::Vacant(place) => {
                        place.insert(self.kb.open_model(part, modelled, allowance)?.0)
                    }
                };
                model.allow(allowance);
                let follows = model.entails(clause)?.ok().flatten();
                return Ok(follows.filter(|&follows| follows || modelled.is_bounded));
            }
            Basis::Short(short) => clause.len() <= 2 && short.status() == Status::Complete,
            Basis::Primes | Basis::Missing => part.compiled.status() == Status::Complete,
        };
        Ok((is_decisive && found.is_ok()).then_some(false))
    }
}
