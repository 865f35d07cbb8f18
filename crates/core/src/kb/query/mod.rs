//! Does a formula follow? A look-up among the primes where that settles it, otherwise search.

mod answers;
mod lookup;
mod models;
pub(super) mod premises;
mod question;
mod support;

pub use lookup::{Key, Lookup};
pub(crate) use premises::is_propositional;
pub(crate) use question::Question;

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::clausify;
use crate::engines::horn::{Model, ModelId, Taxonomy};
use crate::error::{Error, Result};
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Part, PartId};
use crate::kb::query::premises::Premises;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Clause, Formula, Literal};
use lookup::Finding;

/// Whether a formula follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds in every model of the axioms.
    Yes,
    /// It fails in some model of the axioms.
    No,
    /// A limit was reached first.
    Unknown(StopReason),
}

/// How a query was answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// By a look-up among the primes, or in the outline and the model behind it.
    Subsumption,
    /// By inference: in a model, by a SAT solver or by saturation.
    Search,
}

/// The answer to a query.
#[derive(Clone, Debug)]
pub struct Answer {
    verdict: Verdict,
    method: Method,
    primes: Vec<Clause>,
}

impl Answer {
    /// Whether the formula follows.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// How that was found.
    pub fn method(&self) -> Method {
        self.method
    }

    /// For a yes by subsumption, the compiled clauses that show it. A tautology needs none.
    pub fn primes(&self) -> &[Clause] {
        &self.primes
    }
}

impl KnowledgeBase {
    /// Whether `formula` follows from the axioms.
    pub fn query(&self, formula: &Formula, limits: &Limits) -> Result<Answer> {
        Inquiry::new(self).answer(formula, limits)
    }

    /// Answers one query after another, each within `limits`, sharing what search has learnt.
    pub fn query_each<'a>(
        &'a self,
        formulas: &'a [Formula],
        limits: &'a Limits,
    ) -> impl Iterator<Item = Result<Answer>> + 'a {
        let mut inquiry = Inquiry::new(self);
        formulas.iter().map(move |formula| inquiry.answer(formula, limits))
    }

    /// Values for the atoms under which the axioms hold and `formula` does not. Parts with variables
    /// or equations that the formula does not touch are left out.
    ///
    /// `None` if there are none, if a limit is reached, or if it touches variables or equations.
    pub fn counter_model(
        &self,
        formula: &Formula,
        limits: &Limits,
    ) -> Result<Option<Vec<Literal>>> {
        let goal = clausify::negation(formula)?;
        let mut ids = self.parts_touching(&goal)?;
        let needed = |(_, part): &(PartId, Arc<Part>)| {
            part.compiled.is_ground() || part.is_table() || !part.consistent
        };
        ids.extend(self.parts.all()?.into_iter().filter(needed).map(|(id, _)| id));
        let mut model = Premises::of_parts(self, &ids)?.model(&goal, &Allowance::start(limits));
        if let Some(model) = &mut model {
            model.retain(|literal| !literal.predicate().is_definition());
            model.sort();
        }
        Ok(model)
    }

    /// Whether compiled clauses subsume all of `clauses`.
    pub(in crate::kb) fn subsumes_all(&self, clauses: &[Clause]) -> Result<bool> {
        let fresh = self.totals.next_part == 0 && clauses.iter().any(|c| !c.is_tautology());
        Ok(!fresh && matches!(self.look_up(clauses)?, Finding::Subsumed(_)))
    }

    fn look_up(&self, clauses: &[Clause]) -> Result<Finding<Vec<Clause>>> {
        let (mut primes, mut settled) = (Vec::new(), true);
        'clauses: for clause in clauses.iter().filter(|clause| !clause.is_tautology()) {
            let mut all_known = !clause.is_interpreted();
            for id in self.parts_holding(clause)? {
                let part = self.part(id)?;
                let found = part.subsuming(clause);
                if let Ok(Some(prime)) = found {
                    primes.extend((!primes.contains(&prime)).then_some(prime));
                    continue 'clauses;
                }
                all_known &= found.is_ok()
                    && part.compiled.status() == Status::Complete
                    && !part.is_shelved();
            }
            if all_known {
                return Ok(Finding::Refused);
            }
            settled = false;
        }
        Ok(if settled { Finding::Subsumed(primes) } else { Finding::Unsettled })
    }
}

/// A run of queries on one knowledge base.
pub(crate) struct Inquiry<'a> {
    kb: &'a KnowledgeBase,
    lookup: Lookup<'a>,
    /// The parts that were searched last.
    premises: Option<(BTreeSet<PartId>, Premises)>,
    models: FxHashMap<PartId, Model>,
    taxonomies: FxHashMap<ModelId, Taxonomy>,
    consistent: Option<Result<bool, StopReason>>,
}

