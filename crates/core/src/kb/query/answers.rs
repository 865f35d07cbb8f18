//! The answers to a question, by the cheapest of three ways that is known to give them all.
//!
//! Mostly they are a join of facts that are stored already. If an answer can rest on a choice
//! between cases, or has variables, the question becomes a rule in a throw-away model of the parts
//! that it touches. What that leaves open is searched for.

use std::sync::Arc;

use super::premises::Premises;
use super::question::Question;
use crate::engines::horn::{Edit, Findings, Model};
use crate::engines::sat::short_primes;
use crate::engines::search::instances;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::outline::shapes::minimal;
use crate::kb::parts::{Basis, Part};
use crate::limits::{Allowance, Status, StopReason};
use crate::logic::{Atom, Clause, Filter, Formula, Literal, Symbol};

impl KnowledgeBase {
    /// The most general instances of the question's head that follow, as listed units. The
    /// knowledge base is not known to be inconsistent, and may be known to be `consistent`.
    pub(crate) fn answers(
        &self,
        question: &Question,
        consistent: bool,
        allowance: &Allowance,
    ) -> Result<Findings> {
        let parts = self.parts_asked(question)?;
        let (mut found, is_all) = self.join(question, &parts, allowance)?;
        if is_all {
            return Ok(found);
        }
        let (premises, stopped_by) = self.premises(question, &parts, consistent, allowance)?;
        let mut more = self.model_of(question, &premises, &parts, allowance)?;
        if more.stopped_by.is_some() {
            let search = |premises: &[Clause], allowance| {
                instances(&[premises, &[question.rule()]].concat(), &question.head(), allowance)
            };
            let (mut atoms, stopped_by) = search(&premises, allowance);
            if stopped_by.is_some() && question.atoms.len() == 1 {
                // The join has left out the stored facts that have variables.
                let stored = parts.iter().flat_map(|part| part.units());
                let general = stored.filter(|unit| !unit.is_ground() && is_about(unit, question));
                atoms.extend(search(&Vec::from_iter(general), &allowance.for_reading()).0);
            }
            let (unnamed, named): (Vec<_>, Vec<_>) =
                atoms.into_iter().partition(|atom| atom.symbols().any(Symbol::is_introduced));
            more.listed
                .extend(named.into_iter().map(|atom| Clause::new([Literal::new(true, atom)])));
            (more.stopped_by, more.has_unnamed) =
                (stopped_by, more.has_unnamed || !unnamed.is_empty());
        }
        found.listed.append(&mut more.listed);
        let (listed, has_unnamed) = (minimal(found.listed), found.has_unnamed || more.has_unnamed);
        Ok(Findings { listed, has_unnamed, stopped_by: stopped_by.or(more.stopped_by), ..more })
    }

    /// Whether `formula` follows from the parts that it touches, if it only says that something
    /// exists and their models can tell.
    pub(super) fn has_witness(
        &self,
        formula: &Formula,
        allowance: &Allowance,
    ) -> Result<Option<bool>> {
        let Some(question) = Question::of(formula).filter(|question| question.shown.is_empty())
        else {
            return Ok(None);
        };
        let parts = self.parts_asked(&question)?;
        if parts.iter().all(|part| part.model().is_none()) {
            return Ok(None);
        }
        let (mut found, is_all) = self.join(&question, &parts, allowance)?;
        if !is_all && found.listed.is_empty() {
            let (premises, _) = self.premises(&question, &parts, true, allowance)?;
            found = self.model_of(&question, &premises, &parts, allowance)?;
        }
        Ok(Some(!found.listed.is_empty()).filter(|&follows| follows || found.stopped_by.is_none()))
    }

    fn parts_asked(&self, question: &Question) -> Result<Vec<Arc<Part>>> {
        self.parts_touching(&[question.denial()])?.into_iter().map(|id| self.part(id)).collect()
    }

    /// The answers that the facts of `parts` give, and whether there can be no others.
    fn join(
        &self,
        question: &Question,
        parts: &[Arc<Part>],
        allowance: &Allowance,
    ) -> Result<(Findings, bool)> {
        let rule = [question.rule()];
        if rule[0].has_equality() {
            return Ok((Findings::default(), false));
        }
        // An answer without hidden variables is one for each atom, so the outline has all it takes.
        let is_plain = question.hidden.is_empty() && !rule[0].symbols().any(Symbol::is_introduced);
        // The stored instances of one atom are only read, so no limit may hide them.
        let allowance =
            if question.atoms.len() == 1 { &allowance.for_reading() } else { allowance };
        let (mut model, mut units) =
            (Model::scratch(&self.shelf, self.lexicon(), allowance)?, Vec::new());
        let mut is_all = true;
        for part in parts {
            let is_outlined = is_plain && part.outline.stopped_by.is_none();
            units.extend(part.units());
            is_all &= match &part.outline.basis {
                Basis::Model(own) => {
                    own.has_rows && model.borrow(own.id, &rule[0])? && (own.is_exact || is_outlined)
                }
                Basis::Short(_) => is_outlined,
                Basis::Primes | Basis::Missing => {
                    let is_unit = part.compiled.is_ground() && part.tally.lengths().eq([1]);
                    let may_factor = part
                        .compiled
                        .listed()
                        .iter()
                        .any(|prime| prime.len() > 1 && is_about(prime, question));
                    part.compiled.status() == Status::Complete
                        && (is_plain && !may_factor || is_unit)
                }
            };
        }
        units.retain(|unit| is_about(unit, question));
        is_all &= units.iter().all(Clause::is_ground);
        let facts =
            Vec::from_iter(units.iter().flat_map(Clause::atoms).filter(|atom| atom.is_ground()));
        let stopped_by = model
            .update(&Edit { rules: Some(&rule), added: &facts, ..Edit::default() }, &[])?
            .err();
        let found = model.answers(question.head().predicate(), stopped_by)?;
        Ok((found, is_all))
    }

