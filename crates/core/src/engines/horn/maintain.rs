//! Keeping the least fixpoint as facts and rules come and go.
//!
//! Insertion is semi-naive, a fact at a time: INCRPI for unit resolvents, with the agenda as Σ.
//! Deletion is backward/forward (Motik, Nenov, Piro and Horrocks): a fact that has lost a premise
//! goes only if no derivation of it is left, and only then are its consequences doubted. A rule that
//! comes or goes is the same, starting from its instances.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::backward::Backward;
use super::bounds::Program;
use super::flatten::is_inert;
use super::join::{Halt, Joiner, Work};
use super::relation::mark;
use super::relations::{Bound, Fact};
use super::rules::Rule;
use super::{Limited, Model, limited};
use crate::engines::horn::tuning::maintain::{
    FACT_BYTES, MOST_DELETED, MOST_SALVAGED, NEW_FACT, TERM_BYTES,
};
use crate::error::Result;
use crate::limits::StopReason;
use crate::logic::{Atom, Clause};
use crate::shelf::TermId;

/// A change to a model.
#[derive(Default)]
pub(crate) struct Edit<'a> {
    /// All the rules, unless they stay as they are.
    pub rules: Option<&'a [Clause]>,
    pub added: &'a [&'a Atom],
    /// More to add, each as its predicate and its constants.
    pub interned: &'a [&'a [TermId]],
    pub removed: &'a [&'a Atom],
    /// Whether what was derived is to be derived again, as it must be if it is no fixpoint.
    pub afresh: bool,
}

impl Model {
    /// Makes the change. Where a limit stops it, the model has the user's facts and is sound, but
    /// is no fixpoint. `rules` are those that it was opened with.
    pub fn update(&mut self, edit: &Edit<'_>, rules: &[Clause]) -> Limited<()> {
        let was_empty = self.size() == 0;
        if !was_empty {
            self.prepare()?;
        }
        let earlier = if was_empty { Arc::default() } else { self.program.clone() };
        let rules = edit.rules.unwrap_or(rules);
        let mut terms = Vec::new();
        let untell = |atom: &&Atom| {
            let fact = self.fact_of(atom, &[], &mut terms)?;
            *self.joiner.relations.marks(fact) &= !mark::TOLD;
            Ok(fact)
        };
        let doubted = edit.removed.iter().map(untell).collect::<Result<Vec<_>>>()?;
        for atom in edit.added {
            let fact = self.fact_of(atom, &[], &mut terms)?;
            self.tell(fact, atom.cells().len() > terms.len())?;
        }
        for terms in edit.interned {
            let relation = self.joiner.relations.of(terms[0], Bound::Lower)?;
            let fact = self.joiner.relations.fact(relation, &terms[1..])?;
            self.tell(fact, false)?;
        }
        if self.size() == 0 && rules.iter().all(is_inert) {
            self.rules = Some(rules.to_vec());
            return Ok(Ok(()));
        } else if was_empty || edit.rules.is_some() || earlier.is_open || earlier.equates {
            self.translate(rules)?;
        }
        self.refuel(rules.len());
        // The terms of a retracted fact stay behind, which matters only if all things are equated.
        let afresh = edit.afresh || self.program.is_open && self.program.equates;
        self.catch_up(doubted, &earlier, afresh)
    }

    /// Takes these facts of the user's away and adds those, under the same program.
    pub(super) fn amend(
        &mut self,
        removed: Vec<Fact>,
        added: Vec<Fact>,
        afresh: bool,
    ) -> Limited<()> {
        removed.iter().for_each(|&fact| *self.joiner.relations.marks(fact) &= !mark::TOLD);
        added.into_iter().try_for_each(|fact| self.tell(fact, false))?;
        self.refuel(0);
        self.catch_up(removed, &self.program.clone(), afresh)
    }

    /// Makes it a fixpoint again. It was one of `earlier`, with the `doubted` facts told.
    fn catch_up(
        &mut self,
        doubted: Vec<Fact>,
        earlier: &Arc<Program>,
        afresh: bool,
    ) -> Limited<()> {
        let is_deleted = if afresh { Ok(false) } else { limited(self.delete(doubted, earlier))? };
        let result = match is_deleted {
            Ok(true) => limited(self.insert(earlier))?,
            Ok(false) => self.clear().and_then(|()| limited(self.insert(&Program::default())))?,
            Err(reason) => self.clear().map(|()| Err(reason))?,
        };
        if result.is_err() {
            self.salvage();
        }
        Ok(result)
    }

