//! The firings that a fact of the lower bound rests on.

use rustc_hash::FxHashMap;

use super::backward::{Backward, Candidate};
use super::join::Work;
use super::relation::mark;
use super::relations::{Bound, Fact};
use super::split::{KEY, REST};
use super::{Limited, Model, limited};
use crate::error::Result;
use crate::logic::{Atom, Clause};
use crate::shelf::Lexicon;

/// Why a fact holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    Told,
    Assumed,
    /// The rule with this index.
    Rule(usize),
    /// It is another with equals put for equals.
    Equality,
}

pub(crate) struct Firing {
    /// `None` for a broken constraint.
    pub atom: Option<Atom>,
    pub ground: Ground,
    /// The indexes of earlier firings.
    pub premises: Vec<usize>,
}

impl Model {
    /// Firings that lead from the body of `clause` to a head, or else to a broken constraint.
    /// There are none unless the lower bound has that.
    pub fn derivation(&mut self, clause: &Clause) -> Limited<Vec<Firing>> {
        self.prepare()?;
        let supposition = self.supposition(clause)?;
        let falsum = self.joiner.relations.of(self.builtins.falsum, Bound::Lower)?;
        let falsum = self.joiner.relations.fact(falsum, &[])?;
        limited(self.supposing(&supposition, |model, _| {
            let mut goals = supposition.heads.iter().chain([&falsum]);
            match goals.find(|&&goal| model.joiner.relations.is(goal, mark::HOLDS)) {
                Some(&goal) => {
                    let search = model.search_back(goal, &supposition.body)?;
                    Ok(model.firings(&search)?)
                }
                None => Ok(Vec::new()),
            }
        }))
    }

    /// The facts of the user's from which `goal` is derived.
    pub(super) fn told_behind(&mut self, goal: Fact) -> Work<Vec<Fact>> {
        let search = self.search_back(goal, &[])?;
        let told = search.needed().into_iter().filter(|candidate| candidate.rule.is_none());
        Ok(told.map(|candidate| search.fact(candidate.head)).collect())
    }

    fn search_back(&mut self, goal: Fact, assumed: &[Fact]) -> Work<Backward> {
        // That a term exists, or that a key is wanted, needs no reason.
        let (relations, mut counts) = (&mut self.joiner.relations, Vec::new());
        for relation in relations.each() {
            let term = relations.symbol(relation);
            let symbol = relations.lexicon().symbol(term)?;
            counts.push(
                term != self.builtins.thing
                    && symbol.is_predicate()
                    && !Lexicon::is_reserved(&symbol, KEY),
            );
        }
        let mut search = Backward::assuming(assumed);
        self.is_derivable(goal, (&mut search, usize::MAX), |fact| counts[fact.relation.index()])?;
        Ok(search)
    }

    /// The firings that the goal of `search` rests on, with the halves of a split rule as one.
    fn firings(&mut self, search: &Backward) -> Result<Vec<Firing>> {
        let (mut firings, mut stands_for) = (Vec::new(), FxHashMap::<usize, Vec<usize>>::default());
        for &Candidate { head, rule, ref premises, .. } in search.needed() {
            let (fact, relations) = (search.fact(head), &mut self.joiner.relations);
            let premises =
                Vec::from_iter(premises.iter().flat_map(|premise| &stands_for[premise]).copied());
            let ground = match rule {
                Some(rule) => self.program.clauses[rule].map_or(Ground::Equality, Ground::Rule),
                None if relations.is(fact, mark::TOLD) => Ground::Told,
                None => Ground::Assumed,
            };
            let is_atom = relations.symbol(fact.relation) != self.builtins.falsum;
            let atom = is_atom.then(|| relations.atom(fact)).transpose()?;
            if atom.as_ref().is_some_and(|atom| Lexicon::is_reserved(atom.predicate(), REST)) {
                stands_for.insert(head, premises);
            } else {
                stands_for.insert(head, vec![firings.len()]);
                firings.push(Firing { atom, ground, premises });
            }
        }
        Ok(firings)
    }
}
