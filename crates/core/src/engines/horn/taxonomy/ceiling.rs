//! What more could follow than a taxonomy proves.
//!
//! All that a node reaches in the upper bound is a model, unless it reaches a broken constraint or a
//! hard clause. A disjunction that is not met is met by supposing one of its options. Each way of
//! choosing gives another model, and only what they all have can follow.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Taxonomy;
use super::read::Head;
use crate::engines::horn::join::Work;
use crate::engines::horn::relation::mark;
use crate::engines::horn::tuning::taxonomy_ceiling::WAYS;
use crate::shelf::TermId;

#[derive(Default)]
pub(super) struct Ceiling {
    /// What each predicate implies in the models, and is not proved to.
    pub open: BTreeMap<TermId, BTreeSet<Head>>,
    /// The predicates that have no model, and the top concept if that has none.
    pub unsure: BTreeSet<TermId>,
}

impl Ceiling {
    /// Keeps what `other` allows too.
    fn meet(&mut self, mut other: Ceiling) {
        for (predicate, heads) in
            self.open.iter_mut().filter(|(own, _)| !other.unsure.contains(own))
        {
            heads.retain(|head| {
                other.open.get(predicate).is_some_and(|theirs| theirs.contains(head))
            });
        }
        for predicate in self.unsure.extract_if(.., |predicate| !other.unsure.contains(predicate)) {
            self.open.extend(other.open.remove_entry(&predicate));
        }
    }
}

impl Taxonomy {
    pub(super) fn ceiling(&mut self) -> Work<Ceiling> {
        let upper = if self.select("_ A, twofold A", &[])?.is_empty() { "" } else { "+" };
        let mut lowest: Option<Ceiling> = None;
        for way in 0..WAYS {
            self.model.supposed = Some(Vec::new());
            let found = self.choose(way, upper).and_then(|stuck| self.above(stuck, upper));
            let has_chosen = !self.model.supposed().is_empty();
            self.model.end_supposition();
            match &mut lowest {
                Some(lowest) => lowest.meet(found?),
                None => lowest = Some(found?),
            }
            if !has_chosen {
                break;
            }
        }
        Ok(lowest.unwrap_or_default())
    }

    /// Meets every disjunction in this `way`. Gives the nodes that other hard clauses could touch.
    fn choose(&mut self, way: usize, upper: &str) -> Work<Vec<TermId>> {
        let (label, mut seen, mut stuck) =
            (self.relation(&format!("label{upper}"), 2)?, FxHashSet::default(), Vec::new());
        loop {
            let mut risks = self.select(&format!("_ N C, risk{upper} N C"), &[])?;
            risks.retain(|risk| seen.insert(risk.clone()));
            if risks.is_empty() {
                return Ok(stuck);
            }
            for risk in risks {
                let options = self.column("_ B, option 1 B", &risk)?;
                let relations = &mut self.model.joiner.relations;
                let labels =
                    options.iter().map(|&option| relations.fact(label, &[risk[0], option]));
                let labels = labels.collect::<Result<Vec<_>, _>>()?;
                if labels.is_empty() {
                    stuck.push(risk[0]);
                } else if !labels.iter().any(|&label| relations.is(label, mark::HOLDS)) {
                    self.model.assert(labels[way % labels.len()]);
                    self.model.saturate()?;
                }
            }
        }
    }

    /// The ceiling that the upper bound gives as it is now, where these nodes are `stuck`.
    fn above(&mut self, mut stuck: Vec<TermId>, upper: &str) -> Work<Ceiling> {
        stuck.extend(self.column(&format!("_ N, crowded{upper} N"), &[])?);
        stuck.extend(self.column(&format!("_ N, label{upper} N F"), &[])?);
        let (mut dirty, mut ceiling) = (FxHashSet::default(), Ceiling::default());
        while let Some(node) = stuck.pop() {
            if dirty.insert(node) {
                stuck.extend(self.column(&format!("_ N, has A R 0, label{upper} N A"), &[node])?);
                ceiling.unsure.extend(self.column("_ 0, class 0", &[node])?);
            }
        }
        ceiling.unsure.extend(dirty.get(&self.names.top));
        for (class, head) in
            self.open_for_classes(upper)?.into_iter().filter(|(class, _)| !dirty.contains(class))
        {
            ceiling.open.entry(class).or_default().insert(head);
        }
        for row in self.select("_ R N W, pair R N W", &[])? {
            let (role, ends) = (row[0], [row[1], row[2]]);
            if ends.iter().any(|end| dirty.contains(end)) {
                ceiling.unsure.insert(role);
            } else if !upper.is_empty() {
                let [sure, all] =
                    [self.heads(ends, "")?, self.heads(ends, upper)?].map(BTreeSet::from_iter);
                ceiling.open.insert(role, &all - &sure);
            }
        }
        Ok(ceiling)
    }

    /// What only the upper bound says of the user's concepts. A link from a node to itself may be
    /// one from an individual to itself, unless the model can be unravelled to a tree.
    fn open_for_classes(&mut self, upper: &str) -> Work<Vec<(TermId, Head)>> {
        let (mut open, [lower, both]) =
            (Vec::new(), [self.relation("isa", 2)?, self.relation(&format!("isa{upper}"), 2)?]);
        let relations = &mut self.model.joiner.relations;
        if relations[lower].extent != relations[both].extent {
            for fact in relations.facts(both, mark::HOLDS)? {
                let pair = relations.tuple(fact).to_vec();
                open.extend(
                    relations
                        .find(lower, &pair, mark::HOLDS)?
                        .is_none()
                        .then(|| (pair[0], (pair[1], vec![0]))),
                );
            }
        }
        if !upper.is_empty() || !self.select("_ R, twice R S", &[])?.is_empty() {
            let loops = self.select(
                &format!("_ A S, link{upper} A R A, class A, within R S, pair S N W"),
                &[],
            )?;
            open.extend(loops.into_iter().map(|row| (row[0], (row[1], vec![0, 0]))));
        }
        Ok(open)
    }
}
