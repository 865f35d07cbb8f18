//! Adding rules to a large ontology without reading those that it has.
//!
//! Where there are no individuals, the part's own model is empty and stays so. If the taxonomy also
//! leaves nothing open, it is all that a change has to bring up to date.

use super::build::{Builder, Job, shelve};
use super::modelling::{Makeup, Moves};
use crate::engines::horn::{Model, Sketch, Taxonomy, is_inert};
use crate::error::Result;
use crate::kb::Aim;
use crate::kb::parts::{Modelled, Part};
use crate::kb::tuning::change_build::SAMPLE;
use crate::logic::Clause;

impl Builder<'_> {
    /// The part that `job` makes, if it is such a change.
    pub(super) fn extend_taxonomy(&mut self, job: &Job) -> Result<Option<Part>> {
        let (Some((host, 0)), [_], []) = (&job.host, &job.joined[..], &job.departed[..]) else {
            return Ok(None);
        };
        let Some(modelled @ &Modelled { taxonomy: Some(id), cut_by: None, .. }) = host.model()
        else {
            return Ok(None);
        };
        let makeup = Makeup {
            arrived: job.loose.iter().map(|loose| &loose.piece).collect(),
            ..Makeup::default()
        };
        let (rules, allowance) = (makeup.rules(), self.allowance().clone());
        let is_plain = |rule: &Clause| is_inert(rule) && !rule.is_interpreted();
        let is_resting = host.is_shelved() && host.inputs.len() > SAMPLE && !allowance.is_raised();
        if !is_resting
            || self.aim == Aim::Primes
            || makeup.facts() > 0
            || !rules.iter().all(is_plain)
        {
            return Ok(None);
        }
        let mut model =
            Model::open((&self.kb.shelf, modelled.id), &[], self.lexicon.clone(), &allowance)?;
        if model.size() > 0 || !modelled.is_exact {
            return Ok(None);
        }
        allowance.phase(|| format!("extending a taxonomy by {} rules", rules.len()));
        let lexicon = std::mem::take(model.lexicon());
        let mut taxonomy = Taxonomy::open((&self.kb.shelf, id), lexicon, &allowance)?;
        if taxonomy.extend(&rules)? != Ok(Some(())) {
            return Ok(None);
        }
        let [gained, lost] = taxonomy.gained_and_lost()?;
        let Some(sketch) = taxonomy.sketch()?.ok().filter(Sketch::is_all) else { return Ok(None) };
        self.save(&mut taxonomy.model, Moves { id, gained, lost, confirmed: Vec::new() })?;
        self.lexicon = std::mem::take(taxonomy.model.lexicon());
        let (gained, lost, confirmed) = Default::default();
        self.moves.push(Moves { id: modelled.id, gained, lost, confirmed });
        let mut part = shelve(&makeup, Some(host), host.compiled.status());
        part.inputs.splice(..0, host.inputs.iter().copied());
        part.inputs.sort();
        *model.lexicon() = self.kb.lexicon();
        let consistent =
            self.outline_from(&mut part, (modelled.clone(), model.outline(None, sketch)?))?;
        self.conclude(part, consistent).map(Some)
    }
}