    /// The fact that `atom` is, whether or not it holds, with `values` for its variables.
    pub(super) fn fact_of(
        &mut self,
        atom: &Atom,
        values: &[TermId],
        terms: &mut Vec<TermId>,
    ) -> Result<Fact> {
        let relations = &mut self.joiner.relations;
        relations.lexicon().intern_atom(atom, values, terms)?;
        let relation = relations.of(terms[0], Bound::Lower)?;
        relations.fact(relation, &terms[1..])
    }

    /// The facts of the functions' graphs that the arguments of `fact` are made by.
    pub(super) fn graphs_under(&mut self, fact: Fact) -> Result<Vec<Fact>> {
        let relations = &mut self.joiner.relations;
        let (mut pending, mut graphs) = (relations.tuple(fact).to_vec(), Vec::new());
        while let Some(term) = pending.pop() {
            if let Some(parts) = relations.lexicon().parts(term)? {
                let graph = relations.of(parts[0], Bound::Lower)?;
                graphs.push(relations.fact(graph, &[&parts[1..], &[term]].concat())?);
                pending.extend(&parts[1..]);
            }
        }
        Ok(graphs)
    }

    fn tell(&mut self, fact: Fact, is_nested: bool) -> Result<()> {
        let graphs = if is_nested { self.graphs_under(fact)? } else { Vec::new() };
        for fact in graphs.into_iter().chain([fact]) {
            *self.joiner.relations.marks(fact) |= mark::TOLD;
            self.assert(fact);
        }
        Ok(())
    }

    pub(super) fn assert(&mut self, fact: Fact) {
        if self.joiner.relations[fact.relation].set(fact.row, true) {
            self.agenda.push_back(fact);
        }
    }

    /// Fires the rules that `earlier` did not have, and the facts on the agenda.
    fn insert(&mut self, earlier: &Program) -> Work {
        let program = self.program.clone();
        for rule in only_in(&program, earlier) {
            self.joiner
                .instances(rule, |joiner| joiner.fire(rule, |new| self.agenda.push_back(new)))?;
        }
        self.saturate()
    }

    /// Empties the agenda. The facts that are on it now go first. After them the newest does,
    /// whose neighbours are in the cache, unless there may be no end that way.
    pub(super) fn saturate(&mut self) -> Work {
        self.saturate_until(&[])
    }

    /// The same, but it ends at any of `goals`, which are sought breadth first.
    pub(super) fn saturate_until(&mut self, goals: &[Fact]) -> Work {
        let (program, mut oldest_first) = (self.program.clone(), self.agenda.len());
        let is_endless = self.may_be_endless() || !goals.is_empty();
        loop {
            let in_order = is_endless || oldest_first > 0;
            let next = if in_order { self.agenda.pop_front() } else { self.agenda.pop_back() };
            let Some(fact) = next else { return Ok(()) };
            oldest_first = oldest_first.saturating_sub(1);
            self.reveal(fact);
            if goals.contains(&fact) {
                return Ok(());
            }
            // Equating n terms takes n³ steps, which are wasted once there is a contradiction.
            if program.equates && self.supposed.is_none() && self.is_broken(Bound::Lower)? {
                return Err(Halt::Limit(StopReason::Effort));
            }
            let places = program.rules.guarded(fact.relation);
            self.joiner.budget.spend(places.len() as u64)?;
            for (place @ (rule, atom), guard) in places {
                if !self.joiner.admits(guard, fact)? {
                    continue;
                }
                let rule = &program.rules.all[rule];
                if rule.is_case && self.supposed.is_some() || !self.joiner.may_apply(rule) {
                    continue;
                }
                let first = self.plans.first_atom(place, rule, fact, &mut self.joiner)?;
                let fire =
                    |joiner: &mut Joiner| joiner.fire(rule, |new| self.agenda.push_back(new));
                self.joiner.instances_along((rule, atom), first, fact, fire)?;
            }
        }
    }

    /// Lets joins see a fact that has come to hold.
    #[inline]
    pub(super) fn reveal(&mut self, fact: Fact) {
        if let Some(supposed) = &mut self.supposed {
            *self.joiner.relations.marks(fact) |= mark::SUPPOSED;
            supposed.push(fact);
        }
        self.joiner.relations[fact.relation].show(fact.row);
    }