    /// Clauses that give the same answers as `parts`, and the limit that kept them from it.
    fn premises(
        &self,
        question: &Question,
        parts: &[Arc<Part>],
        consistent: bool,
        allowance: &Allowance,
    ) -> Result<(Vec<Clause>, Option<StopReason>)> {
        let (mut premises, mut stopped_by) = (Vec::new(), None);
        for part in parts {
            let (units, status) = (part.compiled.of_length(1), part.compiled.status());
            let needs_all = !question.hidden.is_empty() || part.is_shelved();
            if needs_all || status != Status::Complete && !part.compiled.is_ground() {
                premises.extend(self.clauses_of(part)?.into_iter().chain(units));
            } else if status == Status::Complete {
                let longer = part
                    .compiled
                    .listed()
                    .iter()
                    .filter(|prime| prime.len() > 1 && is_about(prime, question));
                premises.extend(units.chain(longer.cloned()));
            } else if consistent || part.consistent {
                let filter = Filter::default()
                    .max_len(1)
                    .over(question.atoms.iter().map(|atom| atom.predicate().name()));
                let all_units = short_primes(&self.clauses(&part.inputs)?, &filter, allowance);
                stopped_by = stopped_by.or(all_units.as_ref().err().copied());
                premises.extend(all_units.unwrap_or_else(|_| units.collect()));
            } else {
                stopped_by = stopped_by.or(status.stopped_by());
                premises.extend(units);
            }
        }
        Ok((premises, stopped_by))
    }

    /// The answers in a model of `premises`, unless that of one of their `parts` was too large.
    fn model_of(
        &self,
        question: &Question,
        premises: &[Clause],
        parts: &[Arc<Part>],
        allowance: &Allowance,
    ) -> Result<Findings> {
        let mut cuts = parts.iter().filter_map(|part| part.model()?.cut_by);
        if let Some(reason) = cuts.find(|&reason| !allowance.may_pass(reason)) {
            return Ok(Findings { stopped_by: Some(reason), ..Findings::default() });
        }
        let clauses = [premises, &[question.rule()]].concat();
        let (mut model, stopped_by) = self.scratch_model(&clauses, allowance)?;
        let mut found = model.answers(question.head().predicate(), stopped_by)?;
        if found.consistent == Some(false) {
            found = Findings {
                listed: vec![Clause::new([Literal::new(true, question.head())])],
                ..Findings::default()
            };
        } else if found.stopped_by.is_none() && !found.is_complete() {
            Premises::new(clauses).settle(&mut found, allowance)?;
        }
        Ok(found)
    }

    /// A throw-away model whose rules are those of `clauses` that are no [facts](Clause::fact), and the
    /// limit that cut it.
    pub(crate) fn scratch_model(
        &self,
        clauses: &[Clause],
        allowance: &Allowance,
    ) -> Result<(Model, Option<StopReason>)> {
        let rules =
            Vec::from_iter(clauses.iter().filter(|clause| clause.fact().is_none()).cloned());
        let facts: Vec<&Atom> = clauses.iter().filter_map(Clause::fact).collect();
        let mut model = Model::scratch(&self.shelf, self.lexicon(), allowance)?;
        let stopped_by = model
            .update(&Edit { rules: Some(&rules), added: &facts, ..Edit::default() }, &[])?
            .err();
        Ok((model, stopped_by))
    }
}

/// Whether `prime` or a factor of it could be an instance of an atom of `question`. A prime subsumes
/// its factors, as `p(X,Y) | p(Y,X)` does `p(X,X)`, so they are no primes themselves.
fn is_about(prime: &Clause, question: &Question) -> bool {
    let is_of = |atom: &Atom| {
        prime.literals().iter().all(|l| l.positive && l.predicate() == atom.predicate())
    };
    (prime.len() == 1 || !prime.is_ground()) && question.atoms.iter().any(is_of)
}