impl<'a> Inquiry<'a> {
    pub fn new(kb: &'a KnowledgeBase) -> Self {
        Inquiry {
            kb,
            lookup: kb.lookup(),
            premises: None,
            models: FxHashMap::default(),
            taxonomies: FxHashMap::default(),
            consistent: None,
        }
    }

    fn answer(&mut self, formula: &Formula, limits: &Limits) -> Result<Answer> {
        self.answer_lazily(formula, LazyCell::new(|| Allowance::start(limits)))
    }

    pub fn answer_within(&mut self, formula: &Formula, allowance: &Allowance) -> Result<Answer> {
        self.answer_lazily(formula, allowance)
    }

    fn look_up(&mut self, formula: &Formula) -> Result<Finding<Vec<Clause>>> {
        if !self.kb.totals.inconsistent.is_empty() {
            return Ok(Finding::Subsumed(vec![Clause::empty()]));
        }
        match self.lookup.consult(formula)? {
            Finding::Subsumed(prime) => Ok(Finding::Subsumed(Vec::from_iter(prime))),
            Finding::Refused => Ok(Finding::Refused),
            Finding::Unsettled => match clausify::equivalent(formula) {
                Some(clauses) => self.kb.look_up(&clauses),
                None => Ok(Finding::Unsettled),
            },
        }
    }

    /// Starting an allowance would take a good share of a look-up's time, so only search does it.
    fn answer_lazily(
        &mut self,
        formula: &Formula,
        allowance: impl Deref<Target = Allowance>,
    ) -> Result<Answer> {
        let mut finding = self.look_up(formula)?;
        if matches!(finding, Finding::Unsettled) {
            finding = match self.consult_models(formula, &allowance)? {
                Finding::Subsumed(None) => {
                    return Ok(Answer {
                        verdict: Verdict::Yes,
                        method: Method::Search,
                        primes: Vec::new(),
                    });
                }
                Finding::Subsumed(Some(members)) => Finding::Subsumed(members),
                Finding::Refused => Finding::Refused,
                Finding::Unsettled => Finding::Unsettled,
            };
        }
        let (mut deniable, mut method) = match finding {
            Finding::Subsumed(primes) => {
                return Ok(Answer { verdict: Verdict::Yes, method: Method::Subsumption, primes });
            }
            Finding::Refused => (Ok(true), Method::Subsumption),
            Finding::Unsettled => (self.search(formula, &allowance)?, Method::Search),
        };
        // A contradiction in any other part would make the formula follow after all.
        if deniable == Ok(true) && !self.kb.totals.doubtful.is_empty() {
            (deniable, method) = (self.is_consistent(&allowance)?, Method::Search);
        }
        let verdict = match deniable {
            Ok(true) => Verdict::No,
            Ok(false) => Verdict::Yes,
            Err(StopReason::Interrupted) => return Err(Error::Interrupted),
            Err(reason) => Verdict::Unknown(reason),
        };
        Ok(Answer { verdict, method, primes: Vec::new() })
    }

    /// Whether the parts that `formula` touches have a model in which it fails.
    fn search(
        &mut self,
        formula: &Formula,
        allowance: &Allowance,
    ) -> Result<Result<bool, StopReason>> {
        let goal = clausify::negation(formula)?;
        let ids = self.kb.parts_touching(&goal)?;
        let mut premises = match self.premises.take() {
            Some((known, premises)) if known == ids => premises,
            _ => Premises::of_parts(self.kb, &ids)?,
        };
        let found = premises.allow(&goal, allowance);
        // Such a model is one of the doubtful parts too, if they were all among those searched.
        if found == Ok(true) && self.kb.totals.doubtful.iter().all(|id| ids.contains(id)) {
            self.consistent = Some(Ok(true));
        }
        self.premises = Some((ids, premises));
        Ok(found)
    }

    /// Whether every part has a model.
    pub fn is_consistent(&mut self, allowance: &Allowance) -> Result<Result<bool, StopReason>> {
        let totals = &self.kb.totals;
        if !totals.inconsistent.is_empty() || totals.doubtful.is_empty() {
            return Ok(Ok(totals.inconsistent.is_empty()));
        }
        if let Some(known) = self.consistent {
            return Ok(known);
        }
        let mut premises = Premises::of_parts(self.kb, &totals.doubtful.iter().copied().collect())?;
        Ok(*self.consistent.insert(premises.allow(&[], allowance)))
    }
}
