//! Questions as throw-away changes: assume the body of a clause about fresh constants, and look
//! for a head.

use super::doubt::Case;
use super::join::Work;
use super::relation::mark;
use super::relations::{Bound, Fact};
use super::{Limited, Model, limited};
use crate::error::Result;
use crate::logic::{Clause, Kind};
use crate::shelf::{Lexicon, TermId};

/// A clause, with fresh constants for its variables.
pub(super) struct Supposition {
    pub body: Vec<Fact>,
    pub heads: Vec<Fact>,
    /// What merely says that its terms exist.
    pub terms: Vec<Fact>,
}

impl Model {
    /// Whether `clause` follows, if the bounds can tell. A no is right only if the model is
    /// [bounded](super::Findings::is_bounded).
    pub fn entails(&mut self, clause: &Clause) -> Limited<Option<bool>> {
        self.prepare()?;
        limited(self.decide(clause))
    }

    pub(super) fn decide(&mut self, clause: &Clause) -> Work<Option<bool>> {
        let supposition = self.supposition(clause)?;
        let follows = self.supposing(&supposition, |model, new| {
            let relations = &model.joiner.relations;
            let is_met = supposition.heads.iter().any(|&head| relations.is(head, mark::HOLDS));
            if is_met || model.is_broken(Bound::Lower)? {
                return Ok(Some(true));
            }
            let (changed, mut denied) = (model.above(new)?, Vec::new());
            for &head in &supposition.heads {
                let (relations, upper) =
                    (&mut model.joiner.relations, model.program.upper(head.relation));
                let tuple = relations.tuple(head).to_vec();
                denied.extend(
                    (upper != head.relation).then(|| relations.fact(upper, &tuple)).transpose()?,
                );
            }
            let (candidates, is_candidate) = (&[], &|_: &Model, _| false);
            let ruling = model.settle(&Case {
                changed: &changed,
                denied: &denied,
                candidates,
                is_candidate,
            })?;
            Ok(ruling.consistent.map(|consistent| !consistent))
        })?;
        Ok(follows.filter(|&follows| follows || self.can_refute(clause, &supposition)))
    }

    /// Equality is a congruence only for the relations that the rules were translated for.
    fn can_refute(&self, clause: &Clause, Supposition { body, .. }: &Supposition) -> bool {
        let is_congruent = |fact: &Fact| !self.program.rules.reading(fact.relation).is_empty();
        let is_flat = clause.symbols().all(|symbol| symbol.is_predicate() || symbol.arity() == 0);
        !clause.is_interpreted()
            && !self.program.is_lossy
            && (!self.program.equates || is_flat && body.iter().all(is_congruent))
    }

    /// So many constants of which nothing is known.
    pub(super) fn strangers(&mut self, count: usize) -> Result<Vec<TermId>> {
        let stranger = |index| Lexicon::reserved(&format!("some{index}"), 0, Kind::Function);
        (0..count).map(|index| self.joiner.relations.lexicon().intern(&stranger(index))).collect()
    }

    pub(super) fn supposition(&mut self, clause: &Clause) -> Result<Supposition> {
        let (values, mut scratch) = (self.strangers(clause.var_count())?, Vec::new());
        let (mut body, mut heads, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for literal in clause.literals() {
            let fact = self.fact_of(&literal.atom, &values, &mut scratch)?;
            if literal.positive { &mut heads } else { &mut body }.push(fact);
            terms.extend(self.graphs_under(fact)?);
        }
        if self.program.is_open {
            let relations = &mut self.joiner.relations;
            let facts = body.iter().chain(&heads).chain(&terms);
            let things = Vec::from_iter(facts.flat_map(|&fact| relations.tuple(fact)).copied());
            let thing = relations.of(self.builtins.thing, Bound::Lower)?;
            for term in things {
                terms.push(relations.fact(thing, &[term])?);
            }
        }
        Ok(Supposition { body, heads, terms })
    }

    /// Shows `look` the model with the body assumed, and the facts that are new in it. That is no
    /// fixpoint if it has a head or a contradiction.
    pub(super) fn supposing<T>(
        &mut self,
        Supposition { body, heads, terms }: &Supposition,
        look: impl FnOnce(&mut Self, &[Fact]) -> Work<T>,
    ) -> Work<T> {
        let falsum = self.joiner.relations.of(self.builtins.falsum, Bound::Lower)?;
        let goals = [&heads[..], &[self.joiner.relations.fact(falsum, &[])?]].concat();
        self.supposed = Some(Vec::new());
        body.iter().chain(terms).for_each(|&fact| self.assert(fact));
        let result = self.saturate_until(&goals).and_then(|()| {
            let new = self.supposed().to_vec();
            look(self, &new)
        });
        self.end_supposition();
        result
    }

    /// The facts that have come to hold under the supposition.
    pub(super) fn supposed(&self) -> &[Fact] {
        self.supposed.as_deref().unwrap_or_default()
    }

    /// Adds `fact` to them without its consequences, unless it holds.
    pub(super) fn admit(&mut self, fact: Fact) -> bool {
        let is_new =
            self.supposed.is_some() && self.joiner.relations[fact.relation].set(fact.row, true);
        if is_new {
            self.reveal(fact);
        }
        is_new
    }

    /// Takes them back.
    pub(super) fn end_supposition(&mut self) {
        let supposed = self.supposed.take().unwrap_or_default();
        for fact in supposed.into_iter().chain(self.agenda.drain(..)).rev() {
            self.joiner.relations[fact.relation].withdraw(fact.row);
        }
    }

    /// Those of `facts` that the upper bound has, as it has them.
    pub(super) fn above(&mut self, facts: &[Fact]) -> Result<Vec<Fact>> {
        let (relations, mut above) = (&mut self.joiner.relations, Vec::new());
        for &fact in facts {
            let (upper, tuple) =
                (self.program.upper(fact.relation), relations.tuple(fact).to_vec());
            above.extend(relations.find(upper, &tuple, mark::HOLDS)?);
        }
        above.sort_unstable();
        above.dedup();
        Ok(above)
    }
}
