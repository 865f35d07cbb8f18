//! Why a fact follows, as a tree of rule firings.

use crate::engines::horn::Ground;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::limits::Allowance;
use crate::logic::{Axiom, Clause, Literal};

/// A fact, with the axiom that states it or derives it from others.
#[derive(Clone, Debug)]
pub struct Firing {
    fact: Clause,
    axiom: Option<Axiom>,
    premises: Vec<usize>,
}

impl Firing {
    /// The fact, or the empty clause where a constraint is broken.
    pub fn fact(&self) -> &Clause {
        &self.fact
    }

    /// The axiom. There is none where equals are put for equals.
    pub fn axiom(&self) -> Option<&Axiom> {
        self.axiom.as_ref()
    }

    /// The indexes of the earlier firings whose facts the axiom is applied to.
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }
}

impl KnowledgeBase {
    /// How the rules among `axioms` derive `goal`, a fact or the empty clause, if they do so
    /// without cases.
    pub(super) fn firings(
        &self,
        axioms: &[Axiom],
        goal: &Clause,
        allowance: &Allowance,
    ) -> Result<Vec<Firing>> {
        let owned = || {
            axioms
                .iter()
                .flat_map(|axiom| axiom.clauses().iter().map(move |clause| (clause, axiom)))
        };
        let (facts, rules): (Vec<_>, Vec<_>) =
            owned().partition(|(clause, _)| clause.fact().is_some());
        let facts = rustc_hash::FxHashMap::from_iter(facts);
        let clauses = Vec::from_iter(owned().map(|(clause, _)| clause.clone()));
        let firings =
            self.scratch_model(&clauses, allowance)?.0.derivation(goal)?.unwrap_or_default();
        let public = |firing: crate::engines::horn::Firing| {
            let fact = Clause::new(firing.atom.map(|atom| Literal::new(true, atom)));
            let axiom = match firing.ground {
                Ground::Told => facts.get(&fact).copied(),
                Ground::Rule(index) => Some(rules[index].1),
                Ground::Assumed | Ground::Equality => None,
            };
            Firing { axiom: axiom.cloned(), fact, premises: firing.premises }
        };
        Ok(firings.into_iter().map(public).collect())
    }
}
