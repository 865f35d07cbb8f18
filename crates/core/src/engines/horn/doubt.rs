//! Settling what lies between the bounds, with a SAT solver.
//!
//! A fact of the upper bound that the lower lacks is *open*. The instances of the clauses over the
//! upper bound that the lower does not satisfy are propositional clauses about open facts. Any
//! model of them, with the lower bound, is a model of the knowledge base, and so refutes what it
//! lacks. What the *sure* instances alone entail follows. They are grounded a few connected
//! components at a time, from the facts of interest.
//!
//! Taking every case of every disjunction makes far more facts than any one model has. So under a
//! supposition a case *waits* until the solver makes it true. Only then does it join the upper bound
//! and get grounded, and its consequences wait in turn. A model in which none that waits is true is
//! a real one.

use rustc_hash::FxHashMap;

use super::Model;
use super::join::{Going, Joiner, Work};
use super::relation::mark;
use super::relations::{Bound, Fact};
use super::rules::Rule;
use crate::engines::horn::tuning::doubt::{BATCH, INSTANCE, INSTANCE_BYTES};
use crate::engines::sat::{Lit, Solver};
use crate::shelf::TermId;

/// What to find out. Its facts are those of the upper bound.
pub(super) struct Case<'a> {
    /// The instances that touch none of these, nor any below, are known to have a model.
    pub changed: &'a [Fact],
    /// Open facts that are assumed to be false.
    pub denied: &'a [Fact],
    /// Open facts that may follow.
    pub candidates: &'a [Fact],
    /// Whether a fact is a candidate, also if only a chosen case brings it.
    pub is_candidate: &'a dyn Fn(&Model, Fact) -> bool,
}

pub(super) struct Ruling {
    /// Whether there is a model, if that could be told.
    pub consistent: Option<bool>,
    pub proved: Vec<Fact>,
    /// The candidates that are neither proved nor refuted.
    pub undecided: Vec<Fact>,
}

struct Grounding {
    falsum: TermId,
    batch: Batch,
    /// The facts whose instances have been added, each with its round.
    done: FxHashMap<Fact, u32>,
    /// Whether cases wait. Then every supposed fact is a seed, and all are solved together.
    is_lazy: bool,
    /// How often the upper bound has grown.
    round: u32,
    /// Those of the instance at hand: its heads, and then its open premises.
    facts: Vec<Fact>,
}

/// Some components. Variable 0 switches on the instances that are not sure.
#[derive(Default)]
struct Batch {
    solver: Solver,
    instances: usize,
    facts: Vec<Fact>,
    variables: FxHashMap<Fact, usize>,
    /// The facts whose instances may be missing.
    pending: Vec<Fact>,
    /// The facts that the upper bound lacked when they were met.
    waiting: Vec<(Lit, Fact)>,
}

impl Batch {
    fn lit(&mut self, fact: Fact, positive: bool) -> Lit {
        let variable = *self.variables.entry(fact).or_insert_with(|| {
            self.facts.push(fact);
            self.pending.push(fact);
            self.facts.len()
        });
        Lit::new(variable, positive)
    }
}

impl Grounding {
    /// Adds the instance of `rule` that `joiner` has found, unless the lower bound satisfies it or
    /// another fact has brought it in this round.
    fn take(&mut self, joiner: &mut Joiner, rule: &Rule) -> Going {
        let Grounding { batch, done, facts, .. } = self;
        joiner.budget.spend(INSTANCE)?;
        joiner.budget.allowance().hold(batch.instances * INSTANCE_BYTES)?;
        facts.clear();
        for head in 0..rule.heads.len() {
            facts.extend(joiner.head(rule, head)?);
        }
        facts.retain(|head| joiner.relations.symbol(head.relation) != self.falsum);
        for &head in &*facts {
            if !self.is_lazy && done.contains_key(&head) || !joiner.is_open(head)? {
                return Ok(true);
            }
        }
        let (heads, is_sure) = (facts.len(), joiner.is_sure(rule, facts)?);
        for pattern in &rule.body {
            let premise = joiner.premise(pattern)?;
            if done.get(&premise) == Some(&self.round) {
                return Ok(true);
            }
            facts.extend(joiner.is_open(premise)?.then_some(premise));
        }
        let lits = facts.iter().enumerate().map(|(at, &fact)| batch.lit(fact, at < heads));
        let lits = Vec::from_iter(lits.chain((!is_sure).then_some(Lit::new(0, false))));
        batch.solver.add_clause(lits);
        batch.instances += 1;
        Ok(true)
    }
}

impl Model {
    /// Whether the upper bound may not be a model as it is.
    pub(super) fn is_unsettled(&mut self) -> Work<bool> {
        Ok(self.supposed.is_some() && self.program.has_cases || self.is_broken(Bound::Upper)?)
    }