    /// Deletes what no longer follows for want of `doubted`, or of a rule that only `earlier` has.
    /// False if it gives up, because starting again is cheaper.
    fn delete(&mut self, mut doubted: Vec<Fact>, earlier: &Arc<Program>) -> Work<bool> {
        let most = MOST_DELETED.1 + (self.size() / MOST_DELETED.0) as usize;
        let doubt = |joiner: &mut Joiner, rule, doubted: &mut Vec<Fact>| {
            doubted.extend(joiner.head(rule, 0)?);
            Ok(true)
        };
        for rule in only_in(earlier, &self.program) {
            self.joiner.instances(rule, |joiner| doubt(joiner, rule, &mut doubted))?;
        }
        let mut search = Backward::default();
        while let Some(fact) = doubted.pop() {
            if !self.joiner.relations.is(fact, mark::VISIBLE) {
                continue;
            }
            match self.is_derivable(fact, (&mut search, most), |_| true)? {
                Some(true) => continue,
                Some(false) => {}
                None => return Ok(false),
            }
            for &(rule, atom) in earlier.rules.reading(fact.relation) {
                let rule = &earlier.rules.all[rule];
                self.joiner.instances_from((rule, atom), fact, |j| doubt(j, rule, &mut doubted))?;
            }
            self.joiner.relations[fact.relation].set(fact.row, false);
            self.joiner.relations[fact.relation].hide(fact.row);
        }
        Ok(true)
    }

    /// Leaves only the user's facts, on the agenda.
    fn clear(&mut self) -> Result<()> {
        let (relations, mut told) = (&mut self.joiner.relations, Vec::new());
        self.agenda.clear();
        for relation in relations.each() {
            let symbol = relations.symbol(relation);
            let is_graph = !relations.lexicon().symbol(symbol)?.is_predicate();
            for fact in relations.facts(relation, mark::HOLDS)? {
                told.extend((!is_graph && relations.is(fact, mark::TOLD)).then_some(fact));
                relations[relation].set(fact.row, false);
                relations[relation].hide(fact.row);
                *relations.marks(fact) &= !mark::TOLD;
            }
        }
        // The facts of a taxonomy have no graphs.
        let has_graphs = !self.program.is_fixed;
        told.into_iter().try_for_each(|fact| self.tell(fact, has_graphs))
    }

    /// Settles for what holds now, without so many new facts that saving would outlast the limit.
    fn salvage(&mut self) {
        let relations = &mut self.joiner.relations;
        self.agenda.drain(..).for_each(|fact| relations[fact.relation].show(fact.row));
        let mut kept = 0;
        for relation in &mut relations.all {
            for row in Vec::from_iter(relation.marked(mark::HOLDS)) {
                kept += u64::from(!relation.is(row, mark::TOLD | mark::HELD));
                if kept > MOST_SALVAGED && !relation.is(row, mark::TOLD | mark::HELD) {
                    relation.set(row, false);
                    relation.hide(row);
                }
            }
        }
    }
}

impl Joiner {
    /// Makes the head of this instance of `rule` hold, and hands it to `new` if it did not.
    #[inline]
    fn fire(&mut self, rule: &Rule, new: impl FnOnce(Fact)) -> Work<bool> {
        let Some(head) = self.head(rule, 0)? else { return Ok(true) };
        if self.relations[head.relation].set(head.row, true) {
            new(head);
            self.budget.spend(NEW_FACT)?;
            if head.row % 1024 == 0 && head.row > 0 {
                let rows: usize = self.relations.all.iter().map(|rows| rows.marks.len()).sum();
                let terms = self.relations.lexicon().in_memory();
                self.budget.allowance().hold(rows * FACT_BYTES + terms * TERM_BYTES)?;
            }
        }
        Ok(true)
    }
}

/// The rules of `own` that `other` lacks.
fn only_in<'p>(own: &'p Program, other: &Program) -> Vec<&'p Rule> {
    if std::ptr::eq(own, other) {
        return Vec::new();
    }
    let theirs: FxHashSet<&Rule> = other.rules.all.iter().collect();
    own.rules.all.iter().filter(|rule| !theirs.contains(rule)).collect()
}