    pub(super) fn settle(&mut self, case: &Case<'_>) -> Work<Ruling> {
        let mut ruling =
            Ruling { consistent: Some(true), proved: Vec::new(), undecided: Vec::new() };
        let changed = if self.is_unsettled()? { case.changed } else { &[] };
        let holds = |&fact: &Fact| self.joiner.relations.is(fact, mark::HOLDS);
        let is_idle =
            changed.is_empty() && case.candidates.is_empty() && !case.denied.iter().any(holds);
        if is_idle && !self.program.defers_cases() {
            return Ok(ruling);
        }
        let is_lazy = self.supposed.is_some() && self.program.has_cases;
        let (falsum, (batch, done, facts)) = (self.builtins.falsum, Default::default());
        let mut work = Grounding { falsum, batch, done, is_lazy, round: 0, facts };
        let deferred = if self.program.defers_cases() { &self.program.doubts.all[..] } else { &[] };
        for rule in deferred.iter().filter(|rule| rule.heads.len() > 1) {
            self.joiner.instances(rule, |joiner| work.take(joiner, rule))?;
        }
        self.ground_pending(&mut work)?;
        for &fact in case.denied {
            let denial = work.batch.lit(fact, false);
            work.batch.solver.add_clause([denial]);
        }
        for &seed in case.denied.iter().chain(case.candidates).chain(changed) {
            self.ground_from(seed, &mut work)?;
            if !is_lazy && work.batch.facts.len() >= BATCH {
                self.solve(&mut work, case, &mut ruling)?;
                work.batch = Batch::default();
            }
        }
        self.solve(&mut work, case, &mut ruling).map(|()| ruling)
    }

    /// Adds the instances that `seed` is in, and those of the open facts that they lead to.
    fn ground_from(&mut self, seed: Fact, work: &mut Grounding) -> Work {
        let is_falsum = self.joiner.relations.symbol(seed.relation) == self.builtins.falsum;
        if is_falsum || work.done.contains_key(&seed) {
            return Ok(());
        } else if self.joiner.is_open(seed)? {
            work.batch.lit(seed, true);
            work.batch.pending.push(seed);
        } else {
            self.ground(seed, false, work)?;
        }
        self.ground_pending(work)
    }

    fn ground_pending(&mut self, work: &mut Grounding) -> Work {
        while let Some(fact) = work.batch.pending.pop() {
            if !self.joiner.relations.is(fact, mark::HOLDS) {
                let lit = work.batch.lit(fact, true);
                work.batch.waiting.push((lit, fact));
            } else if !work.done.contains_key(&fact) {
                let is_seed = work.is_lazy && self.joiner.relations.is(fact, mark::SUPPOSED);
                self.ground(fact, !is_seed, work)?;
                work.done.insert(fact, work.round);
            }
        }
        Ok(())
    }

    /// Adds the instances that have `fact` in the body, or `also_as_head`.
    fn ground(&mut self, fact: Fact, also_as_head: bool, work: &mut Grounding) -> Work {
        let doubts = &self.program.doubts;
        for ((rule, atom), guard) in doubts.guarded(fact.relation) {
            let rule = &doubts.all[rule];
            if self.joiner.admits(guard, fact)? && self.joiner.may_apply(rule) {
                self.joiner.instances_from((rule, atom), fact, |joiner| work.take(joiner, rule))?;
            }
        }
        for &(rule, head) in doubts.deriving(fact.relation).iter().filter(|_| also_as_head) {
            let rule = &doubts.all[rule];
            if self.joiner.may_apply(rule) {
                self.joiner.instances_for((rule, head), fact, |joiner| work.take(joiner, rule))?;
            }
        }
        Ok(())
    }

    /// Whether the instances have a model that meets `given`, and has no fact that waits.
    fn has_model(&mut self, work: &mut Grounding, given: &[Lit]) -> Work<bool> {
        loop {
            let Batch { solver, waiting, .. } = &mut work.batch;
            if !self.joiner.budget.lend(|budget| solver.solve(given, budget))? {
                return Ok(false);
            }
            self.joiner.budget.spend(waiting.len() as u64)?;
            let chosen = waiting.extract_if(.., |(lit, _)| solver.holds(*lit));
            let new = Vec::from_iter(chosen.map(|(_, fact)| fact).filter(|&f| self.admit(f)));
            if new.is_empty() {
                return Ok(true);
            }
            work.round += 1;
            new.into_iter().try_for_each(|fact| self.ground_from(fact, work))?;
        }
    }

    fn solve(&mut self, work: &mut Grounding, case: &Case<'_>, ruling: &mut Ruling) -> Work {
        if work.batch.instances + work.batch.facts.len() == 0 || ruling.consistent == Some(false) {
            return Ok(());
        }
        let all = Lit::new(0, true);
        let has_model = self.has_model(work, &[all])?;
        let lits = (1..).map(|variable| Lit::new(variable, true));
        let mut left = Vec::from_iter(lits.zip(work.batch.facts.iter().copied()));
        left.retain(|&(lit, fact)| {
            (!has_model || work.batch.solver.holds(lit)) && (case.is_candidate)(self, fact)
        });
        if !has_model {
            ruling.consistent = (!self.has_model(work, &[])?).then_some(false);
        }
        while let Some((lit, fact)) = left.pop().filter(|_| ruling.consistent != Some(false)) {
            if has_model && self.has_model(work, &[all, !lit])? {
                left.retain(|&(lit, _)| work.batch.solver.holds(lit));
            } else if self.has_model(work, &[!lit])? {
                ruling.undecided.push(fact);
            } else {
                work.batch.solver.add_clause([lit]);
                ruling.proved.push(fact);
            }
        }
        Ok(())
    }
}

impl Joiner {
    /// Whether the lower bound lacks this fact of the upper.
    pub(super) fn is_open(&mut self, fact: Fact) -> Work<bool> {
        Ok(self.relations.bound(fact.relation) == Bound::Upper && !self.relations.is_sure(fact)?)
    }
}
